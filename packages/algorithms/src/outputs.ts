// How results become the rows of procedures.
import {
  type ValueColumn,
  EdgeRef,
  floatValue,
  type ProcedureDefinition,
  type Value,
  VertexRef,
} from '@edgewise/core/internal';
import { inBatches, MAX_BATCH_SIZE } from '@edgewise/core/storage';
import { ValueTable } from './vertex-values.js';

export interface Output<Result> {
  readonly fields: ProcedureDefinition['outputs'];
  batches(result: Result): Iterable<readonly ValueColumn[]> | AsyncIterable<readonly ValueColumn[]>;
}

/** The engine is quickest with small integers, and a typed array gives its numbers as doubles. */
const whole = (value: number): number => (value < 2 ** 31 ? value | 0 : value);

const CONVERTERS = {
  vertex: (id: number) => new VertexRef(whole(id)),
  edge: (id: number) => new EdgeRef(whole(id)),
  integer: whole,
  float: floatValue,
} satisfies Record<string, (value: number) => Value>;

/** `node` and `value`. */
export const VALUES: Output<ValueTable> = {
  fields: [
    { name: 'node', type: ['vertex'] },
    { name: 'value', type: ['integer', 'float'] },
  ],
  *batches(table) {
    const { ids, values, type } = ValueTable.columnsOf(table);
    for (let from = 0; from < ids.length; from += MAX_BATCH_SIZE) {
      const size = Math.min(MAX_BATCH_SIZE, ids.length - from);
      const nodes = new Array<Value>(size);
      const numbers = new Array<Value>(size);
      for (let i = 0; i < size; i++) {
        nodes[i] = new VertexRef(whole(ids[from + i]));
        numbers[i] = type === 'float' ? floatValue(values[from + i]) : whole(values[from + i]);
      }
      yield [nodes, numbers];
    }
  },
};

/** A column for each field of some rows of numbers. */
export function rowsOf<Field extends string>(
  types: Readonly<Record<Field, keyof typeof CONVERTERS>>,
): Output<readonly Readonly<Record<Field, number>>[]> {
  const names = Object.keys(types) as Field[];
  return {
    fields: names.map((name) => ({ name, type: [types[name]] })),
    *batches(rows) {
      for (const part of inBatches(rows)) {
        yield names.map((name) => part.map((row) => CONVERTERS[types[name]](row[name])));
      }
    },
  };
}

/** The same output, for a result that must first be given another shape. */
export function reshaped<Result, Shape>(
  output: Output<Shape>,
  reshape: (result: Result) => Shape,
): Output<Result> {
  return { fields: output.fields, batches: (result) => output.batches(reshape(result)) };
}

/** The same output, for a result that comes in parts. */
export function streamed<Part>(output: Output<Part>): Output<AsyncIterable<Part>> {
  return {
    fields: output.fields,
    async *batches(parts) {
      for await (const part of parts) yield* output.batches(part);
    },
  };
}
