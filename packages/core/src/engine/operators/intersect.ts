import { readRunLists, type RunLists } from '../../kernel/adjacency.js';
import { lowerBound } from '../../runtime/binary-search.js';
import type { NeighborRun } from '../../storage/contract.js';
import { type Batch, BATCH_SIZE } from '../execution/batch.js';
import { emitInParts } from '../execution/pipeline.js';
import type { Run } from '../execution/run.js';
import type { Leg } from '../planner/operation.js';
import { repeatsIn, IntersectionPrefilter } from './intersection-prefilter.js';
import type { OperatorFactory } from './operator.js';

/** When one run is this many times longer than the other, it is searched rather than walked. */
const LOPSIDED = 16;

/** The vertices that both legs reach, as columns. */
interface Matches {
  readonly rows: number[];
  readonly vertices: number[];
  readonly firstEdges: number[];
  readonly secondEdges: number[];
}

const noMatches = (): Matches => ({ rows: [], vertices: [], firstEdges: [], secondEdges: [] });

export const intersect: OperatorFactory<'intersect'> =
  ({ legs, to }) =>
  (run, emit) => {
    const [first, second] = legs;
    const flush = async (batch: Batch, found: Matches): Promise<boolean> => {
      const output = batch.select(found.rows).set(to, found.vertices);
      output.set(first.link.variable, found.firstEdges).set(second.link.variable, found.secondEdges);
      const more = await emitInParts(run, output, emit);
      await run.pause();
      return more;
    };
    return {
      async push(input) {
        const batch = await run
          .noteUntilWrite(legs, () => new IntersectionPrefilter(legs))
          .filter(run, input);
        for (let start = 0; start < batch.size;) {
          const left = await read(run, batch, first, start, batch.size);
          const right = await read(run, batch, second, start, start + left.size);
          for (let done = 0; done < right.size;) {
            const found = noMatches();
            done = matchUntilFull(left, right, done, start, found);
            if (!(await flush(batch, found))) return false;
          }
          start += right.size;
        }
        await run.pause();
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
function matchUntilFull(
  left: RunLists,
  right: RunLists,
  i: number,
  firstRow: number,
  found: Matches,
): number {
  const marksLeft = repeatsIn(left.runs) > repeatsIn(right.runs);
  for (; i < right.size && found.rows.length < BATCH_SIZE; i++) {
    const before = found.rows.length;
    let pairs = 0;
    for (let a = left.starts[i]; a < left.starts[i + 1]; a++) {
      for (let b = right.starts[i]; b < right.starts[i + 1]; b++, pairs++)
        match(left.runs[a], right.runs[b], firstRow + i, found, marksLeft);
    }
    if (pairs > 1 && found.rows.length > before + 1) sortFrom(found, before);
  }
  return i;
}

/**
 * For each id of the marked run, `marks` has its stamp at the id's low bits. Probing that has none of the
 * unpredictable branches of a merge, and a run that comes again for the next row stays marked.
 */
const marks = new Int32Array(4096);
const MASK = marks.length - 1;
let stamp = 0;
let marked: readonly number[] | undefined;

function mark(ids: readonly number[]): void {
  if (++stamp === 2 ** 30) {
    marks.fill(0);
    stamp = 1;
  }
  for (let i = 0; i < ids.length; i++) marks[ids[i] & MASK] = stamp;
  marked = ids;
}

/** Adds the matches of two runs, in the order of vertex, first edge and second edge. */
function match(left: NeighborRun, right: NeighborRun, row: number, found: Matches, marksLeft: boolean): void {
  const a = left.others;
  const b = right.others;
  if (a[0] > b[b.length - 1] || b[0] > a[a.length - 1]) return;
  const isLopsided = a.length > LOPSIDED * b.length || b.length > LOPSIDED * a.length;
  const probesLeft = isLopsided ? a.length < b.length : !marksLeft;
  const probes = probesLeft ? a : b;
  const others = probesLeft ? b : a;
  if (!isLopsided && marked !== others) mark(others);
  const isMarked = marked === others;
  const wanted = stamp;

  for (let i = 0; i < probes.length; i++) {
    const vertex = probes[i];
    if ((isMarked && marks[vertex & MASK] !== wanted) || (i > 0 && probes[i - 1] === vertex)) continue;
    const at = lowerBound(others, vertex);
    if (at < others.length && others[at] === vertex)
      pair(left, probesLeft ? i : at, right, probesLeft ? at : i, row, found);
  }
}

/** Parallel edges meet in every pairing. */
function pair(
  left: NeighborRun,
  first: number,
  right: NeighborRun,
  second: number,
  row: number,
  found: Matches,
): void {
  const vertex = left.others[first];
  for (let i = first; i < left.others.length && left.others[i] === vertex; i++) {
    for (let j = second; j < right.others.length && right.others[j] === vertex; j++) {
      found.rows.push(row);
      found.vertices.push(vertex);
      found.firstEdges.push(left.edges[i]);
      found.secondEdges.push(right.edges[j]);
    }
  }
}

/** Backends cut runs in different places, and the order of rows must not show it. */
function sortFrom({ vertices, firstEdges, secondEdges }: Matches, start: number): void {
  const matches = vertices
    .slice(start)
    .map((vertex, i) => [vertex, firstEdges[start + i], secondEdges[start + i]]);
  matches.sort((a, b) => a[0] - b[0] || a[1] - b[1] || a[2] - b[2]);
  matches.forEach(
    (matching, i) => ([vertices[start + i], firstEdges[start + i], secondEdges[start + i]] = matching),
  );
}
