import { edge, record, vertex } from '../harness/rows.js';
import type { Writer } from '../harness/writer.js';

/** Writes a small graph with a bit of everything. */
export async function addSample(writer: Writer): Promise<void> {
  await writer.add(
    [
      vertex(0, ['Person'], { name: 'Ada', age: 36 }),
      vertex(1, ['Robot', 'Person'], { name: 'Bo' }),
      vertex(2, ['City'], { name: 'Cork' }),
      vertex(3),
    ],
    [
      edge(0, 0, 'KNOWS', 1, { since: 2001 }),
      edge(1, 0, 'KNOWS', 1),
      edge(2, 1, 'KNOWS', 1),
      edge(3, 0, 'IN', 2, { since: 1.5 }),
      edge(4, 3, 'IN', 2),
    ],
  );
  await writer.setEntries([
    ['a', '1'],
    ['b', '2'],
    ['c', '3'],
  ]);
}

/** Changes the sample with every method that writes. */
export async function changeSample(writer: Writer): Promise<void> {
  await writer.add(
    [vertex(10, ['Person'], { name: 'Di' })],
    [edge(10, 0, 'KNOWS', 10), edge(11, 10, 'IN', 2)],
  );
  await writer.setLabels([[1, ['Person', 'Pilot']]]);
  await writer.setProperties('vertex', [[0, record({ age: 37 })]]);
  await writer.setProperties('edge', [[0, record({ since: 1999 })]]);
  await writer.removeEdges([1]);
  await writer.removeVertices([3]);
  await writer.setEntries([
    ['a', null],
    ['b', 'changed'],
    ['d', 'new'],
  ]);
}

/** Changes once more what {@link changeSample} has written. */
export async function changeSampleAgain(writer: Writer): Promise<void> {
  await writer.add([vertex(20, ['Pilot'])], [edge(20, 0, 'KNOWS', 20)]);
  await writer.setLabels([[1, ['Robot']]]);
  await writer.setProperties('vertex', [[0, record({ age: 38, name: 'Ada' })]]);
  await writer.setProperties('edge', [[0, record()]]);
  await writer.removeVertices([10]);
  await writer.setEntries([
    ['a', 'back'],
    ['b', 'changed again'],
    ['d', null],
  ]);
}
