import { andThen } from '../../../runtime/maybe-promise.js';
import type { GroupKey } from '../../../values/equality.js';
import { VertexRef } from '../../../values/references.js';
import { ByRing, combineColumns, onlyBy } from '../execution/by.js';
import type { TraversalCompiler } from '../execution/compiler.js';
import { emitAny, type Evaluator, mappingItems, type StepOperator } from '../execution/stage.js';
import type { Traverser } from '../execution/traverser.js';
import { type Item, ItemSet, keyOf, membersOf } from '../items/item.js';
import { namesArgument } from '../tree/arguments.js';
import { Param } from '../tree/signatures.js';
import type { Step } from '../tree/step.js';
import { Trait } from '../tree/traits.js';
import type { StepTable } from './descriptor.js';

const BYTES_PER_KEY = 48;

function dedupKeys(step: Step, compiler: TraversalCompiler): Evaluator {
  const labels = namesArgument(step, step.args);
  if (labels.length === 0) return onlyBy(compiler, step);
  const ring = new ByRing(compiler, step);
  return (batch, frame) => {
    const columns = labels.map((label) =>
      batch.map((traverser) => compiler.run.sideEffects.lookUp(traverser, label)),
    );
    return andThen(ring.apply(batch, columns, frame), (found) => combineColumns(batch, found, (row) => row));
  };
}

class Seen {
  readonly #vertices = new Set<number>();
  readonly #others = new Set<GroupKey>();

  /** Tells whether the item is new. */
  add(item: Item): boolean {
    const keys: Set<GroupKey> = item instanceof VertexRef ? this.#vertices : this.#others;
    const { size } = keys;
    return keys.add(item instanceof VertexRef ? item.id : keyOf(item)).size > size;
  }
}

function dedup(step: Step, compiler: TraversalCompiler): StepOperator {
  if (step.isLocal) {
    return mappingItems((item) => {
      const members = membersOf(item);
      return members ? new ItemSet(members) : item;
    });
  }
  const keysOf = dedupKeys(step, compiler);
  return (emit, frame) => {
    const seen = frame.stateOf(step, () => new Seen());
    return {
      push: (batch) =>
        andThen(keysOf(batch, frame), (keys) => {
          const fresh: Traverser[] = [];
          for (let i = 0; i < batch.length; i++) {
            const key = keys[i];
            if (key !== undefined && seen.add(key)) fresh.push(batch[i].withBulk(1));
          }
          frame.reserve(compiler.run, BYTES_PER_KEY * fresh.length);
          return emitAny(emit, fresh);
        }),
    };
  };
}

export const DEDUP_STEPS = {
  dedup: {
    signatures: [[Param.names]],
    takesScope: true,
    modulators: { by: 1 },
    traits: Trait.stateful | Trait.ignoresBulking,
    traitsWithArguments: Trait.readsNames,
    compile: dedup,
  },
} satisfies Partial<StepTable>;
