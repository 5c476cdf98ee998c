import { QueryError } from '../../errors/query-error.js';
import { andThen } from '../../runtime/maybe-promise.js';
import { describeValue } from '../../values/describe.js';
import { isContainer, sizeOf } from '../../values/size.js';
import { isMap, typeOf, type Value } from '../../values/value.js';
import { pick, sequence } from '../execution/batch.js';
import type { Compiler, Evaluator } from '../execution/compiler.js';
import { slice, subscript } from '../functions/access.js';
import type { ValueColumn } from '../functions/definition.js';
import { asMaps } from '../functions/element-access.js';
import type { ExpressionOf, MapEntry } from '../ir/expression.js';
import { evaluateAll, rowsWhere, scatter } from './columns.js';

const BYTES_PER_ITEM = 8;
const BYTES_PER_ENTRY = 48;

/** `[l, l]` takes no room, but doubles what must be compared, stored or returned. So it counts as a copy. */
function nestedSize(columns: readonly ValueColumn[]): number {
  return columns.reduce((bytes, [first]) => (isContainer(first) ? bytes + sizeOf(first) : bytes), 0);
}

export function compileList({ items }: ExpressionOf<'list'>, compiler: Compiler): Evaluator {
  const evaluators = items.map((item) => compiler.expression(item));
  return (batch, run) =>
    andThen(evaluateAll(evaluators, batch, run), (columns) => {
      run.allocate(BYTES_PER_ITEM * items.length * batch.size + nestedSize(columns));
      return sequence(0, batch.size).map((row) => columns.map((column) => column[row]));
    });
}

export function compileMap(entries: readonly MapEntry[], compiler: Compiler): Evaluator {
  const evaluators = entries.map(({ value }) => compiler.expression(value));
  return (batch, run) =>
    andThen(evaluateAll(evaluators, batch, run), (columns) => {
      run.allocate(BYTES_PER_ENTRY * entries.length * batch.size + nestedSize(columns));
      return sequence(0, batch.size).map((row) => {
        const map = new Map<string, Value>();
        for (let i = 0; i < entries.length; i++) map.set(entries[i].key, columns[i][row]);
        return map;
      });
    });
}

export function compileMapProjection(
  expression: ExpressionOf<'mapProjection'>,
  compiler: Compiler,
): Evaluator {
  const subject = compiler.expression(expression.subject);
  const entries = compileMap(expression.entries, compiler);
  return async (batch, run) => {
    const subjects = await subject(batch, run);
    const rows = rowsWhere(subjects, (value) => value !== null);
    if (rows.length === 0) return subjects;
    const present = pick(subjects, rows);
    const wrong = present.find((value) => !['map', 'vertex', 'edge'].includes(typeOf(value)));
    if (wrong !== undefined)
      throw new QueryError('TypeError', `Cannot project a map from ${describeValue(wrong)}`);

    const named = await entries(batch.keep(rows), run);
    if (!expression.all) return scatter(subjects.slice(), rows, named);
    const joined = (await asMaps(run, present)).map((all, i) => {
      const own = named[i];
      return isMap(all) && isMap(own) ? new Map([...all, ...own]) : null;
    });
    return scatter(subjects.slice(), rows, joined);
  };
}

export function compileSubscript(expression: ExpressionOf<'subscript'>, compiler: Compiler): Evaluator {
  const evaluators = [expression.subject, expression.index].map((part) => compiler.expression(part));
  return (batch, run) =>
    andThen(evaluateAll(evaluators, batch, run), ([column, indexes]) =>
      andThen(asMaps(run, column), (subjects) =>
        subjects.map((subject, row) => subscript(subject, indexes[row])),
      ),
    );
}

export function compileSlice({ subject, from, to }: ExpressionOf<'slice'>, compiler: Compiler): Evaluator {
  const [lists, starts, ends] = [subject, from, to].map((part) => part && compiler.expression(part));
  return async (batch, run) => {
    const subjects = (await lists?.(batch, run)) ?? [];
    const first = await starts?.(batch, run);
    const last = await ends?.(batch, run);
    return subjects.map((list, row) => {
      const part = slice(list, first?.[row], last?.[row]);
      if (Array.isArray(part)) run.allocate(BYTES_PER_ITEM * part.length);
      return part;
    });
  };
}
