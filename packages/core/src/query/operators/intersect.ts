import { lowerBound, readRunLists, type RunLists } from '../../schema/adjacency.js';
import type { NeighborRun } from '../../storage/contract.js';
import type { Leg } from '../plan/operation.js';
import { type Batch, BATCH_SIZE } from '../run/batch.js';
import { emitInParts } from '../run/pipeline.js';
import type { Run } from '../run/run.js';
import type { OperatorFactory } from './operator.js';

/** When one run is this many times longer than the other, it is searched rather than walked. */
const LOPSIDED = 16;

/** The vertices that both legs reach, as columns. */
interface Meetings {
  readonly rows: number[];
  readonly vertices: number[];
  readonly firstEdges: number[];
  readonly secondEdges: number[];
}

const noMeetings = (): Meetings => ({ rows: [], vertices: [], firstEdges: [], secondEdges: [] });

export const intersect: OperatorFactory<'intersect'> =
  ({ legs: [first, second], to }) =>
  (run, emit) => {
    const flush = async (batch: Batch, found: Meetings): Promise<boolean> => {
      const output = batch.select(found.rows).set(to, found.vertices);
      output.set(first.link.variable, found.firstEdges).set(second.link.variable, found.secondEdges);
      const more = await emitInParts(run, output, emit);
      await run.pause();
      return more;
    };
    return {
      async push(batch) {
        for (let start = 0; start < batch.size;) {
          const left = await read(run, batch, first, start, batch.size);
          const right = await read(run, batch, second, start, start + left.size);
          for (let done = 0; done < right.size;) {
            const found = noMeetings();
            done = meetUntilFull(left, right, done, start, found);
            if (!(await flush(batch, found))) return false;
          }
          start += right.size;
        }
        return true;
      },
    };
  };

function read(run: Run, batch: Batch, { from, link }: Leg, start: number, end: number): Promise<RunLists> {
  const ids = batch.ids(from);
  return readRunLists(
    run.reader,
    end - start === ids.length ? ids : ids.slice(start, end),
    link.direction,
    link.labels,
  );
}

/** Intersects the lists from position `i` on, and gives the position at which it stopped. */
function meetUntilFull(
  left: RunLists,
  right: RunLists,
  i: number,
  firstRow: number,
  found: Meetings,
): number {
  for (; i < right.size && found.rows.length < BATCH_SIZE; i++) {
    const before = found.rows.length;
    let pairs = 0;
    for (let a = left.starts[i]; a < left.starts[i + 1]; a++) {
      for (let b = right.starts[i]; b < right.starts[i + 1]; b++, pairs++)
        meet(left.runs[a], right.runs[b], firstRow + i, found);
    }
    if (pairs > 1 && found.rows.length > before + 1) sortFrom(found, before);
  }
  return i;
}

function meet(left: NeighborRun, right: NeighborRun, row: number, found: Meetings): void {
  const a = left.others;
  const b = right.others;
  if (a[0] > b[b.length - 1] || b[0] > a[a.length - 1]) return;
  const searchesA = a.length > LOPSIDED * b.length;
  const searchesB = b.length > LOPSIDED * a.length;
  for (let i = 0, j = 0; i < a.length && j < b.length;) {
    const x = a[i];
    const y = b[j];
    if (x < y) {
      i = searchesA ? lowerBound(a, y, i) : i + 1;
    } else if (x > y) {
      j = searchesB ? lowerBound(b, x, j) : j + 1;
    } else {
      // Parallel edges meet in every pairing.
      for (let k = j; k < b.length && b[k] === x; k++) {
        found.rows.push(row);
        found.vertices.push(x);
        found.firstEdges.push(left.edges[i]);
        found.secondEdges.push(right.edges[k]);
      }
      i++;
    }
  }
}

/** Backends cut runs in different places, and the order of rows must not show it. */
function sortFrom({ vertices, firstEdges, secondEdges }: Meetings, start: number): void {
  const meetings = vertices
    .slice(start)
    .map((vertex, i) => [vertex, firstEdges[start + i], secondEdges[start + i]]);
  meetings.sort((a, b) => a[0] - b[0] || a[1] - b[1] || a[2] - b[2]);
  meetings.forEach(
    (meeting, i) => ([vertices[start + i], firstEdges[start + i], secondEdges[start + i]] = meeting),
  );
}
