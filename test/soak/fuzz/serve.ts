// The side of the fuzzer that runs in a worker thread, which can be stopped if an input hangs it.
import { EdgewiseError } from '@edgewise/core';
import { setImmediate } from 'node:timers/promises';
import { parentPort, workerData } from 'node:worker_threads';

export interface Input {
  readonly text: string;
  /** A random whole number, by which a target chooses among its calls and options. */
  readonly variant: number;
}

/** Gives a parser one input. */
export type Target = (input: Input) => unknown;

export interface Outcome {
  readonly kind: 'accepted' | 'refused' | 'finding';
  /** The same for inputs that have met the same fate. */
  readonly signature: string;
  readonly detail?: string;
}

/** What JavaScript throws at a mistake in a program. */
const MISTAKES = [TypeError, RangeError, ReferenceError, URIError];
const WORDS_OF_MISTAKES = /Cannot read properties|is not a function|is not iterable|Maximum call stack/;

/** A message without the parts that come from the input. */
const shapeOf = (message: string) =>
  message
    .slice(0, 300)
    .split('\n', 1)[0]
    .replace(/(["'`]).*(\1|$)|[([{].*|\S*[\d/]\S*/g, '_')
    .slice(0, 80);

function findingOf(error: unknown, lead = ''): Outcome {
  const detail = String((error as Error | undefined)?.stack ?? error).slice(0, 1500);
  const frames = detail.match(/(?<=^ +at ).*/gm) ?? [];
  // Where a stack overflows is a matter of chance.
  const place = detail.includes('call stack') ? '' : frames.slice(0, 2).join(' < ');
  return { kind: 'finding', signature: `${lead}${shapeOf(String(error))} ${place}`, detail };
}

export function judge(error: unknown): Outcome {
  if (!(error instanceof EdgewiseError)) return findingOf(error);
  for (let cause = error.cause; cause instanceof Error; cause = cause.cause) {
    if (MISTAKES.some((type) => cause instanceof type)) return findingOf(cause, `${error.code} wraps `);
  }
  if (WORDS_OF_MISTAKES.test(error.message)) return findingOf(error);
  return { kind: 'refused', signature: `${error.code} ${shapeOf(error.message)}` };
}

/** Answers each batch of inputs with their outcomes. */
export function serve(targets: Record<string, Target>) {
  const position = workerData.position as Int32Array;
  let stray: Outcome | undefined;
  process.on('unhandledRejection', (error) => (stray = findingOf(error, 'Unhandled rejection: ')));

  async function attempt(target: Target, input: Input): Promise<Outcome> {
    stray = undefined;
    const outcome = await (async () => target(input))().then(
      (): Outcome => ({ kind: 'accepted', signature: '' }),
      judge,
    );
    await setImmediate();
    return stray ?? outcome;
  }

  parentPort!.on('message', async ({ name, inputs }: { name: string; inputs: Input[] }) => {
    const outcomes: Outcome[] = [];
    for (const input of inputs) {
      Atomics.store(position, 0, outcomes.length);
      outcomes.push(await attempt(targets[name], input));
    }
    parentPort!.postMessage(outcomes);
  });
  parentPort!.postMessage('ready');
}
