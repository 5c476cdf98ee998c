import { CancellationToken, type Stoppable } from '../runtime/cancellation.js';
import type { WorkMeter } from '../values/work-meter.js';

/** The clock starts only after this many steps, so that the loading of code is not taken for work on a short text. */
const FREE_STEPS = 2 ** 14;
const STEPS_BETWEEN_CHECKS = 64;

/** Holds the parsing and binding of a long text to the timeout of its call. A step is about one token. */
export class CompileTimer implements WorkMeter {
  readonly #timeout: number | undefined;
  #stepsToCheck = FREE_STEPS;
  #started: { readonly at: number; readonly cancellation: CancellationToken } | undefined;

  constructor({ timeout }: Stoppable) {
    this.#timeout = timeout;
  }

  spend(steps: number): void {
    if ((this.#stepsToCheck -= steps) > 0 || this.#timeout === undefined) return;
    this.#stepsToCheck = STEPS_BETWEEN_CHECKS;
    this.#started ??= {
      at: performance.now(),
      cancellation: new CancellationToken({ timeout: this.#timeout }),
    };
    this.#started.cancellation.check();
  }

  /** The options of the call, with the time that is left of its timeout. */
  remainderOf<Options extends Stoppable>(options: Options): Options {
    if (!this.#started || this.#timeout === undefined) return options;
    return {
      ...options,
      timeout: Math.max(0, Math.ceil(this.#timeout - (performance.now() - this.#started.at))),
    };
  }
}
