import type { Expression, LabelTest, MapEntry, Variable } from '../../../engine/ir/expression.js';
import type { Step } from '../../../engine/ir/step.js';
import { showName } from '../../../errors/suggest.js';
import { isMap } from '../../../values/value.js';
import type { ElementSyntax, Name } from '../syntax/tree.js';
import type { VariableScope } from './scope.js';
import { describeTypes, EDGE, mayBe, VERTEX } from './types.js';

export const ELEMENT_TYPES = { vertex: VERTEX, edge: EDGE };

/**
 * The variable for a vertex or edge of a pattern, if its name is taken already. One that holds any value
 * is first put, by a step that is added to `steps`, into one that holds vertices or edges.
 */
export function findElement(
  scope: VariableScope,
  name: Name | undefined,
  kind: 'vertex' | 'edge',
  steps: Step[],
): Variable | undefined {
  const { binder } = scope;
  const known = name && scope.find(name);
  if (!name || !known || known.kind === kind) return known;
  requireKind(scope, name, known, kind);
  const variable = binder.newVariable(name.name, ELEMENT_TYPES[kind], kind);
  steps.push({ kind: 'project', items: [{ variable, value: binder.read(known, name) }] });
  return scope.owns(name.name) ? scope.bind(name.name, variable) : variable;
}

export function requireKind(
  scope: VariableScope,
  name: Name,
  variable: Variable,
  wanted: 'vertex' | 'edge' | 'list',
): void {
  const type = scope.binder.typeOf(variable);
  if (mayBe(type, [wanted])) return;
  throw scope.binder.error(
    `The variable ${showName(name.name)} is ${describeTypes(type.set)}, and cannot stand for ${describeTypes([wanted])}`,
    name,
  );
}

/** The distinct labels of a test that joins nothing but labels, and those with `joint`. */
export function plainLabels(test: LabelTest, joint: 'and' | 'or'): string[] | undefined {
  const parts = test.kind === joint ? test.operands : [test];
  if (!parts.every((part) => part.kind === 'label')) return undefined;
  return [...new Set(parts.map((part) => part.label))];
}

export function labelConditions(subject: Expression, test: LabelTest | undefined): Expression[] {
  if (!test) return [];
  const parts = test.kind === 'and' ? test.operands : [test];
  return parts.map((part) => ({ kind: 'hasLabels', subject, test: part, offset: subject.offset }));
}

export function propertyConditions(subject: Expression, map: Expression | undefined): Expression[] {
  return entriesOf(map).map(({ key, value }) => ({
    kind: 'binary',
    operator: '=',
    left: { kind: 'property', subject, key, offset: value.offset },
    right: value,
    offset: value.offset,
  }));
}

function entriesOf(map: Expression | undefined): readonly MapEntry[] {
  if (map?.kind === 'map') return map.entries;
  if (map?.kind !== 'literal' || !isMap(map.value)) return [];
  const { offset } = map;
  return Array.from(map.value, ([key, value]) => ({ key, value: { kind: 'literal', value, offset } }));
}

/** What is matched needs its keys before the query runs. */
export function refuseParameterMap(
  scope: VariableScope,
  { properties }: ElementSyntax,
  clause: string,
): void {
  if (properties?.kind !== 'parameter') return;
  throw scope.binder.error(
    `${clause} cannot take its properties from a parameter. Name each one: {key: $${properties.name}.key}`,
    properties,
  );
}
