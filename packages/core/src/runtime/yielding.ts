import type { MaybePromise } from './maybe-promise.js';

/** How long the engine keeps the thread before timers and I/O get their turn. */
const SLICE_MS = 8;

const SMALL_CALLS_AT_ONCE = 32;

const { setImmediate: immediate } = globalThis as { setImmediate?: (callback: () => void) => unknown };

let slice: { readonly start: number; readonly end: Promise<void> } | undefined;

/**
 * Lets the event loop turn if it has not for a few milliseconds. The time is shared by all work, so a loop
 * of short queries yields just as a long query does.
 */
export function yieldIfDue(now = performance.now()): MaybePromise<void> {
  slice ??= {
    start: now,
    end: nextTurn().then(() => {
      slice = undefined;
    }),
  };
  return now - slice.start > SLICE_MS ? slice.end : undefined;
}

let smallCalls = 0;

/** {@link yieldIfDue} for calls so small that reading the clock for each would show. */
export function yieldNowAndThen(): MaybePromise<void> {
  return ++smallCalls % SMALL_CALLS_AT_ONCE === 0 ? yieldIfDue() : undefined;
}

function nextTurn(): Promise<void> {
  return new Promise((resolve) => {
    if (immediate) {
      immediate(resolve);
      return;
    }
    // Browsers hold back a timer by milliseconds, but not a message.
    const { port1, port2 } = new MessageChannel();
    port1.addEventListener('message', () => {
      port1.close();
      resolve();
    });
    port1.start();
    port2.postMessage(undefined);
  });
}
