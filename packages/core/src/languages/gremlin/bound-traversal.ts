// With its exports, this is all that running a traversal needs. It is loaded when one first runs.
import type { BoundStatement } from '../../engine/execution/bound-statement.js';
import { queryFailure } from '../../engine/execution/results.js';
import { loadRegexEngine } from '../../engine/functions/regex.js';
import { TraversalError } from '../../errors/errors.js';
import { QueryError } from '../../errors/query-error.js';
import type { GraphReader } from '../../kernel/reader.js';
import type { GraphWriter } from '../../kernel/writer.js';
import type { CancellationToken } from '../../runtime/cancellation.js';
import type { Call } from './builder/bytecode.js';
import { batchesOfResults, type Execution } from './execution/terminals.js';
import { TraversalRun } from './execution/traversal-run.js';
import { verify } from './strategies/verification.js';
import { partition, subgraph } from './strategies/visibility.js';
import type { Binding } from './tree/convert.js';
import { lower, type Lowered } from './tree/lower.js';
import { Trait, traitsOf } from './tree/traits.js';

export { collect, explain, iterate, one, profile } from './execution/terminals.js';

/** A traversal whose arguments have been read, and what is to be made of its results. */
export class BoundTraversal<Result> implements BoundStatement<Result, unknown> {
  readonly writes: boolean;
  readonly timeout: number | undefined;
  readonly #lowered: Lowered;
  readonly #binding: Binding;
  readonly #execution: Execution<Result>;

  /** @param onlyPlans - Whether `execution` runs no step, and so writes nothing whatever the steps are. */
  constructor(last: Call | undefined, binding: Binding, execution: Execution<Result>, onlyPlans = false) {
    try {
      this.#lowered = prepare(last, binding);
      this.writes = !onlyPlans && (traitsOf(this.#lowered.steps) & Trait.writes) !== 0;
    } catch (error) {
      throw failureOf(error, binding);
    }
    this.timeout = this.#lowered.settings.timeout;
    this.#binding = binding;
    this.#execution = execution;
  }

  async run(cancellation: CancellationToken, reader: GraphReader, writer?: GraphWriter): Promise<Result> {
    const { steps, settings, usesRegex } = this.#lowered;
    try {
      if (usesRegex) await loadRegexEngine();
      const run = new TraversalRun(this.#binding, settings, cancellation, reader, writer);
      const result = this.#execution(run, steps);
      return result instanceof Promise ? await result : result;
    } catch (error) {
      throw failureOf(error, this.#binding);
    }
  }

  async *stream(
    cancellation: CancellationToken,
    reader: GraphReader,
  ): AsyncGenerator<readonly unknown[], void> {
    const { steps, settings, usesRegex } = this.#lowered;
    try {
      if (usesRegex) await loadRegexEngine();
      yield* batchesOfResults(new TraversalRun(this.#binding, settings, cancellation, reader), steps);
    } catch (error) {
      throw failureOf(error, this.#binding);
    }
  }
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

/** Text fails as any query does. A built traversal has no text to point at, and fails with a `TraversalError`. */
function failureOf(error: unknown, { text }: Binding): unknown {
  if (text !== undefined || error instanceof RangeError) return queryFailure(error);
  return error instanceof QueryError
    ? new TraversalError('INVALID_TRAVERSAL', error.message, { cause: error })
    : error;
}
