import type { Variable } from '../../../engine/ir/expression.js';
import type { Binding, Step } from '../../../engine/ir/step.js';
import { showName } from '../../../errors/suggest.js';
import { compareStrings } from '../../../values/strings.js';
import type { Item, Name, Page, Projection, Term } from '../syntax/tree.js';
import { bindCondition, bindExpression } from './expressions.js';
import { Groups, hasAggregate } from './groups.js';
import type { VariableScope } from './scope.js';
import type { Typed } from './types.js';

export interface ResultColumn extends Name {
  readonly variable: Variable;
}

/** The scope in which an expression of ORDER BY or WHERE is checked. */
type ScopeFor = (term: Term) => VariableScope;

const NOT_A_KEY = 'is not a grouping key. Make it an item of its own, or use it inside an aggregate';
const NOT_PROJECTED = 'is not defined after DISTINCT or an aggregate, unless it is one of the items';

/** Checks a WITH, and gives the scope after it. */
export function bindWith(scope: VariableScope, projection: Projection, steps: Step[]): VariableScope {
  const keepsAll = projection.star && !projection.distinct && !isAggregating(scope, projection);
  const columns = bindProjection(scope, keepsAll ? { ...projection, star: false } : projection, steps);
  return bindColumns(keepsAll ? scope : scope.emptied(), columns);
}

export function bindColumns(scope: VariableScope, columns: readonly ResultColumn[]): VariableScope {
  for (const { name, variable } of columns) scope.bind(name, variable);
  return scope;
}

export function bindProjection(scope: VariableScope, projection: Projection, steps: Step[]): ResultColumn[] {
  const items = listItems(scope, projection);
  if (isAggregating(scope, projection)) return bindAggregation(scope, projection, items, steps);

  const bindings: Binding[] = [];
  const columns = items.map((item) =>
    columnOf(item, variableFor(scope, bindExpression(scope, item.value), bindings, item.name)),
  );
  addProject(bindings, steps);
  let after = scope.child();
  if (projection.distinct) {
    const groups = new Groups(scope);
    items.forEach((item, i) => groups.addKey(item.value, columns[i].variable));
    steps.push({ kind: 'distinct', keys: [...groups.keys] });
    after = groups.scope({ refusal: NOT_PROJECTED, simpleKeysOnly: false });
  }
  bindColumns(after, columns);
  bindTail(() => after, projection, steps);
  return columns;
}

function isAggregating({ binder }: VariableScope, { items, groupBy, having }: Projection): boolean {
  return (
    groupBy !== undefined || having !== undefined || items.some(({ value }) => hasAggregate(binder, value))
  );
}

function listItems(scope: VariableScope, { star, items, offset }: Projection): readonly Item[] {
  const names = new Set<string>();
  for (const item of items) {
    if (names.has(item.name)) throw scope.binder.error(`Two columns are named ${showName(item.name)}`, item);
    names.add(item.name);
  }
  if (!star) return items;
  const starred = scope.starNames().filter((name) => !names.has(name));
  const itemOf = (name: string): Item => ({ name, value: { kind: 'variable', name, offset }, offset });
  return [...starred.sort(compareStrings).map(itemOf), ...items];
}

function columnOf({ name, offset }: Name, variable: Variable): ResultColumn {
  return { name, offset, variable };
}

/** The variable that holds a value. If there is none yet, it adds one to `bindings`. */
export function variableFor(
  scope: VariableScope,
  value: Typed,
  bindings: Binding[],
  name?: string,
): Variable {
  if (value.kind === 'variable') return value.variable;
  const variable = scope.binder.newVariable(name, value.type);
  bindings.push({ variable, value });
  return variable;
}

export function addProject(items: readonly Binding[], steps: Step[]): void {
  if (items.length > 0) steps.push({ kind: 'project', items });
}

