import type { Expression, Variable } from '../ir/expression.js';
import type { EdgeLink } from '../ir/pattern.js';
import type { NewElement, StepOf, Update } from '../ir/step.js';
import type { Counted, Leg, Operation, OperationOf, Walk } from '../planner/operation.js';
import { showExpression as show, showList } from './show-expression.js';

const APPLY_NAMES = { inner: 'Subquery', optional: 'Optional', unit: 'ForEachRow' } as const;

/** The name of an operation in a plan, and its details. */
export function showOperation(operation: Operation): [operator: string, details: string] {
  switch (operation.kind) {
    case 'scan':
      return [
        'Scan',
        showElement(operation.variable, operation.label === undefined ? [] : [operation.label]),
      ];
    case 'seekId':
      return [
        'IdSeek',
        `${operation.variable.name} ${operation.anyOf ? 'IN' : '='} ${show(operation.value)}`,
      ];
    case 'seekIndex':
      return [operation.order ? 'OrderedIndexScan' : 'IndexSeek', showSeek(operation)];
    case 'expand':
      return ['Expand', showLeg(operation, operation.to)];
    case 'expandInto':
      return ['ExpandInto', showLeg(operation, operation.to)];
    case 'edgeEnds':
      return ['EdgeEnds', showLeg(operation, operation.to)];
    case 'intersect':
      return ['Intersect', operation.legs.map((leg) => showLeg(leg, operation.to)).join(', ')];
    case 'repeat':
      return ['Repeat', showWalk(operation)];
    case 'reach':
      return ['FrontierSearch', showWalk(operation)];
    case 'shortest':
      return [operation.all ? 'AllShortestPaths' : 'ShortestPath', showWalk(operation)];
    case 'deepen':
      return ['ShortestByDeepening', operation.all ? 'all' : 'any'];
    case 'hashJoin':
      return [
        operation.keys.length > 0 ? 'HashJoin' : 'Product',
        operation.keys.map(({ probe, build }) => `${show(probe)} = ${show(build)}`).join(', '),
      ];
    case 'degree':
      return ['Degree', `${operation.factors.map(showCounted).join(', ')} AS ${operation.variable.name}`];
    case 'storedCount':
      return [
        'StoredCount',
        `${showElement({ name: '', kind: operation.element }, operation.labels)} AS ${operation.variable.name}`,
      ];
    case 'differentEdges':
      return ['DifferentEdges', `${operation.variable.name} from ${showNames(operation.others)}`];
    case 'sort': {
      const keys = operation.keys
        .map(({ value, descending }) => show(value) + (descending ? ' DESC' : ''))
        .join(', ');
      return operation.top ? ['Top', `${keys} ${showSlice(operation.top)}`] : ['Sort', keys];
    }
    case 'barrier':
      return ['Barrier', ''];
    case 'apply':
      return [APPLY_NAMES[operation.join], ''];
    case 'union':
      return ['Union', showNames(operation.variables)];
    case 'merge':
      return ['Merge', ''];
    case 'create':
      return ['Create', operation.elements.map(showNewElement).join(', ')];
    case 'update':
      return ['Update', operation.updates.map(showUpdate).join(', ')];
    case 'delete':
      return [operation.detach ? 'DetachDelete' : 'Delete', showList(operation.targets)];
    case 'unwind':
      return ['Unwind', `${show(operation.list)} AS ${operation.variable.name}`];
    case 'filter':
      return ['Filter', show(operation.condition)];
    case 'project':
      return [
        'Project',
        operation.items.map(({ variable, value }) => showAs(show(value), variable)).join(', '),
      ];
    case 'aggregate': {
      const aggregates = operation.aggregates.map(({ callee, distinct, args, variable }) =>
        showAs(`${callee.name}(${distinct ? 'DISTINCT ' : ''}${showList(args) || '*'})`, variable),
      );
      return [
        'Aggregate',
        aggregates.join(', ') + (operation.keys.length > 0 ? ` BY ${showNames(operation.keys)}` : ''),
      ];
    }
    case 'distinct':
      return ['Distinct', showNames(operation.keys)];
    case 'slice':
      return ['Slice', showSlice(operation)];
    case 'schema':
      return ['ChangeSchema', operation.text];
    case 'procedure':
      return ['Call', `${operation.procedure.name}(${showList(operation.args)})`];
  }
}

