/** Whether the tests of this folder run in full, as `npm run soak` has them, and not in their short form. */
export const IS_FULL = Boolean(process.env.EDGEWISE_SOAK);

/** All that is random in a run follows from this. */
export const SEED = Number(process.env.EDGEWISE_SEED ?? 1);

/** Picks the size of a test: the first for `npm test`, and the second for `npm run soak`. */
export const scaled = <Size>(short: Size, full: Size): Size => (IS_FULL ? full : short);

/** Prints what a full run has counted, for the guarantees page. */
export function report(title: string, figures: Record<string, unknown>): void {
  if (IS_FULL) console.info(`${title}: ${JSON.stringify(figures)}`);
}
