import { type Cursor, MAX_BATCH_SIZE, type NeighborBatch, type NeighborRun } from './contract.js';

/** The runs of one vertex, in order. Most vertices have one, and it is quicker to reach without a list around it. */
export type Runs = NeighborRun | readonly NeighborRun[];

/**
 * A cursor over adjacency that is already in memory. It copies nothing.
 * @param lists - For each vertex that was asked for, its runs in order, none longer than {@link MAX_BATCH_SIZE}.
 * @param labels - Gives only the runs that have one of these.
 */
export function runCursor(lists: readonly Runs[], labels?: readonly string[]): Cursor<NeighborBatch> {
  return new RunCursor(lists, labels);
}

/** Room for this many runs is made at once, which is quicker than growing. */
const EXPECTED_RUNS = 1024;

class RunCursor implements Cursor<NeighborBatch> {
  readonly #lists: readonly Runs[];
  readonly #labels: readonly string[] | undefined;
  #input = 0;
  #position = 0;

  constructor(lists: readonly Runs[], labels: readonly string[] | undefined) {
    this.#lists = lists;
    this.#labels = labels;
  }

  next(): NeighborBatch | undefined {
    const lists = this.#lists;
    const labels = this.#labels;
    if (this.#input === lists.length) return undefined;
    const inputs = new Array<number>(Math.min(lists.length - this.#input, EXPECTED_RUNS));
    const runs = new Array<NeighborRun>(inputs.length);
    let input = this.#input;
    let position = this.#position;
    let count = 0;
    let size = 0;
    filling: for (; input < lists.length; input++, position = 0) {
      const list = lists[input];
      const isList = Array.isArray(list);
      for (const end = isList ? list.length : 1; position < end; position++) {
        const run = (isList ? list[position] : list) as NeighborRun;
        if (labels !== undefined && run.label !== labels[0]) {
          // Runs are in the order of their labels, so after those of the one that is wanted, none is.
          if (labels.length === 1 && count > 0 && inputs[count - 1] === input) break;
          if (labels.length === 1 || !labels.includes(run.label)) continue;
        }
        size += run.others.length;
        if (size > MAX_BATCH_SIZE) break filling;
        inputs[count] = input;
        runs[count++] = run;
      }
    }
    this.#input = input;
    this.#position = position;
    if (count < runs.length) inputs.length = runs.length = count;
    return count > 0 ? { inputs, runs } : undefined;
  }

  close(): void {
    this.#input = this.#lists.length;
  }
}
