import { MutationError } from '../../../../errors/errors.js';
import { VertexRef } from '../../../../values/references.js';
import { isolated } from '../../execution/children.js';
import type { TraversalCompiler } from '../../execution/compiler.js';
import type { Frame } from '../../execution/frame.js';
import type { TraversalRun } from '../../execution/traversal-run.js';
import { NOTHING, type Traverser } from '../../execution/traverser.js';
import { areEqual } from '../../items/comparison.js';
import { isElement, type Item } from '../../items/item.js';
import { describeItem } from '../../items/text.js';
import { idOf, itemArgument } from '../../tree/arguments.js';
import { Child, modulatorsOf, type Step } from '../../tree/step.js';

const RULE = 'must resolve to a Vertex or the ID of a Vertex present in the graph';

/** The id of the vertex that an item is, or whose id it is. */
export async function vertexIdOf(run: TraversalRun, item: Item): Promise<number | undefined> {
  const id = isElement(item) && !(item instanceof VertexRef) ? undefined : idOf(item);
  return id !== undefined && (await run.reader.view.vertexLabels([id]))[0] ? id : undefined;
}

type EndFinder = (traverser: Traverser, frame: Frame) => Promise<number>;

/** Finds one end of a new edge: what its `from()` or `to()` names, or else the traverser's own vertex. */
export function endFinder(step: Step, compiler: TraversalCompiler, side: 'from' | 'to'): EndFinder {
  const { run } = compiler;
  const subject = `The ${side}() end of addE()`;
  const vertexOf = async (item: Item): Promise<number> => {
    const id = await vertexIdOf(run, item);
    if (id === undefined)
      throw new MutationError('NOT_A_VERTEX', `${subject} ${RULE}, not to ${describeItem(item)}`);
    return id;
  };

  const given = modulatorsOf(step, side).at(-1)?.args[0];
  if (given === undefined) {
    return ({ item }) => {
      if (item !== NOTHING) return vertexOf(item);
      throw new MutationError('MISSING_EDGE_END', `addE() at the start of a traversal needs ${side}()`);
    };
  }
  if (typeof given === 'string') {
    return (traverser) => {
      const item = run.sideEffects.lookUp(traverser, given);
      if (item !== undefined) return vertexOf(item);
      throw new MutationError(
        'UNKNOWN_STEP_LABEL',
        `${subject} is ${JSON.stringify(given)}, but no step has that label`,
      );
    };
  }
  if (!(given instanceof Child)) {
    const item = itemArgument({ name: side }, given);
    return () => vertexOf(item);
  }
  const child = isolated(compiler, given.steps);
  return async (traverser, frame) => {
    const found: Item[] = [];
    await child([traverser.withBulk(1)], frame, (results) => {
      for (const { item } of results) if (found.length === 0 || !areEqual(item, found[0])) found.push(item);
      return found.length < 2;
    });
    if (found.length === 0)
      throw new MutationError('EMPTY_EDGE_END', `${subject} ${RULE}, but its traversal finds nothing`);
    if (found.length === 1) return vertexOf(found[0]);
    const examples = `${describeItem(found[0])} and ${describeItem(found[1])}`;
    throw new MutationError(
      'AMBIGUOUS_EDGE_END',
      `${subject} must be one vertex, but its traversal finds ${examples}`,
    );
  };
}