function showAs(text: string, { name }: Variable): string {
  return text === name ? text : `${text} AS ${name}`;
}

function showNames(variables: readonly Variable[]): string {
  return variables.map(({ name }) => name).join(', ');
}

function showElement(
  { name, kind }: Pick<Variable, 'name' | 'kind'>,
  labels: readonly string[] = [],
): string {
  const inside = labels.length > 0 ? `${name}:${labels.join(kind === 'edge' ? '|' : ':')}` : name;
  return kind === 'edge' ? `[${inside}]` : `(${inside})`;
}

function showLink({ variable, labels, direction }: EdgeLink): string {
  return `${direction === 'in' ? '<' : ''}-${showElement(variable, labels)}-${direction === 'out' ? '>' : ''}`;
}

function showLeg({ from, link }: Leg, to?: Variable): string {
  return `(${from.name})${showLink(link)}(${to?.name ?? ''})`;
}

function showWalk({ from, to, link, reversed }: Walk): string {
  const [left, right] = reversed ? [to, from] : [from, to];
  const times = `{${link.min},${link.max === Infinity ? '' : link.max}}`;
  const where = link.where.length > 0 ? ` WHERE ${link.where.map(show).join(' AND ')}` : '';
  return `(${left.name})${link.body.links.map(showLink).join('()')}${times}(${right.name}) from ${from.name}${where}`;
}

function showSeek({ variable, index, conditions, order }: OperationOf<'seekIndex'>): string {
  const { equal, lower, upper, prefix } = conditions;
  const test = (position: number, operator: string, value: Expression): string =>
    `${variable.name}.${index.keys[position]} ${operator} ${show(value)}`;
  const tests = equal.map(({ value, anyOf }, i) => test(i, anyOf ? 'IN' : '=', value));
  if (lower) tests.push(test(equal.length, lower.inclusive ? '>=' : '>', lower.value));
  if (upper) tests.push(test(equal.length, upper.inclusive ? '<=' : '<', upper.value));
  if (prefix) tests.push(test(equal.length, 'STARTS WITH', prefix));
  const where = tests.length > 0 ? ` WHERE ${tests.join(' AND ')}` : '';
  return `${showElement(variable, [index.label])} by ${index.name}${where}${order ? `, ${order}` : ''}`;
}

function showSlice({ skip, limit }: StepOf<'slice'>): string {
  return [skip && `SKIP ${show(skip)}`, limit && `LIMIT ${show(limit)}`].filter(Boolean).join(' ');
}

function showNewElement(element: NewElement): string {
  if (element.kind === 'vertex') return showElement(element.variable, element.labels);
  return `(${element.source.name})-${showElement(element.variable, [element.label])}->(${element.target.name})`;
}

function showUpdate(update: Update): string {
  const subject = show(update.subject);
  if (update.kind === 'labels')
    return `${update.remove ? 'REMOVE ' : ''}${subject}:${update.labels.join(':')}`;
  if (update.kind === 'properties') return `${subject} ${update.replace ? '=' : '+='} ${show(update.value)}`;
  return `${subject}[${show(update.key)}] = ${show(update.value)}`;
}

function showCounted(counted: Counted): string {
  const { to, where, onward } = counted;
  const conditions = where.map((condition) => show(condition)).join(' AND ');
  const leg = showLeg(counted, conditions || onward.length > 0 ? to : undefined);
  return [leg + (conditions && ` WHERE ${conditions}`), ...onward.map(showCounted)].join(', ');
}
