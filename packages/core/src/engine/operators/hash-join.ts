import { Batch, BATCH_SIZE, pick } from '../execution/batch.js';
import { BYTES_PER_GROUP, Grouper } from '../execution/grouper.js';
import { RowBuffer } from '../execution/row-buffer.js';
import { MemoryReservation, type Run } from '../execution/run.js';
import { evaluateAll } from '../expressions/columns.js';
import type { Variable } from '../ir/expression.js';
import { variablesIn } from '../ir/visit.js';
import type { OperatorFactory } from './operator.js';

interface Table {
  readonly rows: Batch;
  readonly variables: readonly Variable[];
  readonly grouper: Grouper;
  /** The rows of each group. */
  readonly members: readonly (readonly number[] | undefined)[];
  release(): void;
}

export const hashJoin: OperatorFactory<'hashJoin'> = (operation, compiler, isLive) => {
  const inKeys = variablesIn(operation.keys);
  const pipeline = compiler.pipeline(operation.build, (variable) => inKeys.has(variable) || isLive(variable));
  const buildKeys = operation.keys.map((key) => compiler.expression(key.build));
  const probeKeys = operation.keys.map((key) => compiler.expression(key.probe));

  async function build(run: Run): Promise<Table> {
    const buffer = new RowBuffer(run, isLive);
    const memory = new MemoryReservation(run);
    const grouper = new Grouper(run);
    const members: number[][] = [];
    await pipeline.run(run, new Batch(1), async (batch) => {
      const keys = await evaluateAll(buildKeys, batch, run);
      grouper.groups(keys, batch.size).forEach((group, row) => {
        members[group] ??= [];
        // Null equals nothing, and many rows may have it.
        if (keys.every((key) => key[row] !== null)) members[group].push(buffer.size + row);
      });
      memory.add(BYTES_PER_GROUP * batch.size);
      return buffer.add(batch);
    });
    const rows = buffer.all();
    const release = (): void => {
      buffer.release();
      memory.release();
    };
    return { rows, variables: [...rows.variables()].filter(isLive), grouper, members, release };
  }

  return (run, emit) => {
    let own: Table | undefined;
    // Where nothing is written, all passes of a subquery can share one table.
    const tableOf = async (): Promise<Table> =>
      run.writer ? (own ??= await build(run)) : await run.note(operation, () => build(run));

    const flush = async (
      batch: Batch,
      table: Table,
      rows: number[],
      partners: number[],
    ): Promise<boolean> => {
      const output = batch.select(rows);
      for (const variable of table.variables)
        output.set(variable, pick(table.rows.column(variable), partners));
      const more = await emit(output);
      await run.pause();
      return more;
    };

    return {
      async push(batch) {
        const table = await tableOf();
        if (table.rows.size === 0) return true;
        const groups = table.grouper.groups(await evaluateAll(probeKeys, batch, run), batch.size, true);
        let [rows, partners]: number[][] = [[], []];
        for (let row = 0; row < batch.size; row++) {
          if (groups[row] < 0) continue;
          for (const partner of table.members[groups[row]] ?? []) {
            rows.push(row);
            if (partners.push(partner) < BATCH_SIZE) continue;
            if (!(await flush(batch, table, rows, partners))) return false;
            [rows, partners] = [[], []];
          }
        }
        return rows.length === 0 || flush(batch, table, rows, partners);
      },
      end: () => own?.release(),
    };
  };
};
