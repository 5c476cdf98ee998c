import { eachBatch } from '../../../engine/execution/pipeline.js';
import { andThen } from '../../../runtime/maybe-promise.js';
import type { Direction } from '../../../storage/both-directions.js';
import type { EdgeEnds, NeighborBatch } from '../../../storage/contract.js';
import { EdgeRef, VertexRef } from '../../../values/references.js';
import type { Token } from '../builder/tokens.js';
import type { StepCompiler, TraversalCompiler } from '../execution/compiler.js';
import { readEnds, vertexIds } from '../execution/elements.js';
import { emitAny, type StepOperator } from '../execution/stage.js';
import type { Traverser, TraverserBatch } from '../execution/traverser.js';
import { invalidTraversal, namesArgument } from '../tree/arguments.js';
import { NO_ARGUMENTS, Param, token } from '../tree/signatures.js';
import type { Argument, Step, StepName } from '../tree/step.js';
import { Trait } from '../tree/traits.js';
import type { Lowering, StepDescriptor, StepTable } from './descriptor.js';

function edgeLabels(step: Step, args: readonly Argument[]): string[] | undefined {
  return args.length > 0 ? namesArgument(step, args) : undefined;
}

function expansion(direction: Direction, toEdges: boolean): StepDescriptor {
  function follow(
    batch: TraverserBatch,
    ids: readonly number[],
    { inputs, runs }: NeighborBatch,
  ): Traverser[] {
    const moved: Traverser[] = [];
    for (let r = 0; r < runs.length; r++) {
      const from = batch[inputs[r]];
      const { others, edges } = runs[r];
      // The store gives a self-loop once for both directions, and Gremlin once for each.
      const twice = direction === 'both' ? ids[inputs[r]] : -1;
      for (let i = 0; i < others.length; i++) {
        const next = from.to(toEdges ? new EdgeRef(edges[i]) : new VertexRef(others[i]));
        moved.push(next);
        if (others[i] === twice) moved.push(next);
      }
    }
    return moved;
  }
  const compile: StepCompiler = (step, { run }) => {
    const labels = edgeLabels(step, step.args);
    return (emit) => ({
      push(batch) {
        const ids = vertexIds(step.name, batch);
        return eachBatch(run, run.reader.neighbors(ids, direction, labels), (found) =>
          emit(follow(batch, ids, found)),
        );
      },
    });
  };
  const traits = Trait.expands | (toEdges ? Trait.readsEdges : Trait.readsVertices);
  return { signatures: [[Param.names]], traits, compile };
}

/** Stays where it is, with the bulk that following the edges would give. Its first argument is the direction. */
function degree(step: Step, { run }: TraversalCompiler): StepOperator {
  const direction = step.args[0] as Direction;
  const labels = edgeLabels(step, step.args.slice(1));
  return (emit) => ({
    push: (batch) =>
      andThen(run.reader.degrees(vertexIds(direction, batch), direction, labels), (degrees) => {
        const weighted = batch.map((traverser, i) => traverser.withBulk(traverser.bulk * degrees[i]));
        return emitAny(
          emit,
          weighted.filter(({ bulk }) => bulk > 0),
        );
      }),
  });
}

function toEnds(
  choose: (ends: EdgeEnds, traverser: Traverser) => readonly number[],
  traits = 0,
): StepDescriptor {
  const compile: StepCompiler =
    (step, { run }) =>
    (emit) => ({
      push: (batch) =>
        andThen(readEnds(run, step.name, batch), (edges) => {
          const moved: Traverser[] = [];
          edges.forEach((ends, i) => {
            for (const id of ends ? choose(ends, batch[i]) : []) moved.push(batch[i].to(new VertexRef(id)));
          });
          return emitAny(emit, moved);
        }),
    });
  return { signatures: NO_ARGUMENTS, traits: Trait.readsVertices | traits, compile };
}

function otherEnd({ source, target }: EdgeEnds, { history }: Traverser): number[] {
  for (let node = history; node; node = node.previous) {
    if (node.item instanceof VertexRef) return [node.item.id === source ? target : source];
  }
  throw invalidTraversal('otherV() needs an edge that was reached from a vertex');
}

const DIRECTION = token('Direction');

function byDirection(names: Readonly<Record<string, StepName>>): Lowering {
  return ([direction, ...labels], newStep) => [newStep(names[(direction as Token).name], labels)];
}

export const MOVE_STEPS = {
  out: expansion('out', false),
  in: expansion('in', false),
  both: expansion('both', false),
  outE: expansion('out', true),
  inE: expansion('in', true),
  bothE: expansion('both', true),
  outV: toEnds(({ source }) => [source]),
  inV: toEnds(({ target }) => [target]),
  bothV: toEnds(({ source, target }) => [source, target]),
  otherV: toEnds(otherEnd, Trait.needsPaths),
  to: { signatures: [[DIRECTION, Param.names]], lower: byDirection({ OUT: 'out', IN: 'in', BOTH: 'both' }) },
  toE: {
    signatures: [[DIRECTION, Param.names]],
    lower: byDirection({ OUT: 'outE', IN: 'inE', BOTH: 'bothE' }),
  },
  toV: { signatures: [[DIRECTION]], lower: byDirection({ OUT: 'outV', IN: 'inV', BOTH: 'bothV' }) },
  degree: { compile: degree },
} satisfies Partial<StepTable>;
