import { LimitError } from '@edgewise/node';

const SIGNALS = ['SIGINT', 'SIGTERM'] as const;

/** Runs work that Ctrl-C asks to stop, so that it can roll back and close. A second Ctrl-C ends the process. */
export async function interruptibly<T>(work: (signal: AbortSignal) => Promise<T>): Promise<T> {
  const controller = new AbortController();
  const stopListening = (): void => SIGNALS.forEach((name) => process.off(name, interrupt));
  const interrupt = (): void => {
    stopListening();
    controller.abort(new LimitError('ABORTED', 'Interrupted'));
  };
  SIGNALS.forEach((name) => process.on(name, interrupt));
  try {
    return await work(controller.signal);
  } catch (error) {
    throw error instanceof LimitError && controller.signal.aborted ? controller.signal.reason : error;
  } finally {
    stopListening();
  }
}
