import { QueryError, locate } from '../../errors/query-error.js';
import type { Catalog } from '../../kernel/catalog/catalog.js';
import type { GraphReader } from '../../kernel/reader.js';
import { withParts } from '../../runtime/lazy-module.js';
import type { MaybePromise } from '../../runtime/maybe-promise.js';
import { fromJs, type IntegerMode } from '../../values/from-js.js';
import type { Value } from '../../values/value.js';
import type { Statement } from '../ir/step.js';
import { writes } from '../ir/visit.js';
import { StatementCompiler } from '../operators/compile.js';
import type { DegreeSamples } from '../planner/degree-samples.js';
import type { Plan } from '../planner/operation.js';
import { Planner } from '../planner/planner.js';
import type { Rewrite } from '../planner/rewrite-names.js';
import { Statistics } from '../planner/statistics.js';
import type { Params } from '../result.js';
import type { Pipeline } from './pipeline.js';

/** A statement as it is planned for one catalog, and for counts that are not far off. */
export interface Executable {
  readonly plan: Plan;
  readonly planner: Planner;
  readonly pipeline: Pipeline;
  readonly catalog: Catalog;
  /** The values of the graph's modification count for which the plan is good. */
  readonly from: number;
  readonly until: number;
}

/** A bound statement, and the plan that it had last. Neither holds a parameter's value. */
export class Prepared {
  readonly text: string;
  readonly statement: Statement;
  readonly columns: readonly string[];
  /** Whether running it needs the write lock. */
  readonly writes: boolean;
  readonly #samples: DegreeSamples;
  readonly #without: readonly Rewrite[];
  #executable: Executable | undefined;

  constructor(text: string, statement: Statement, samples: DegreeSamples, without: readonly Rewrite[] = []) {
    this.text = text;
    this.statement = statement;
    this.columns = statement.columns.map(({ name }) => name);
    this.writes = statement.mode !== 'explain' && writes(statement.steps);
    this.#samples = samples;
    this.#without = without;
  }

  /** Converts the parameters that it uses. EXPLAIN needs none. */
  bind(params: Params, integers: IntegerMode): Map<string, Value> {
    const values = new Map<string, Value>();
    if (this.statement.mode === 'explain') return values;
    for (const [name, offset] of this.statement.parameters) {
      const given = Object.hasOwn(params, name) ? params[name] : undefined;
      if (given === undefined) {
        throw locate(
          new QueryError('ParameterMissing', `The parameter $${name} has no value`),
          this.text,
          offset,
        );
      }
      values.set(name, fromJs(given, integers, `the parameter $${name}`));
    }
    return values;
  }

  executable(reader: GraphReader): MaybePromise<Executable> {
    const last = this.#executable;
    const { modificationCount } = reader.header;
    return last?.catalog === reader.catalog &&
      modificationCount >= last.from &&
      modificationCount < last.until
      ? last
      : this.#plan(reader);
  }

  async #plan(reader: GraphReader): Promise<Executable> {
    const { statement } = this;
    const { catalog, header } = reader;
    const statistics = await Statistics.read(reader, statement, this.#samples);
    const planner = new Planner({ statistics, catalog, uses: (rewrite) => !this.#without.includes(rewrite) });
    const plan = planner.plan(statement.steps, 1, statement.columns.length > 0);
    const results = new Set(statement.columns.map(({ variable }) => variable));
    const compiler = new StatementCompiler((subquery) => planner.subquery(subquery));
    const pipeline = await withParts(() => compiler.pipeline(plan, (variable) => results.has(variable)));
    const { tolerance } = statistics;
    return (this.#executable = {
      plan,
      planner,
      pipeline,
      catalog,
      from: header.modificationCount - tolerance,
      until: header.modificationCount + tolerance,
    });
  }
}
