import type { AggregateFunction } from '../../../engine/functions/definition.js';
import type { Variable } from '../../../engine/ir/expression.js';
import type { Aggregate } from '../../../engine/ir/step.js';
import type { Term, TermOf } from '../syntax/tree.js';
import type { Binder } from './binder.js';
import { bindArguments, findCall } from './calls.js';
import type { VariableScope } from './scope.js';

export function hasAggregate(binder: Binder, term: Term): boolean {
  return findCall(binder, term, (callee) => callee.kind === 'aggregate') !== undefined;
}

interface View {
  readonly refusal: string;
  /** Of the keys, only variables and their properties may be repeated, as openCypher asks beside an aggregate. */
  readonly simpleKeysOnly: boolean;
  /** The scope of the arguments of a new aggregate, if there may be one. */
  readonly argumentScope?: VariableScope;
}

/** What is left of the rows of a scope once they are grouped or made distinct. */
export class Groups {
  readonly keys = new Set<Variable>();
  readonly aggregates: Aggregate[] = [];
  readonly #before: VariableScope;
  /** The variables that hold keys and aggregates, by fingerprint. */
  readonly #computed = new Map<number, Variable>();

  constructor(before: VariableScope) {
    this.#before = before;
  }

  addKey(term: Term, variable: Variable): void {
    this.keys.add(variable);
    if (term.kind === 'variable' || term.kind === 'literal') return;
    this.#computed.set(this.#before.binder.fingerprints.of(term), variable);
  }

  /** A scope for expressions on the groups. */
  scope({ refusal, simpleKeysOnly, argumentScope }: View): VariableScope {
    const before = this.#before;
    return before.child({
      refusal,
      keeps: (variable, name) => this.keys.has(variable) || before.enclosing?.peek(name) === variable,
      recall: (term) => {
        const variable = this.#computed.get(before.binder.fingerprints.of(term));
        return variable && simpleKeysOnly && this.keys.has(variable) && !isSimple(term)
          ? undefined
          : variable;
      },
      aggregate: argumentScope && ((call, callee) => this.#addAggregate(argumentScope, call, callee)),
    });
  }

  /** A scope for the rows before they are grouped, in which only the keys can be used. */
  keysOnly(refusal: string): VariableScope {
    return this.#before.child({ refusal, keeps: (variable) => this.keys.has(variable) });
  }

  #addAggregate(scope: VariableScope, call: TermOf<'call'>, callee: AggregateFunction): Variable {
    const { binder } = scope;
    for (const arg of call.args) {
      const refused = findCall(binder, arg, (inner) => inner.kind === 'aggregate' || inner.volatile === true);
      if (!refused) continue;
      const message = `${refused.written}() cannot be used inside ${callee.name}(). Compute it in a WITH before`;
      throw binder.error(message, refused);
    }
    const args = bindArguments(scope, call, callee);
    const variable = binder.newVariable(undefined, { set: callee.returns });
    this.aggregates.push({ variable, callee, args, distinct: call.distinct, offset: call.offset });
    this.#computed.set(binder.fingerprints.of(call), variable);
    return variable;
  }
}

function isSimple(term: Term): boolean {
  return term.kind === 'variable' || (term.kind === 'property' && isSimple(term.subject));
}
