import { type Cursor, MAX_BATCH_SIZE, type NeighborBatch, type NeighborRun } from './contract.js';

/**
 * A cursor over adjacency that is already in memory. It copies nothing.
 * @param lists - For each vertex that was asked for, its runs in order, none longer than {@link MAX_BATCH_SIZE}.
 * @param labels - Gives only the runs that have one of these.
 */
export function runCursor(
  lists: readonly (readonly NeighborRun[])[],
  labels?: readonly string[],
): Cursor<NeighborBatch> {
  return new RunCursor(lists, labels);
}

class RunCursor implements Cursor<NeighborBatch> {
  readonly #lists: readonly (readonly NeighborRun[])[];
  readonly #labels: readonly string[] | undefined;
  #input = 0;
  #position = 0;

  constructor(lists: readonly (readonly NeighborRun[])[], labels: readonly string[] | undefined) {
    this.#lists = lists;
    this.#labels = labels;
  }

  next(): NeighborBatch | undefined {
    const lists = this.#lists;
    const labels = this.#labels;
    if (this.#input === lists.length) return undefined;
    const inputs: number[] = [];
    const runs: NeighborRun[] = [];
    let size = 0;
    for (let input = this.#input, position = this.#position; input < lists.length; input++, position = 0) {
      for (const list = lists[input]; position < list.length; position++) {
        const run = list[position];
        if (labels !== undefined && run.label !== labels[0] && !labels.includes(run.label)) continue;
        size += run.others.length;
        if (size > MAX_BATCH_SIZE) {
          this.#input = input;
          this.#position = position;
          return { inputs, runs };
        }
        inputs.push(input);
        runs.push(run);
      }
    }
    this.close();
    return size > 0 ? { inputs, runs } : undefined;
  }

  close(): void {
    this.#input = this.#lists.length;
  }
}