function bindAggregation(
  scope: VariableScope,
  projection: Projection,
  items: readonly Item[],
  steps: Step[],
): ResultColumn[] {
  const { binder } = scope;
  const groups = new Groups(scope);
  const keyBindings: Binding[] = [];
  const keyOfTerm = new Map<Term, Variable>();
  for (const { name, value } of listKeys(scope, projection, items)) {
    const variable = variableFor(scope, bindExpression(scope, value), keyBindings, name);
    groups.addKey(value, variable);
    keyOfTerm.set(value, variable);
  }
  addProject(keyBindings, steps);

  const simpleKeysOnly = !projection.groupBy;
  const grouped = groups.scope({ refusal: NOT_A_KEY, simpleKeysOnly, argumentScope: scope });
  const bindings: Binding[] = [];
  const columns = items.map((item) => {
    const key = keyOfTerm.get(item.value);
    return columnOf(
      item,
      key ?? variableFor(scope, bindExpression(grouped, item.value), bindings, item.name),
    );
  });
  // ORDER BY, WHERE and HAVING may add to the aggregates.
  steps.push({ kind: 'aggregate', keys: [...groups.keys], aggregates: groups.aggregates });
  addProject(bindings, steps);

  if (projection.having) {
    const having = groups.scope({ refusal: NOT_A_KEY, simpleKeysOnly: false, argumentScope: scope });
    steps.push({
      kind: 'filter',
      condition: bindCondition(bindColumns(having, columns), projection.having, 'HAVING'),
    });
  }
  if (projection.distinct)
    steps.push({ kind: 'distinct', keys: [...new Set(columns.map(({ variable }) => variable))] });

  const view = { refusal: NOT_PROJECTED, simpleKeysOnly };
  const argumentScope = projection.groupBy ? scope : groups.keysOnly(NOT_PROJECTED);
  const plain = bindColumns(groups.scope({ ...view, simpleKeysOnly: false }), columns);
  const aggregating = bindColumns(groups.scope({ ...view, argumentScope }), columns);
  const columnOfItem = new Map(items.map((item, i) => [binder.fingerprints.of(item.value), columns[i]]));
  const order = projection.page.order.map((key) => {
    const column =
      key.value.kind === 'variable' ? undefined : columnOfItem.get(binder.fingerprints.of(key.value));
    return column
      ? { ...key, value: { kind: 'variable', name: column.name, offset: key.value.offset } as const }
      : key;
  });
  const scopeFor: ScopeFor = (term) => (hasAggregate(binder, term) ? aggregating : plain);
  bindTail(scopeFor, { ...projection, page: { ...projection.page, order } }, steps);
  return columns;
}

/** What GROUP BY names, or else each item without an aggregate, and the `n` of `n {.name, total: count(*)}`. */
function listKeys(
  scope: VariableScope,
  { groupBy }: Projection,
  items: readonly Item[],
): { name?: string; value: Term }[] {
  const plain = new Set(items.filter(({ value }) => !hasAggregate(scope.binder, value)));
  if (!groupBy) {
    return items.flatMap<{ value: Term }>((item) => {
      if (plain.has(item)) return [item];
      return item.value.kind === 'mapProjection' ? [{ value: item.value.subject }] : [];
    });
  }
  const byName = new Map(Array.from(plain, (item) => [item.name, item]));
  const keys = groupBy.map((value) => (value.kind === 'variable' && byName.get(value.name)) || { value });
  return [...new Set(keys)];
}

function bindTail(scopeFor: ScopeFor, { page, where }: Projection, steps: Step[]): void {
  bindPage(scopeFor, page, steps);
  if (where) steps.push({ kind: 'filter', condition: bindCondition(scopeFor(where), where, 'WHERE') });
}

export function bindPage(scopeFor: ScopeFor, { order, skip, limit }: Page, steps: Step[]): void {
  const keys = order.map(({ value, descending }) => ({
    value: bindExpression(scopeFor(value), value),
    descending,
  }));
  if (keys.length > 0) steps.push({ kind: 'sort', keys });
  if (!skip && !limit) return;
  steps.push({
    kind: 'slice',
    skip: skip && bindRowCount(scopeFor(skip), skip, 'SKIP'),
    limit: limit && bindRowCount(scopeFor(limit), limit, 'LIMIT'),
  });
}

function bindRowCount(scope: VariableScope, term: Term, clause: string): Typed {
  const { binder } = scope;
  const refusal = `cannot be used in ${clause}, which must be the same for every row`;
  const constant = scope.child({ refusal, keeps: () => false });
  const count = binder.require(bindExpression(constant, term), ['integer'], clause);
  if (count.kind === 'literal' && (count.value === null || Number(count.value) < 0)) {
    throw binder.error(`${clause} takes an integer, 0 or more`, term);
  }
  return count;
}
