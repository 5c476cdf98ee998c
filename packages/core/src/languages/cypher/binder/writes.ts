import type { Expression, LabelTest, Variable } from '../../../engine/ir/expression.js';
import type { EdgeLink } from '../../../engine/ir/pattern.js';
import type { NewElement, Step, Update } from '../../../engine/ir/step.js';
import { showName } from '../../../errors/suggest.js';
import type {
  ClauseOf,
  EdgeSyntax,
  ElementSyntax,
  Located,
  PathSyntax,
  UpdateSyntax,
} from '../syntax/tree.js';
import {
  findElement,
  labelConditions,
  plainLabels,
  propertyConditions,
  refuseParameterMap,
} from './elements.js';
import { bindExpression } from './expressions.js';
import type { VariableScope } from './scope.js';
import { EDGE, ELEMENTS, MAP_LIKE, PATH, VERTEX } from './types.js';

/** A CREATE or MERGE while it is bound. */
interface Creation {
  readonly clause: 'CREATE' | 'MERGE';
  readonly scope: VariableScope;
  readonly steps: Step[];
  readonly elements: NewElement[];
}

interface NewPath {
  readonly vertices: readonly Variable[];
  readonly links: readonly EdgeLink[];
}

export function bindCreate(scope: VariableScope, clause: ClauseOf<'create'>, steps: Step[]): void {
  const creation: Creation = { clause: 'CREATE', scope, steps, elements: [] };
  const paths = clause.paths.map((path) => bindNewPath(creation, path));
  steps.push({ kind: 'create', elements: creation.elements });
  clause.paths.forEach((syntax, i) => {
    const value = pathOf(paths[i], syntax);
    if (syntax.variable)
      steps.push({ kind: 'project', items: [{ variable: scope.declare(syntax.variable, PATH), value }] });
  });
}

export function bindMerge(scope: VariableScope, clause: ClauseOf<'merge'>, steps: Step[]): void {
  const creation: Creation = { clause: 'MERGE', scope, steps, elements: [] };
  const path = bindNewPath(creation, clause.path);
  const { elements } = creation;
  const where = elements.flatMap((element) => {
    const subject = scope.binder.read(element.variable, clause.path);
    const labels = element.kind === 'vertex' ? element.labels : [];
    const operands = labels.map((label): LabelTest => ({ kind: 'label', label }));
    return [
      ...labelConditions(subject, { kind: 'and', operands }),
      ...propertyConditions(subject, element.properties),
    ];
  });

  const named = clause.path.variable && {
    variable: scope.declare(clause.path.variable, PATH),
    value: pathOf(path, clause.path),
  };
  const [onCreate, onMatch] = [clause.onCreate, clause.onMatch].map((updates) =>
    updates.map((syntax) => bindUpdate(scope, syntax)),
  );
  steps.push({ kind: 'merge', path: { ...path, where, mode: 'trail' }, elements, named, onCreate, onMatch });
}

function pathOf({ vertices, links }: NewPath, { offset }: Located): Expression {
  return { kind: 'path', start: vertices[0], links: links.map((link) => link.variable), offset };
}

function bindNewPath(creation: Creation, path: PathSyntax): NewPath {
  const { clause, scope } = creation;
  if (path.mode || path.shortest || path.where.length > 0) {
    throw scope.binder.error(`${clause} takes a plain pattern, with no mode, selector or WHERE`, path);
  }
  const [first] = path.vertices;
  if (path.links.length === 0 && first.variable) scope.requireNew(first.variable);
  const vertices = [bindNewVertex(creation, first)];
  const links = path.links.map((link, i) => {
    if (link.kind === 'group' || link.bounds) {
      throw scope.binder.error(`${clause} cannot make a path of variable length`, link);
    }
    vertices.push(bindNewVertex(creation, path.vertices[i + 1]));
    return bindNewEdge(creation, link, vertices[i], vertices[i + 1]);
  });
  return { vertices, links };
}

function bindNewVertex(creation: Creation, syntax: ElementSyntax): Variable {
  const { scope, clause } = creation;
  const known = findElement(scope, syntax.variable, 'vertex', creation.steps);
  if (known && !syntax.labels && !syntax.properties && !syntax.where) return known;
  if (known) {
    const message = `The variable ${showName(known.name)} is already declared, so ${clause} cannot give it labels or properties`;
    throw scope.binder.error(message, syntax);
  }
  const labels = syntax.labels ? requirePlainLabels(scope, syntax.labels, syntax) : [];
  const properties = bindNewProperties(creation, syntax);
  const variable = scope.declare(syntax.variable, VERTEX, 'vertex');
  creation.elements.push({ kind: 'vertex', variable, labels, properties });
  return variable;
}

function bindNewEdge(creation: Creation, syntax: EdgeSyntax, left: Variable, right: Variable): EdgeLink {
  const { scope, clause } = creation;
  const { direction, labels } = syntax;
  if (syntax.variable) scope.requireNew(syntax.variable);
  if (labels?.kind !== 'label') {
    throw scope.binder.error(`An edge in ${clause} needs exactly one label, as in -[:KNOWS]->`, syntax);
  }
  if (direction === 'both' && clause === 'CREATE') {
    throw scope.binder.error('An edge in CREATE needs one direction', syntax);
  }
  const properties = bindNewProperties(creation, syntax);
  const variable = scope.declare(syntax.variable, EDGE, 'edge');
  const [source, target] = direction === 'in' ? [right, left] : [left, right];
  creation.elements.push({ kind: 'edge', variable, label: labels.label, source, target, properties });
  return { kind: 'edge', variable, direction, labels: [labels.label] };
}

function bindNewProperties({ scope, clause }: Creation, syntax: ElementSyntax): Expression | undefined {
  if (syntax.where) throw scope.binder.error(`A pattern in ${clause} cannot have a WHERE`, syntax.where);
  if (clause === 'MERGE') refuseParameterMap(scope, syntax, clause);
  return syntax.properties && bindExpression(scope, syntax.properties);
}

function requirePlainLabels(scope: VariableScope, test: LabelTest, at: Located): string[] {
  const labels = plainLabels(test, 'and');
  if (!labels) throw scope.binder.error('Labels that are written can be joined only with `:` or `&`', at);
  return labels;
}

export function bindUpdate(scope: VariableScope, update: UpdateSyntax): Update {
  const { binder } = scope;
  const subject = bindExpression(scope, update.subject);
  if (update.kind === 'labels') {
    binder.require(subject, ['vertex'], 'A change of labels');
    return {
      kind: 'labels',
      subject,
      labels: requirePlainLabels(scope, update.test, subject),
      remove: update.remove,
    };
  }
  binder.require(subject, ELEMENTS, 'A change of properties');
  const value = bindExpression(scope, update.value);
  if (update.kind === 'properties')
    return { ...update, subject, value: binder.require(value, MAP_LIKE, 'SET') };
  const key = binder.require(bindExpression(scope, update.key), ['string'], 'A key');
  return { kind: 'property', subject, key, value };
}

export function bindDelete(scope: VariableScope, { detach, targets }: ClauseOf<'delete'>): Step {
  const checked = targets.map((target) => {
    if (target.kind === 'hasLabels')
      throw scope.binder.error('DELETE cannot take a label off. Use REMOVE', target);
    return scope.binder.require(bindExpression(scope, target), [...ELEMENTS, 'path', 'list'], 'DELETE');
  });
  return { kind: 'delete', detach, targets: checked };
}
