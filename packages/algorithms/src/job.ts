import type { MaybePromise } from '@edgewise/core/storage';

/** How far a run has come. */
export interface Progress {
  /** Whether it is reading the graph into arrays, which a kept projection spares it, or computing. */
  readonly phase: 'projecting' | 'running';
  /** From 0 to 1. It never falls within a phase, and may jump when the run ends early. */
  readonly fraction: number;
}

/** About how many vertices and edges are visited between two pauses. */
const WORK_BETWEEN_PAUSES = 2 ** 17;

/** Paces one run: shares the thread, stops when told to, and reports progress. */
export class Job {
  readonly #pause: () => MaybePromise<void>;
  readonly #onProgress: ((progress: Progress) => void) | undefined;
  #progress: Progress = { phase: 'running', fraction: 0 };
  #reported: Progress | undefined;
  #work = 0;

  constructor(pause: () => MaybePromise<void>, onProgress?: (progress: Progress) => void) {
    this.#pause = pause;
    this.#onProgress = onProgress;
  }

  /** Notes progress, which the next pause reports. */
  advance(fraction: number, phase: Progress['phase'] = 'running'): void {
    if (phase !== this.#progress.phase || fraction > this.#progress.fraction) {
      this.#progress = { phase, fraction };
    }
  }

  /** Counts work, and says whether it is time to {@link pause}. */
  spend(work: number): boolean {
    return (this.#work += work) >= WORK_BETWEEN_PAUSES;
  }

  pause(): MaybePromise<void> {
    this.#work = 0;
    this.#report();
    return this.#pause();
  }

  finish(): void {
    this.advance(1);
    this.#report();
  }

  /**
   * Visits all vertices in stretches, and pauses between them.
   * @param offsets - Those of the adjacency whose edges are visited.
   */
  async sweep(offsets: Uint32Array, visit: (from: number, to: number) => void): Promise<void> {
    const size = offsets.length - 1;
    for (let from = 0; from < size;) {
      const workUpTo = (end: number): number => end - from + offsets[end] - offsets[from];
      let to = Math.min(size, from + WORK_BETWEEN_PAUSES);
      while (to > from + 1 && workUpTo(to) > 2 * WORK_BETWEEN_PAUSES) to = from + ((to - from) >> 1);
      visit(from, to);
      if (this.spend(workUpTo(to))) await this.pause();
      from = to;
    }
  }

  #report(): void {
    if (this.#reported !== this.#progress) this.#onProgress?.((this.#reported = this.#progress));
  }
}
