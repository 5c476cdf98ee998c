import type { Stoppable } from '../runtime/cancellation.js';
import type { HoldingScope, ReadWork, StreamWork, WriteControl, WriteWork } from './scope.js';

/** A scope whose calls can be part of a hold. Such a call has been accepted already, and has its turn. */
interface Lender extends HoldingScope {
  read<T>(work: ReadWork<T>, control?: Stoppable, isHeld?: boolean): Promise<T>;
  write<T>(work: WriteWork<T>, control?: WriteControl, isHeld?: boolean): Promise<T>;
  stream<T>(work: StreamWork<T>, control?: Stoppable, isHeld?: () => boolean): AsyncIterableIterator<T>;
}

/**
 * Runs the work of a hold. The scope that it gets is an ordinary one once it has ended, as a stream may go on.
 * @param waited - How many milliseconds the hold has waited for its turn. They count against timeouts.
 */
export async function lend<T>(
  scope: Lender,
  work: (scope: HoldingScope) => Promise<T>,
  waited = 0,
): Promise<T> {
  let isHeld = true;
  const shortened = <C extends Stoppable>(control: C | undefined): C | undefined =>
    control?.timeout ? { ...control, timeout: Math.max(0, Math.ceil(control.timeout - waited)) } : control;
  const lent: HoldingScope = {
    read: (part, control) => scope.read(part, shortened(control), isHeld),
    write: (part, control) => scope.write(part, shortened(control), isHeld),
    stream: (part, control) => scope.stream(part, shortened(control), () => isHeld),
    hold: (part, control) => (isHeld ? part(lent) : scope.hold(part, control)),
  };
  try {
    return await work(lent);
  } finally {
    isHeld = false;
  }
}
