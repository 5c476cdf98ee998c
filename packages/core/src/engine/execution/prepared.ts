import { QueryError, locate } from '../../errors/query-error.js';
import type { Catalog } from '../../kernel/catalog/catalog.js';
import type { GraphReader } from '../../kernel/reader.js';
import type { MaybePromise } from '../../runtime/maybe-promise.js';
import { fromJs, type IntegerMode } from '../../values/from-js.js';
import type { Value } from '../../values/value.js';
import type { Statement } from '../ir/step.js';
import { writes } from '../ir/visit.js';
import type { CompiledStatement } from '../language.js';
import { COMPLEX } from '../lazy-modules.js';
import type { Limits } from '../limits.js';
import { isComplex, PlanCompiler } from '../operators/compile.js';
import type { DegreeSamples } from '../planner/degree-samples.js';
import type { Plan } from '../planner/operation.js';
import { Planner } from '../planner/planner.js';
import type { Rewrite } from '../planner/rewrite-names.js';
import { Statistics } from '../planner/statistics.js';
import type { Params } from '../result.js';
import type { BoundStatement } from './bound-statement.js';
import type { Pipeline } from './pipeline.js';
import { batchesOfRows, collect } from './results.js';
import { Run } from './run.js';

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

/** What the statements of one graph share. */
export interface PreparedSettings {
  readonly limits: Limits;
  readonly graphKey: object;
  readonly samples: DegreeSamples;
  readonly without: readonly Rewrite[];
}

/** A statement in the IR, and the plan that it had last. Neither holds a parameter's value. */
export class Prepared implements CompiledStatement {
  readonly statement: Statement;
  readonly columns: readonly string[];
  readonly #text: string;
  readonly #writes: boolean;
  readonly #settings: PreparedSettings;
  #executable: Executable | undefined;

  constructor(text: string, statement: Statement, settings: PreparedSettings) {
    this.statement = statement;
    this.columns = statement.columns.map(({ name }) => name);
    this.#text = text;
    this.#writes = statement.mode !== 'explain' && writes(statement.steps);
    this.#settings = settings;
  }

  bind(params: Params, integers: IntegerMode): BoundStatement {
    const { limits, graphKey } = this.#settings;
    const input = { text: this.#text, params: this.#valuesOf(params, integers), integers, limits, graphKey };
    return {
      writes: this.#writes,
      run: (cancellation, reader, writer) => collect(this, new Run(input, cancellation, reader, writer)),
      stream: (cancellation, reader) => batchesOfRows(this, new Run(input, cancellation, reader)),
    };
  }

  executable(run: Run): MaybePromise<Executable> {
    const { reader } = run;
    const last = this.#executable;
    const { modificationCount } = reader.header;
    return last?.catalog === reader.catalog &&
      modificationCount >= last.from &&
      modificationCount < last.until
      ? last
      : this.#plan(run, reader);
  }

  /** Converts the parameters that it uses. EXPLAIN needs none. */
  #valuesOf(params: Params, integers: IntegerMode): Map<string, Value> {
    const values = new Map<string, Value>();
    if (this.statement.mode === 'explain') return values;
    for (const [name, offset] of this.statement.parameters) {
      const given = Object.hasOwn(params, name) ? params[name] : undefined;
      if (given === undefined) {
        const error = new QueryError('ParameterMissing', `The parameter $${name} has no value`);
        throw locate(error, this.#text, offset);
      }
      values.set(name, fromJs(given, integers, `the parameter $${name}`));
    }
    return values;
  }

  /** @param run - It is let go at the end, as the planner is kept. */
  async #plan(run: Run | undefined, reader: GraphReader): Promise<Executable> {
    const { statement } = this;
    const { catalog, header } = reader;
    const { samples, without } = this.#settings;
    const statistics = await Statistics.read(reader, statement, samples);
    const planner = new Planner({
      statistics,
      catalog,
      uses: (rewrite) => !without.includes(rewrite),
      checkCancelled: () => run?.check(),
    });
    const plan = planner.plan(statement.steps, 1, statement.columns.length > 0);
    const results = new Set(statement.columns.map(({ variable }) => variable));
    const compiler = new PlanCompiler((subquery) => planner.subquery(subquery));
    if (isComplex(plan)) await COMPLEX.load();
    const pipeline = compiler.pipeline(plan, (variable) => results.has(variable));
    run = undefined;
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
