import { QueryError } from '../../errors/query-error.js';
import { andThen, type MaybePromise } from '../../runtime/maybe-promise.js';
import type { ElementKind } from '../../storage/contract.js';
import { describeValue } from '../../values/describe.js';
import { type EdgeRef, PathRef, type VertexRef } from '../../values/references.js';
import { typeOf, type Value } from '../../values/value.js';
import { type Batch, filled } from '../execution/batch.js';
import type { Compiler, Evaluator } from '../execution/compiler.js';
import type { Run } from '../execution/run.js';
import { memberOf } from '../functions/access.js';
import type { ValueColumn } from '../functions/definition.js';
import { mapElements, readEnds, readLabels, readProperty } from '../functions/element-access.js';
import type { Expression, ExpressionOf, LabelTest, Variable } from '../ir/expression.js';
import { elementVariable, locating, mapIds } from './columns.js';

/** From this many rows on, it pays to ask whether every vertex has a label before reading theirs. */
const MANY_ROWS = 64;

/** Evaluates `subject`, and reads something of its vertices and edges. `other` takes any other value. */
function compileRead(
  subject: Expression,
  compiler: Compiler,
  read: (run: Run, kind: ElementKind, ids: readonly number[]) => MaybePromise<ValueColumn>,
  other: (value: Value) => Value,
): Evaluator {
  const variable = elementVariable(subject);
  if (variable) return (batch, run) => mapIds(batch.column(variable), (ids) => read(run, variable.kind, ids));
  const evaluate = compiler.expression(subject);
  return (batch, run) =>
    andThen(evaluate(batch, run), (column) =>
      mapElements(column, (kind, ids) => read(run, kind, ids), other),
    );
}

export function compileProperty({ subject, key }: ExpressionOf<'property'>, compiler: Compiler): Evaluator {
  return compileRead(
    subject,
    compiler,
    (run, kind, ids) => readProperty(run, kind, ids, key),
    (value) => memberOf(value, key),
  );
}

export function compileHasLabels(
  { subject, test }: ExpressionOf<'hasLabels'>,
  compiler: Compiler,
): Evaluator {
  const fromPattern = elementVariable(subject) !== undefined;
  const testEach = (run: Run, kind: ElementKind, ids: readonly number[]): MaybePromise<ValueColumn> =>
    andThen(readLabels(run, kind, ids), (lists) => {
      let last: readonly string[] | undefined;
      let passed = false;
      return lists.map((labels) =>
        labels === last ? passed : (passed = passes(test, (last = labels), run, kind)),
      );
    });
  const read = (run: Run, kind: ElementKind, ids: readonly number[]): MaybePromise<ValueColumn> => {
    if (test.kind !== 'label' || ids.length < MANY_ROWS || !fromPattern || run.deleted)
      return testEach(run, kind, ids);
    const { reader } = run;
    return andThen(reader.counts.of(kind, test.label), (count) =>
      count === reader.count(kind) ? filled(ids.length, true) : testEach(run, kind, ids),
    );
  };
  return compileRead(subject, compiler, read, (value) => {
    if (value === null) return null;
    throw new QueryError('TypeError', `Only a vertex or an edge has labels, not ${describeValue(value)}`);
  });
}

function passes(test: LabelTest, labels: readonly string[], run: Run, kind: ElementKind): boolean {
  switch (test.kind) {
    case 'label':
      return (
        labels.includes(test.label) ||
        run.reader.catalog.family(kind, test.label).some((label) => labels.includes(label))
      );
    case 'any':
      return labels.length > 0;
    case 'not':
      return !passes(test.operand, labels, run, kind);
    case 'and':
      return test.operands.every((operand) => passes(operand, labels, run, kind));
    case 'or':
      return test.operands.some((operand) => passes(operand, labels, run, kind));
  }
}

/** Gives the column that a variable is to hold. An element that is not in the graph becomes null. */
export function compileInto({ kind }: Variable, value: Expression, compiler: Compiler): Evaluator {
  const source = elementVariable(value);
  if (source?.kind === kind) return (batch) => batch.column(source);
  const evaluate = compiler.expression(value);
  if (kind === 'value') return evaluate;
  const idOf = (item: Value): Value => {
    if (item === null || typeOf(item) === kind) return item && (item as VertexRef | EdgeRef).id;
    throw new QueryError(
      'TypeError',
      `Expected ${kind === 'edge' ? 'an edge' : 'a vertex'}, not ${describeValue(item)}`,
    );
  };
  return locating(value.offset, async (batch, run) =>
    mapIds((await evaluate(batch, run)).map(idOf), (ids) =>
      andThen(run.reader.labels(kind, ids), (found) =>
        ids.map((id, i) => (found[i] || run.deleted?.[kind].has(id) ? id : null)),
      ),
    ),
  );
}

/** For each row, the ids that a variable holds: of one edge, or of a list of them. */
export function edgeLists(batch: Batch, variable: Variable): (readonly number[] | null)[] {
  return batch.column(variable).map((value) => {
    if (value === null) return null;
    return typeof value === 'number' ? [value] : (value as readonly EdgeRef[]).map(({ id }) => id);
  });
}

export function compilePath({ start, links }: ExpressionOf<'path'>): Evaluator {
  return async (batch, run) => {
    const parts = links.map((link) => edgeLists(batch, link));
    const starts = batch.column(start);
    const walks = starts.map((vertex, row) =>
      vertex === null || parts.some((part) => part[row] === null)
        ? null
        : parts.flatMap((part) => part[row] ?? []),
    );
    const ends = await readEnds(
      run,
      walks.flatMap((edges) => edges ?? []),
    );
    let next = 0;
    return walks.map((edges, row) => {
      if (edges === null) return null;
      const vertices = [starts[row] as number];
      for (let i = 0; i < edges.length; i++) {
        const { source, target } = ends[next++];
        vertices.push(source === vertices[i] ? target : source);
      }
      return new PathRef(vertices, edges);
    });
  };
}
