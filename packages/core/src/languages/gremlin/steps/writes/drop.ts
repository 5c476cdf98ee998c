import { loadEdges, loadVertices } from '../../../../kernel/load-elements.js';
import type { StepPosition, TraversalCompiler } from '../../execution/compiler.js';
import { kindOf, wrongInput } from '../../execution/elements.js';
import { collectingBarrier, type StepOperator } from '../../execution/stage.js';
import type { TraversalRun } from '../../execution/traversal-run.js';
import type { TraverserBatch } from '../../execution/traverser.js';
import { isElement, Property } from '../../items/item.js';
import { NO_ARGUMENTS } from '../../tree/signatures.js';
import type { Step } from '../../tree/step.js';
import { Trait } from '../../tree/traits.js';
import type { StepTable } from '../descriptor.js';
import { update } from './update.js';

async function remember(
  run: TraversalRun,
  vertices: readonly number[],
  edges: readonly number[],
): Promise<void> {
  const dropped = (run.dropped ??= { vertex: new Map(), edge: new Map() });
  for (const vertex of await loadVertices(run.reader, vertices, run.integers))
    if (vertex) dropped.vertex.set(vertex.id, vertex);
  for (const edge of await loadEdges(run.reader, edges, run.integers))
    if (edge) dropped.edge.set(edge.id, edge);
}

function drop(_: Step, { run }: TraversalCompiler, { isFinal }: StepPosition): StepOperator {
  async function push(batch: TraverserBatch): Promise<boolean> {
    const ids = { vertex: [] as number[], edge: [] as number[] };
    const properties: Property[] = [];
    for (const { item } of batch) {
      if (isElement(item)) ids[kindOf(item)].push(item.id);
      else if (item instanceof Property) properties.push(item);
      else throw wrongInput('drop', 'vertices, edges and properties', item);
    }
    await update(
      run,
      properties.map(({ element }) => element),
      properties.map(({ key }) => new Map([[key, null]])),
    );
    if (!isFinal) await remember(run, ids.vertex, ids.edge);
    await run.requireWriter().removeEdges(ids.edge);
    await run.requireWriter().removeVertices(ids.vertex);
    return true;
  }
  if (!isFinal) return () => ({ push });
  // Nothing goes until all is found, so that what is found does not depend on what has gone.
  return collectingBarrier(run, async (all) => {
    await push(all);
    return [];
  });
}

export const DROP_STEPS = {
  drop: { signatures: NO_ARGUMENTS, traits: Trait.writes, compile: drop },
} satisfies Partial<StepTable>;
