import type { ValueList } from '../../../values/value.js';
import type { Batch } from '../../execution/batch.js';
import { eachRow, emitInParts } from '../../execution/pipeline.js';
import { RowBuffer } from '../../execution/row-buffer.js';
import { rowsWhere } from '../../expressions/columns.js';
import type { OperatorFactory } from '../operator.js';
import { depthLimitOf } from './repeat.js';

/** Finds the shortest matches of any pattern between two bound vertices. Its time can be exponential. */
export const deepen: OperatorFactory<'deepen'> = ({ plan, links, all }, compiler, isLive) => {
  const repeats = links.filter((link) => link.kind === 'repeat');
  const pipeline = compiler.pipeline(
    plan,
    (variable) => isLive(variable) || repeats.some((link) => link.variable === variable),
  );
  const least = Math.max(0, ...repeats.map(({ min }) => min));

  /** How many edges the repeats of each row have walked. */
  const lengthsOf = (matches: Batch): number[] => {
    const lists = repeats.map(({ variable }) => matches.column(variable) as readonly ValueList[]);
    return Array.from({ length: matches.size }, (_, row) =>
      lists.reduce((sum, list) => sum + list[row].length, 0),
    );
  };

  return (run, emit) => {
    const depthLimits = repeats.map((link) => depthLimitOf(run, link));

    async function search(argument: Batch): Promise<boolean> {
      for (let repetitions = least; ; repetitions++) {
        for (const depthLimit of depthLimits) Object.assign(depthLimit, { repetitions, wasReached: false });
        let shortest = Infinity;
        let best = new RowBuffer(run, isLive);
        await pipeline.run(run, argument.repeat(0), (matches) => {
          const lengths = lengthsOf(matches);
          const length = Math.min(...lengths);
          if (length > shortest || (length === shortest && !all)) return true;
          if (length < shortest) {
            best.release();
            [shortest, best] = [length, new RowBuffer(run, isLive)];
          }
          return best.add(
            matches.select(rowsWhere(lengths, (other) => other === length).slice(0, all ? undefined : 1)),
          );
        });

        // A match that has not been seen has a repeat with more repetitions, and so more edges than that. No
        // shortest match goes on for more repetitions than there are edges.
        const isExhausted =
          !depthLimits.some(({ wasReached }) => wasReached) ||
          repetitions > least + run.reader.header.edgeCount;
        const more =
          shortest <= repetitions || isExhausted ? await emitInParts(run, best.all(), emit) : undefined;
        best.release();
        if (more !== undefined) return more;
      }
    }
    return { push: (batch) => eachRow(run, batch, (row) => search(batch.repeat(row))) };
  };
};
