// A step may take as long for a traverser as its item is large, and has no pause within a batch.
import { andThen } from '../../../runtime/maybe-promise.js';
import { weightOf } from '../items/weight.js';
import type { Step, StepName } from '../tree/step.js';
import { hasTrait, Trait } from '../tree/traits.js';
import { eachPosition, type StepOperator } from './stage.js';
import type { TraversalRun } from './traversal-run.js';

const HEAVY_BATCH = 2 ** 20;

const TAKES_ELEMENTS = Trait.expands | Trait.readsVertices | Trait.readsEdges | Trait.readsProperties;
const PASS_ITEMS_ON: ReadonlySet<StepName> = new Set(['as', 'count', 'has', 'range', 'unfold']);

/** Weighing takes time too, and is spared the common steps that neither go through an item nor put it in another. */
function ignoresSize(step: Step): boolean {
  if (step.name === 'select') return step.args.length === 1;
  return hasTrait(step, TAKES_ELEMENTS) || (PASS_ITEMS_ON.has(step.name) && !step.isLocal);
}

/** Hands a step large items one at a time, with pauses. */
export function paced(run: TraversalRun, step: Step, operator: StepOperator): StepOperator {
  if (ignoresSize(step)) return operator;
  return (emit, frame) => {
    const { push, end } = operator(emit, frame);
    return {
      push(batch) {
        let weight = 0;
        for (let i = 0; i < batch.length; i++) weight += weightOf(batch[i].item);
        if (weight < HEAVY_BATCH) return push(batch);
        return eachPosition(run, batch.length, (i) => {
          run.willCopy(weightOf(batch[i].item));
          return andThen(run.yield(), () => push([batch[i]]));
        });
      },
      end,
    };
  };
}
