import type { AggregateFunction } from '../../../engine/functions/definition.js';
import type { Variable } from '../../../engine/ir/expression.js';
import { showName, suggest } from '../../../errors/suggest.js';
import type { Name, Term, TermOf } from '../syntax/tree.js';
import type { Binder } from './binder.js';
import type { StaticType } from './types.js';

/** How a scope differs from the one around it, once rows have been grouped or made distinct. */
export interface Grouping {
  /** Whether a variable from before still has one value for each row. */
  keeps(variable: Variable, name: string): boolean;
  /** Why another variable cannot be used. It goes after the variable's name. */
  readonly refusal: string;
  /** The variable that holds an expression that has been computed already. */
  readonly recall?: (term: Term) => Variable | undefined;
  /** Adds an aggregate to the grouping, if it may have more. */
  readonly aggregate?: (call: TermOf<'call'>, callee: AggregateFunction) => Variable;
}

/** The names that a part of a query can see. Scopes are chained, and never copied. */
export class VariableScope {
  readonly binder: Binder;
  /** What a subquery sees from outside. Unlike other names, these stay across a WITH. */
  readonly enclosing: VariableScope | undefined;
  readonly grouping: Grouping | undefined;
  readonly #parent: VariableScope | undefined;
  readonly #names = new Map<string, Variable>();
  /** The nearest scope that has a grouping, as long as the names in its expressions mean the same here. */
  #grouped: VariableScope | undefined;

  constructor(
    binder: Binder,
    around: { parent?: VariableScope; enclosing?: VariableScope; grouping?: Grouping } = {},
  ) {
    this.binder = binder;
    this.enclosing = around.enclosing;
    this.grouping = around.grouping;
    this.#parent = around.parent ?? around.enclosing;
    this.#grouped = around.grouping ? this : around.parent && around.parent.#grouped;
  }

  /** A scope for names that are seen in one expression or clause only. */
  child(grouping?: Grouping): VariableScope {
    return new VariableScope(this.binder, { parent: this, enclosing: this.enclosing, grouping });
  }

  /** The scope of a subquery that sees all of this one. */
  subquery(): VariableScope {
    return new VariableScope(this.binder, { parent: this, enclosing: this });
  }

  /** The scope after a projection, before its names are bound. */
  emptied(): VariableScope {
    return new VariableScope(this.binder, { enclosing: this.enclosing });
  }

  owns(name: string): boolean {
    return this.#names.has(name);
  }

  /** The variable of that name, even if a grouping has put it out of reach. */
  peek(name: string): Variable | undefined {
    this.binder.meter.spend(1);
    return this.#names.get(name) ?? this.#parent?.peek(name);
  }

  find(name: Name): Variable | undefined {
    this.binder.meter.spend(1);
    const own = this.#names.get(name.name);
    if (own) this.binder.noteUse(own);
    const variable = own ?? this.#parent?.find(name);
    if (own || !variable || !this.grouping || this.grouping.keeps(variable, name.name)) return variable;
    throw this.binder.error(`The variable ${showName(name.name)} ${this.grouping.refusal}`, name);
  }

  resolve(name: Name): Variable {
    const variable = this.find(name);
    if (variable) return variable;
    const hint = suggest(name.name, this.#namesUpTo(undefined));
    throw this.binder.error(`The variable ${showName(name.name)} is not defined${hint && `.${hint}`}`, name);
  }

  recall(term: Term): Variable | undefined {
    return this.#grouped?.grouping?.recall?.(term);
  }

  /** Gives a variable a name, and hides any other of that name. */
  bind(name: string, variable: Variable): Variable {
    if (this.#grouped && !this.grouping && this.#grouped.peek(name)) this.#grouped = undefined;
    this.#names.set(name, variable);
    return variable;
  }

  /** Makes a variable that may hide another. */
  shadow({ name }: Name, type: StaticType, kind?: Variable['kind']): Variable {
    return this.bind(name, this.binder.newVariable(name, type, kind));
  }

  /** Makes a variable, whose name, if it has one, must be new. */
  declare(name: Name | undefined, type: StaticType, kind?: Variable['kind']): Variable {
    if (!name) return this.binder.newVariable(undefined, type, kind);
    this.requireNew(name);
    return this.shadow(name, type, kind);
  }

  requireNew(name: Name): void {
    if (this.peek(name.name))
      throw this.binder.error(`The variable ${showName(name.name)} is already declared`, name);
  }

  /** The names that `*` stands for. */
  starNames(): string[] {
    return [...new Set(this.#namesUpTo(this.enclosing))];
  }

  #namesUpTo(end: VariableScope | undefined): string[] {
    if (this === end) return [];
    this.binder.meter.spend(this.#names.size);
    return [...this.#names.keys(), ...(this.#parent ? this.#parent.#namesUpTo(end) : [])];
  }
}
