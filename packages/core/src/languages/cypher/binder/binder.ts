import type { Library, TypeSet } from '../../../engine/functions/definition.js';
import type { Variable } from '../../../engine/ir/expression.js';
import { locate, QueryError, type QueryErrorKind } from '../../../errors/query-error.js';
import type { WorkMeter } from '../../../values/work-meter.js';
import type { Located } from '../syntax/tree.js';
import { Fingerprints } from './fingerprints.js';
import { describeTypes, mayBe, type StaticType, type Typed } from './types.js';

/** What the binding of one statement keeps, whatever the scope. */
export class Binder {
  readonly library: Library;
  readonly meter: WorkMeter;
  readonly parameters = new Map<string, number>();
  readonly fingerprints = new Fingerprints();
  /** The subjects of the CASE expressions that are being bound, the innermost last. */
  readonly caseSubjects: Typed[] = [];
  /** How many EXISTS, COUNT and COLLECT subqueries are being bound. They may not write. */
  readOnlyDepth = 0;
  readonly #text: string;
  readonly #types: StaticType[] = [];
  readonly #uses: Variable[] = [];

  constructor(text: string, library: Library, meter: WorkMeter) {
    this.#text = text;
    this.library = library;
    this.meter = meter;
  }

  get slotCount(): number {
    return this.#types.length;
  }

  newVariable(name: string | undefined, type: StaticType, kind: Variable['kind'] = 'value'): Variable {
    this.meter.spend(1);
    const slot = this.#types.push(type) - 1;
    return { slot, name: name ?? `anon_${slot}`, kind };
  }

  typeOf(variable: Variable): StaticType {
    return this.#types[variable.slot];
  }

  read(variable: Variable, { offset }: Located): Typed {
    return { kind: 'variable', variable, type: this.typeOf(variable), offset };
  }

  parameter(name: string, { offset }: Located): Typed {
    this.parameters.set(name, Math.min(offset, this.parameters.get(name) ?? offset));
    return { kind: 'parameter', name, type: { set: 'any' }, offset };
  }

  noteUse(variable: Variable): void {
    this.#uses.push(variable);
  }

  /** Gives what `check` gives, and the variables that were named in the text that it checked. */
  tracingUses<T>(check: () => T): [T, Variable[]] {
    const mark = this.#uses.length;
    return [check(), this.#uses.slice(mark)];
  }

  error(message: string, { offset }: Located, kind: QueryErrorKind = 'SyntaxError'): QueryError {
    return locate(new QueryError(kind, message), this.#text, offset);
  }

  /** Refuses an expression that cannot have one of the types that `user` takes. */
  require(expression: Typed, wanted: TypeSet, user: string): Typed {
    if (mayBe(expression.type, wanted)) return expression;
    throw this.error(
      `${user} takes ${describeTypes(wanted)}, not ${describeTypes(expression.type.set)}`,
      expression,
    );
  }

  requireWritable(at: Located): void {
    if (this.readOnlyDepth > 0) throw this.error('An EXISTS, COUNT or COLLECT subquery cannot write', at);
  }
}
