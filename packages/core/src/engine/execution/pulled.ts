import type { MaybePromise } from '../../runtime/maybe-promise.js';

/**
 * Turns work that pushes batches into a generator. The work goes on only as its batches are taken: `handOver`
 * gives true when the next is asked for, and false once the consumer has left.
 */
export async function* pulled<Batch>(
  work: (handOver: (batch: Batch) => Promise<boolean>) => MaybePromise<unknown>,
): AsyncGenerator<Batch, void> {
  let offer: (batch: Batch | undefined) => void = () => undefined;
  let resume: (more: boolean) => void = () => undefined;
  const nextOffer = (): Promise<Batch | undefined> => new Promise((resolve) => (offer = resolve));

  let offered = nextOffer();
  let failure: { readonly error: unknown } | undefined;
  const handOver = (batch: Batch): Promise<boolean> =>
    new Promise((resolve) => {
      resume = resolve;
      offer(batch);
    });
  const running = (async () => {
    try {
      await work(handOver);
    } catch (error) {
      failure = { error };
    }
    offer(undefined);
  })();

  try {
    for (let batch = await offered; batch; batch = await offered) {
      offered = nextOffer();
      yield batch;
      resume(true);
    }
  } finally {
    // If the consumer has left early, the work closes its cursors as it unwinds.
    resume(false);
    await running;
  }
  if (failure) throw failure.error;
}
