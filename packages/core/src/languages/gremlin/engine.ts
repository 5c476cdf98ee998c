// The entry of the Gremlin engine, which is loaded when a traversal first runs.
import { queryFailure } from '../../engine/execution/results.js';
import { loadRegexEngine } from '../../engine/functions/regex.js';
import type { EngineHost, Host } from '../../engine/host.js';
import { TraversalError } from '../../errors/errors.js';
import { QueryError } from '../../errors/query-error.js';
import type { GraphReader } from '../../kernel/reader.js';
import type { GraphWriter } from '../../kernel/writer.js';
import type { Stoppable, CancellationToken } from '../../runtime/cancellation.js';
import type { Call } from './builder/bytecode.js';
import { batchesOfResults, collect, type Execution, explain } from './execution/terminals.js';
import { TraversalRun } from './execution/traversal-run.js';
import { verify } from './strategies/verification.js';
import { partition, subgraph } from './strategies/visibility.js';
import type { Binding } from './tree/convert.js';
import { lower, type Lowered } from './tree/lower.js';
import { Trait, traitsOf } from './tree/traits.js';

export { Reading } from './builder/reading.js';
export { collect, explain, iterate, one, profile } from './execution/terminals.js';

const NO_PARAMS = {};

/** The binding of a traversal that a program has built. */
export function bindingOf({ settings }: Host): Binding {
  return { text: undefined, params: NO_PARAMS, integers: settings.integers, limits: settings.limits };
}

function prepare(last: Call | undefined, binding: Binding): Lowered {
  const lowered = lower(last, binding);
  const { strategies } = lowered.settings;
  if (!strategies) return lowered;
  let { steps } = lowered;
  verify(steps, strategies);
  const shown = strategies.get('SubgraphStrategy');
  if (shown) steps = subgraph(steps, shown);
  const partitions = strategies.get('PartitionStrategy');
  if (partitions) steps = partition(steps, partitions);
  return { ...lowered, steps };
}

/** The shorter of the call's and the source's timeouts holds. */
function controlOf(
  { settings: { timeout } }: Lowered,
  control: Stoppable | undefined,
): Stoppable | undefined {
  if (timeout === undefined) return control;
  return { signal: control?.signal, timeout: Math.min(timeout, control?.timeout ?? Infinity) };
}

/** Text fails as any query does. A built traversal has no text to point at, and fails with a `TraversalError`. */
function failureOf(error: unknown, { text }: Binding): unknown {
  if (text !== undefined || error instanceof RangeError) return queryFailure(error);
  return error instanceof QueryError
    ? new TraversalError('INVALID_TRAVERSAL', error.message, { cause: error })
    : error;
}

/** Runs a traversal on one state of the graph, and as one statement if it writes. */
export async function execute<R>(
  host: EngineHost,
  last: Call | undefined,
  binding: Binding,
  execution: Execution<R>,
  control?: Stoppable,
): Promise<R> {
  try {
    const prepared = prepare(last, binding);
    if (!prepared.usesRegex) return await start(host, prepared, binding, execution, control);
    return await host.scope.hold(
      async (scope) => {
        await loadRegexEngine();
        return start({ ...host, scope }, prepared, binding, execution, control);
      },
      controlOf(prepared, control),
    );
  } catch (error) {
    throw failureOf(error, binding);
  }
}

function start<R>(
  host: Host,
  prepared: Lowered,
  binding: Binding,
  execution: Execution<R>,
  control: Stoppable | undefined,
): Promise<R> {
  const { steps, settings } = prepared;
  const work = (reader: GraphReader, cancellation: CancellationToken, writer?: GraphWriter): Promise<R> =>
    Promise.resolve(execution(new TraversalRun(binding, settings, cancellation, reader, writer), steps));
  return traitsOf(steps) & Trait.writes && execution !== explain
    ? host.scope.write(
        (writer, cancellation) => work(writer, cancellation, writer),
        controlOf(prepared, control),
      )
    : host.scope.read(work, controlOf(prepared, control));
}

/** Gives results as they are asked for. A traversal that writes is run to its end before its first is given. */
export async function* stream(
  host: Host,
  last: Call | undefined,
  binding: Binding,
  control?: Stoppable,
): AsyncGenerator<unknown, void> {
  try {
    const prepared = prepare(last, binding);
    const { steps, settings } = prepared;
    if (prepared.usesRegex) await loadRegexEngine();
    if (traitsOf(steps) & Trait.writes)
      return yield* await start(host, prepared, binding, collect(Infinity), control);
    yield* host.scope.stream(
      (reader, cancellation) =>
        batchesOfResults(new TraversalRun(binding, settings, cancellation, reader), steps),
      controlOf(prepared, control),
    );
  } catch (error) {
    throw failureOf(error, binding);
  }
}
