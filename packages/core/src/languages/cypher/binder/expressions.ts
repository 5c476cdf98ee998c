import type { MapEntry } from '../../../engine/ir/expression.js';
import { showName } from '../../../errors/suggest.js';
import type { Entry, Term, TermOf } from '../syntax/tree.js';
import { checkCall } from './calls.js';
import { checkBinary, checkCase, checkComparison, checkLogical, checkUnary } from './operators.js';
import type { Scope } from './scope.js';
import {
  checkPatternComprehension,
  checkPatternCondition,
  checkPatternValue,
  checkSubqueryExpression,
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

export function checkExpression(scope: Scope, term: Term): Typed {
  const { checker } = scope;
  const { offset } = term;
  const computed = scope.recall(term);
  if (computed) return checker.read(computed, term);

  switch (term.kind) {
    case 'literal':
      return { kind: 'literal', value: term.value, type: typeOfValue(term.value), offset };
    case 'parameter':
      return checker.parameter(term.name, term);
    case 'variable':
      return checker.read(scope.resolve(term), term);
    case 'list': {
      const items = term.items.map((item) => checkExpression(scope, item));
      return { kind: 'list', items, type: listOf(unionOf(items.map((item) => item.type))), offset };
    }
    case 'map':
      return { kind: 'map', entries: checkEntries(scope, term.entries), type: MAP, offset };
    case 'mapProjection': {
      const subject = checker.require(checkExpression(scope, term.subject), MAP_LIKE, 'A map projection');
      return { ...term, subject, entries: checkEntries(scope, term.entries), type: MAP };
    }
    case 'property':
      return checkProperty(scope, term);
    case 'subscript': {
      const subject = checkExpression(scope, term.subject);
      return { ...term, subject, index: checkExpression(scope, term.index), type: itemOf(subject.type) };
    }
    case 'slice': {
      const subject = checkExpression(scope, term.subject);
      const [from, to] = [term.from, term.to].map((bound) => bound && checkExpression(scope, bound));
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
      const subject = checker.require(checkExpression(scope, term.subject), ELEMENTS, 'A label test');
      return { ...term, subject, type: BOOLEAN };
    }
    case 'hasType':
    case 'isNormalized': {
      const callee = term.kind === 'hasType' ? typeTest(term.types) : normalFormTest(term.form);
      return { kind: 'call', callee, args: [checkExpression(scope, term.subject)], type: BOOLEAN, offset };
    }
    case 'logical':
      return checkLogical(scope, term);
    case 'unary':
      return checkUnary(scope, term);
    case 'binary':
      return checkBinary(scope, term);
    case 'comparison':
      return checkComparison(scope, term);
    case 'call':
      return checkCall(scope, term);
    case 'case':
      return checkCase(scope, term);
    case 'caseSubject':
      return checker.caseSubjects[checker.caseSubjects.length - 1];
    case 'comprehension':
    case 'quantifier':
    case 'reduce':
      return checkLoop(scope, term);
    case 'subquery':
      return checkSubqueryExpression(scope, term);
    case 'pattern':
      return checkPatternValue(scope, term);
    case 'patternComprehension':
      return checkPatternComprehension(scope, term);
  }
}

/** Checks an expression that `user` takes as true or false. Only here may a bare pattern stand. */
export function checkCondition(scope: Scope, term: Term, user: string): Typed {
  if (term.kind === 'pattern' && !term.path.isCall) return checkPatternCondition(scope, term);
  return scope.checker.require(checkExpression(scope, term), ['boolean'], user);
}

/** The conditions that AND joins at the top of a WHERE. */
export function conjunctsOf(term: Term | undefined): Term[] {
  if (!term) return [];
  return term.kind === 'logical' && term.operator === 'and' ? term.operands.flatMap(conjunctsOf) : [term];
}

/** Checks a WHERE, and splits it at the ANDs on top, those of `a < b < c` among them. */
export function checkWhere(scope: Scope, term: Term | undefined): Typed[] {
  if (!term) return [];
  const condition = checkCondition(scope, term, 'WHERE');
  return condition.kind === 'and' ? (condition.operands as Typed[]) : [condition];
}

function checkEntries(scope: Scope, entries: readonly Entry[]): MapEntry[] {
  const lastOfEach = new Map(entries.map(({ key, value }) => [key, checkExpression(scope, value)]));
  return Array.from(lastOfEach, ([key, value]) => ({ key, value }));
}

function checkProperty(scope: Scope, term: TermOf<'property'>): Typed {
  const { key, offset } = term;
  const subject = checkExpression(scope, term.subject);
  if (mayBe(subject.type, WITH_PROPERTIES)) return { kind: 'property', subject, key, type: ANY, offset };
  const message = `Cannot read the property ${showName(key)} of ${describeTypes(subject.type.set)}`;
  // In openCypher, misusing what a pattern declares is a fault of syntax, and misusing a value one of type.
  throw scope.checker.error(message, term, mustBe(subject.type, ['path']) ? 'SyntaxError' : 'TypeError');
}

function checkLoop(scope: Scope, term: TermOf<'comprehension' | 'quantifier' | 'reduce'>): Typed {
  const { offset } = term;
  const list = checkList(scope, term.over.list);
  const inner = scope.child();
  const variable = inner.shadow(term.over.variable, itemOf(list.type));
  switch (term.kind) {
    case 'comprehension': {
      const where = term.over.where && checkCondition(inner, term.over.where, 'WHERE');
      const result = checkExpression(inner, term.result);
      return { kind: 'comprehension', variable, list, where, result, type: listOf(result.type.set), offset };
    }
    case 'quantifier': {
      const { quantifier } = term;
      const where = checkCondition(inner, term.over.where, 'WHERE');
      return { kind: 'quantifier', quantifier, variable, list, where, type: BOOLEAN, offset };
    }
    case 'reduce': {
      if (inner.owns(term.accumulator.name)) inner.requireNew(term.over.variable);
      const initial = checkExpression(scope, term.initial);
      const accumulator = inner.shadow(term.accumulator, ANY);
      const result = checkExpression(inner, term.result);
      return { kind: 'reduce', accumulator, initial, variable, list, result, type: ANY, offset };
    }
  }
}

export function checkList(scope: Scope, list: Term): Typed {
  const checked = checkExpression(scope, list);
  return mayBe(checked.type, LIST_LIKE) ? checked : scope.checker.require(checked, ['list'], 'IN');
}
