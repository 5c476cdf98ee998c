const BAR_WIDTH = 20;
const REDRAW_MS = 100;
const CLEAR_LINE = '\r\x1b[K';

/** One line on standard error that is drawn over and over. It draws nothing unless that is a terminal. */
export class ProgressBar {
  readonly #visible = process.stderr.isTTY && process.env.TERM !== 'dumb';
  #drawnAt: number | undefined;

  /** @param text - Our own words, in which each character is one column wide. */
  update(fraction: number, text: string): void {
    const now = performance.now();
    if (!this.#visible || (this.#drawnAt !== undefined && now - this.#drawnAt < REDRAW_MS)) return;
    this.#drawnAt = now;
    const done = Number.isFinite(fraction) ? Math.min(fraction, 1) : 0;
    const bar = '█'.repeat(Math.round(done * BAR_WIDTH)).padEnd(BAR_WIDTH, '░');
    const line = `${bar} ${String(Math.floor(done * 100)).padStart(3)}%  ${text}`;
    // A line that wraps could not be drawn over.
    process.stderr.write(CLEAR_LINE + line.slice(0, (process.stderr.columns || 80) - 1));
  }

  clear(): void {
    if (this.#drawnAt !== undefined) process.stderr.write(CLEAR_LINE);
    this.#drawnAt = undefined;
  }
}
