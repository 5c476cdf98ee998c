// The edges of one vertex in one direction are a list of runs, in the contract's order. Lists and runs are
// never changed, so readers get them as they are, and a change to a supernode rewrites one run.
import { compareStrings, type NeighborRun, partitionPoint, type Runs } from '@edgewise/core/storage';

const MAX_RUN_LENGTH = 1024;

/** Joins a run with the changes that fall into it. */
export type Combine = (run: NeighborRun, changes: NeighborRun) => NeighborRun;

export function listOf(runs: Runs): readonly NeighborRun[] {
  return 'label' in runs ? [runs] : runs;
}

/** Applies changes, which have one label and are in order, to the runs in which they fall. */
export function applyChanges(runs: Runs, changes: NeighborRun, combine: Combine): Runs {
  const list = listOf(runs);
  const result = list.length === 0 ? cut(changes) : applyToList(list, changes, combine);
  return result.length === 1 ? result[0] : result;
}

function applyToList(
  runs: readonly NeighborRun[],
  changes: NeighborRun,
  combine: Combine,
): readonly NeighborRun[] {
  const { label } = changes;
  const first = partitionPoint(0, runs.length, (i) => compareStrings(runs[i].label, label) < 0);
  const end = partitionPoint(first, runs.length, (i) => runs[i].label === label);
  if (first === end) return runs.toSpliced(first, 0, ...cut(changes));

  // From the back, so that the positions of earlier runs stay as they are.
  let result = runs;
  for (let stop = changes.edges.length; stop > 0;) {
    const last = stop - 1;
    const at = partitionPoint(first + 1, end, (i) => compareAt(runs[i], 0, changes, last) <= 0) - 1;
    const start = at === first ? 0 : partitionPoint(0, stop, (i) => compareAt(changes, i, runs[at], 0) < 0);
    result = result.toSpliced(at, 1, ...cut(combine(runs[at], slice(changes, start, stop))));
    stop = start;
  }
  return result;
}

export function withEdges(run: NeighborRun, added: NeighborRun): NeighborRun {
  const length = run.edges.length + added.edges.length;
  const others = new Array<number>(length);
  const edges = new Array<number>(length);
  for (let i = 0, a = 0, b = 0; i < length; i++) {
    const takeOld = b === added.edges.length || (a < run.edges.length && compareAt(run, a, added, b) < 0);
    others[i] = takeOld ? run.others[a] : added.others[b];
    edges[i] = takeOld ? run.edges[a++] : added.edges[b++];
  }
  return { label: run.label, others, edges };
}

export function withoutEdges({ label, others, edges }: NeighborRun, removed: NeighborRun): NeighborRun {
  const gone = new Set(removed.edges);
  return {
    label,
    others: others.filter((_, i) => !gone.has(edges[i])),
    edges: edges.filter((edge) => !gone.has(edge)),
  };
}

function compareAt(left: NeighborRun, i: number, right: NeighborRun, j: number): number {
  return left.others[i] - right.others[j] || left.edges[i] - right.edges[j];
}

function slice(run: NeighborRun, start: number, end: number): NeighborRun {
  if (start === 0 && end >= run.edges.length) return run;
  return { label: run.label, others: run.others.slice(start, end), edges: run.edges.slice(start, end) };
}

/** Cuts into equal parts, so that each has room to grow. An empty run has none. */
function cut(run: NeighborRun): NeighborRun[] {
  const { length } = run.edges;
  if (length <= MAX_RUN_LENGTH) return length === 0 ? [] : [run];
  const size = Math.ceil(length / Math.ceil(length / MAX_RUN_LENGTH));
  const parts: NeighborRun[] = [];
  for (let start = 0; start < length; start += size) parts.push(slice(run, start, start + size));
  return parts;
}
