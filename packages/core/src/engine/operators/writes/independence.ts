// `SET n.c = n.c + 1` must count every row, even if several have the same `n`. Rows can be written together
// only while none of them writes an element that another reads or writes.
import { type GroupKey, groupKey } from '../../../values/equality.js';
import { typeOf, type Value } from '../../../values/value.js';
import type { Batch } from '../../execution/batch.js';
import { valuesOf } from '../../expressions/columns.js';
import type { Expression, Variable } from '../../ir/expression.js';
import type { Update } from '../../ir/step.js';
import { freeVariables, isKind, isSubquery, visit } from '../../ir/visit.js';

export interface Touched {
  readonly written: readonly Variable[];
  readonly read: readonly Variable[];
}

/** The variables whose elements some updates write and read; `undefined` if they may come at others too. */
export function touchedVariables(updates: readonly Update[]): Touched | undefined {
  const written = new Set<Variable>();
  const read = new Set<Variable>();
  let isKnown = true;
  for (const update of updates) {
    const inputs =
      update.kind === 'labels' ? [] : [update.value, ...(update.kind === 'property' ? [update.key] : [])];
    const free = freeVariables([update.subject, ...inputs]);
    const note = (variables: Set<Variable>, subject: Expression): void => {
      if (subject.kind === 'variable' && free.has(subject.variable)) variables.add(subject.variable);
      else if (subject.kind !== 'literal' && subject.kind !== 'map') isKnown = false;
    };
    note(written, update.subject);
    if (update.kind === 'properties') note(read, update.value);
    visit(inputs, (node) => {
      if (isKind(node, 'call') && node.callee.kind === 'graph') isKnown = false;
      else if (isSubquery(node)) isKnown = false;
      else if ('subject' in node) note(read, node.subject as Expression);
    });
  }
  return isKnown ? { written: [...written], read: [...read] } : undefined;
}

/** Cuts a batch into stretches of rows that do not depend on each other, each as its start and end. */
export function* independentStretches(
  batch: Batch,
  touched: Touched | undefined,
): Generator<[number, number], void> {
  if (!touched || batch.size === 1) {
    for (let row = 0; row < batch.size; row++) yield [row, row + 1];
    return;
  }
  const keysOf = (variable: Variable): (GroupKey | undefined)[] => valuesOf(batch, variable).map(elementKey);
  const writes = touched.written.map(keysOf);
  const reads = touched.read.map(keysOf);
  const [written, read] = [new Set<GroupKey | undefined>(), new Set<GroupKey | undefined>()];
  let start = 0;
  for (let row = 0; row < batch.size; row++) {
    const meets = (keys: (GroupKey | undefined)[], set: Set<GroupKey | undefined>): boolean =>
      keys[row] !== undefined && set.has(keys[row]);
    if (
      writes.some((keys) => meets(keys, written) || meets(keys, read)) ||
      reads.some((keys) => meets(keys, written))
    ) {
      yield [start, row];
      start = row;
      written.clear();
      read.clear();
    }
    for (const keys of writes) written.add(keys[row]);
    for (const keys of reads) read.add(keys[row]);
  }
  yield [start, batch.size];
}

function elementKey(value: Value): GroupKey | undefined {
  const type = typeOf(value);
  return type === 'vertex' || type === 'edge' ? groupKey(value) : undefined;
}
