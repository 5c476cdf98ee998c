import type { MapEntry } from '../../../engine/ir/expression.js';
import { showName } from '../../../errors/suggest.js';
import type { Entry, Term, TermOf } from '../syntax/tree.js';
import { bindCall } from './calls.js';
import { bindBinary, bindCase, bindComparison, bindLogical, bindUnary } from './operators.js';
import type { VariableScope } from './scope.js';
import {
  bindPatternComprehension,
  bindPatternCondition,
  bindPatternValue,
  bindSubqueryExpression,
} from './subqueries.js';
import { normalFormTest, typeTest } from './type-tests.js';
import {
  ANY,
  BOOLEAN,
  describeTypes,
  ELEMENTS,
  INSTANTS,
  itemOf,
  LIST_LIKE,
  listOf,
  MAP,
  MAP_LIKE,
  mayBe,
  mustBe,
  type Typed,
  typeOfValue,
  unionOf,
} from './types.js';

const WITH_PROPERTIES = [...MAP_LIKE, ...INSTANTS, 'duration', 'point'] as const;

export function bindExpression(scope: VariableScope, term: Term): Typed {
  const { binder } = scope;
  const { offset } = term;
  binder.meter.spend(1);
  const computed = scope.recall(term);
  if (computed) return binder.read(computed, term);

  switch (term.kind) {
    case 'literal':
      return { kind: 'literal', value: term.value, type: typeOfValue(term.value), offset };
    case 'parameter':
      return binder.parameter(term.name, term);
    case 'variable':
      return binder.read(scope.resolve(term), term);
    case 'list': {
      const items = term.items.map((item) => bindExpression(scope, item));
      return { kind: 'list', items, type: listOf(unionOf(items.map((item) => item.type))), offset };
    }
    case 'map':
      return { kind: 'map', entries: bindEntries(scope, term.entries), type: MAP, offset };
    case 'mapProjection': {
      const subject = binder.require(bindExpression(scope, term.subject), MAP_LIKE, 'A map projection');
      return { ...term, subject, entries: bindEntries(scope, term.entries), type: MAP };
    }
    case 'property':
      return bindProperty(scope, term);
    case 'subscript': {
      const subject = bindExpression(scope, term.subject);
      return { ...term, subject, index: bindExpression(scope, term.index), type: itemOf(subject.type) };
    }
    case 'slice': {
      const subject = bindExpression(scope, term.subject);
      const [from, to] = [term.from, term.to].map((bound) => bound && bindExpression(scope, bound));
      return {
        kind: 'slice',
        subject,
        from,
        to,
        type: mustBe(subject.type, ['list']) ? subject.type : ANY,
        offset,
      };
    }
    case 'hasLabels': {
      const subject = binder.require(bindExpression(scope, term.subject), ELEMENTS, 'A label test');
      return { ...term, subject, type: BOOLEAN };
    }
    case 'hasType':
    case 'isNormalized': {
      const callee = term.kind === 'hasType' ? typeTest(term.types) : normalFormTest(term.form);
      return { kind: 'call', callee, args: [bindExpression(scope, term.subject)], type: BOOLEAN, offset };
    }
    case 'logical':
      return bindLogical(scope, term);
    case 'unary':
      return bindUnary(scope, term);
    case 'binary':
      return bindBinary(scope, term);
    case 'comparison':
      return bindComparison(scope, term);
    case 'call':
      return bindCall(scope, term);
    case 'case':
      return bindCase(scope, term);
    case 'caseSubject':
      return binder.caseSubjects[binder.caseSubjects.length - 1];
    case 'comprehension':
    case 'quantifier':
    case 'reduce':
      return bindLoop(scope, term);
    case 'subquery':
      return bindSubqueryExpression(scope, term);
    case 'pattern':
      return bindPatternValue(scope, term);
    case 'patternComprehension':
      return bindPatternComprehension(scope, term);
  }
}

/** Checks an expression that `user` takes as true or false. Only here may a bare pattern stand. */
export function bindCondition(scope: VariableScope, term: Term, user: string): Typed {
  if (term.kind === 'pattern' && !term.path.isCall) return bindPatternCondition(scope, term);
  return scope.binder.require(bindExpression(scope, term), ['boolean'], user);
}

/** The conditions that AND joins at the top of a WHERE. */
export function conjunctsOf(term: Term | undefined): Term[] {
  if (!term) return [];
  return term.kind === 'logical' && term.operator === 'and' ? term.operands.flatMap(conjunctsOf) : [term];
}

/** Checks a WHERE, and splits it at the ANDs on top, those of `a < b < c` among them. */
export function bindWhere(scope: VariableScope, term: Term | undefined): Typed[] {
  if (!term) return [];
  const condition = bindCondition(scope, term, 'WHERE');
  return condition.kind === 'and' ? (condition.operands as Typed[]) : [condition];
}

function bindEntries(scope: VariableScope, entries: readonly Entry[]): MapEntry[] {
  const lastOfEach = new Map(entries.map(({ key, value }) => [key, bindExpression(scope, value)]));
  return Array.from(lastOfEach, ([key, value]) => ({ key, value }));
}

function bindProperty(scope: VariableScope, term: TermOf<'property'>): Typed {
  const { key, offset } = term;
  const subject = bindExpression(scope, term.subject);
  if (mayBe(subject.type, WITH_PROPERTIES)) return { kind: 'property', subject, key, type: ANY, offset };
  const message = `Cannot read the property ${showName(key)} of ${describeTypes(subject.type.set)}`;
  // In openCypher, misusing what a pattern declares is a fault of syntax, and misusing a value one of type.
  throw scope.binder.error(message, term, mustBe(subject.type, ['path']) ? 'SyntaxError' : 'TypeError');
}

function bindLoop(scope: VariableScope, term: TermOf<'comprehension' | 'quantifier' | 'reduce'>): Typed {
  const { offset } = term;
  const list = bindList(scope, term.over.list);
  const inner = scope.child();
  const variable = inner.shadow(term.over.variable, itemOf(list.type));
  switch (term.kind) {
    case 'comprehension': {
      const where = term.over.where && bindCondition(inner, term.over.where, 'WHERE');
      const result = bindExpression(inner, term.result);
      return { kind: 'comprehension', variable, list, where, result, type: listOf(result.type.set), offset };
    }
    case 'quantifier': {
      const { quantifier } = term;
      const where = bindCondition(inner, term.over.where, 'WHERE');
      return { kind: 'quantifier', quantifier, variable, list, where, type: BOOLEAN, offset };
    }
    case 'reduce': {
      if (inner.owns(term.accumulator.name)) inner.requireNew(term.over.variable);
      const initial = bindExpression(scope, term.initial);
      const accumulator = inner.shadow(term.accumulator, ANY);
      const result = bindExpression(inner, term.result);
      return { kind: 'reduce', accumulator, initial, variable, list, result, type: ANY, offset };
    }
  }
}

export function bindList(scope: VariableScope, list: Term): Typed {
  const checked = bindExpression(scope, list);
  return mayBe(checked.type, LIST_LIKE) ? checked : scope.binder.require(checked, ['list'], 'IN');
}
