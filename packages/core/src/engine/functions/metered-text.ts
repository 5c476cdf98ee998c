import type { WorkMeter } from '../../values/work-meter.js';
import { meteredFinderOf } from './text-search.js';

/**
 * A text that tells a meter as it is read. re2js has no way to be stopped, but it takes a `String` object for a
 * string, and reads it through these methods.
 */
export class MeteredText extends String {
  meter: WorkMeter;
  readonly #text: string;
  readonly #stepsPerRead: number;

  constructor(text: string, stepsPerRead: number, meter: WorkMeter) {
    super(text);
    this.meter = meter;
    this.#text = text;
    this.#stepsPerRead = stepsPerRead;
  }

  /** Itself, with the type that re2js declares. */
  asString(): string {
    return this as unknown as string;
  }

  override charCodeAt(position: number): number {
    this.meter.spend(this.#stepsPerRead);
    return this.#text.charCodeAt(position);
  }

  override codePointAt(position: number): number | undefined {
    this.meter.spend(this.#stepsPerRead);
    return this.#text.codePointAt(position);
  }

  override indexOf(part: string, from = 0): number {
    return meteredFinderOf(part, this.meter)(this.#text, from);
  }
}
