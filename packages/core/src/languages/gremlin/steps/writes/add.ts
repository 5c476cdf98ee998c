import { mapToRecord } from '../../../../values/property-record.js';
import { EdgeRef, VertexRef } from '../../../../values/references.js';
import { T } from '../../builder/tokens.js';
import { operand } from '../../execution/by.js';
import type { TraversalCompiler } from '../../execution/compiler.js';
import { DEFAULT_LABEL } from '../../execution/elements.js';
import type { Frame } from '../../execution/frame.js';
import { eachTraverser, mapping, type StepOperator } from '../../execution/stage.js';
import type { TraversalRun } from '../../execution/traversal-run.js';
import type { TraverserBatch } from '../../execution/traverser.js';
import type { Item } from '../../items/item.js';
import { invalidTraversal } from '../../tree/arguments.js';
import { either, Param } from '../../tree/signatures.js';
import { type Argument, hasChildren, modulatorsOf, type Step } from '../../tree/step.js';
import { Trait } from '../../tree/traits.js';
import type { StepTable } from '../descriptor.js';
import { Draft } from './draft.js';
import { endFinder } from './edge-ends.js';

type Drafter = (batch: TraverserBatch, frame: Frame) => Promise<Draft[]>;

/** Evaluates pairs of a key and a value for each traverser. */
export function drafter(
  step: Step,
  compiler: TraversalCompiler,
  pairs: readonly (readonly Argument[])[],
): Drafter {
  const evaluators = pairs.map((pair) => pair.map((given) => operand(step, compiler, given)));
  return async (batch, frame) => {
    const drafts = batch.map(() => new Draft());
    for (const [keysOf, valuesOf] of evaluators) {
      const keys = await keysOf(batch, frame);
      const values = await valuesOf(batch, frame);
      drafts.forEach((draft, i) => draft.set(required(step, keys[i]), required(step, values[i])));
    }
    return drafts;
  };
}

function required(step: Step, item: Item | undefined): Item {
  if (item !== undefined) return item;
  throw invalidTraversal(`A traversal that gives ${step.name}() a label, a key or a value has no result`);
}

function newElementDrafter(step: Step, compiler: TraversalCompiler): Drafter {
  const label = step.args.map((given) => [T.label, given]);
  return drafter(step, compiler, [...label, ...modulatorsOf(step, 'property').map(({ args }) => args)]);
}

/** A step with children writes for one traverser at a time, so that they see what was written before. */
export function sequentiallyIfNeeded(step: Step, run: TraversalRun, operator: StepOperator): StepOperator {
  if (!hasChildren(step)) return operator;
  return eachTraverser(run, (traverser, emit, frame) => operator(emit, frame).push([traverser]));
}

export async function addVertices(run: TraversalRun, drafts: readonly Draft[]): Promise<VertexRef[]> {
  const labels = drafts.map(({ label }) => [label ?? DEFAULT_LABEL]);
  const ids = await run.requireWriter().addVertices(
    labels,
    drafts.map(({ properties }) => mapToRecord(properties)),
  );
  return ids.map((id) => new VertexRef(id));
}

export async function addEdges(
  run: TraversalRun,
  drafts: readonly Draft[],
  sources: number[],
  targets: number[],
): Promise<EdgeRef[]> {
  const edges = { labels: drafts.map(({ label }) => label ?? 'edge'), sources, targets };
  const ids = await run.requireWriter().addEdges(
    edges,
    drafts.map(({ properties }) => mapToRecord(properties)),
  );
  return ids.map((id) => new EdgeRef(id));
}

function addV(step: Step, compiler: TraversalCompiler): StepOperator {
  const { run } = compiler;
  const draft = newElementDrafter(step, compiler);
  return sequentiallyIfNeeded(
    step,
    run,
    mapping(async (batch, frame) => addVertices(run, await draft(batch, frame))),
  );
}

function addE(step: Step, compiler: TraversalCompiler): StepOperator {
  const { run } = compiler;
  const draft = newElementDrafter(step, compiler);
  const sourceOf = endFinder(step, compiler, 'from');
  const targetOf = endFinder(step, compiler, 'to');
  const adding = mapping(async (batch, frame) => {
    const sources: number[] = [];
    const targets: number[] = [];
    for (const traverser of batch) {
      sources.push(await sourceOf(traverser, frame));
      targets.push(await targetOf(traverser, frame));
    }
    return addEdges(run, await draft(batch, frame), sources, targets);
  });
  return sequentiallyIfNeeded(step, run, adding);
}

const LABEL = either(Param.string, Param.traversal);

export const ADD_STEPS = {
  addV: {
    signatures: [[], [LABEL]],
    starts: true,
    modulators: { property: Infinity },
    traits: Trait.writes,
    compile: addV,
  },
  addE: {
    signatures: [[LABEL]],
    starts: true,
    modulators: { property: Infinity, from: Infinity, to: Infinity },
    traits: Trait.writes | Trait.readsNames,
    compile: addE,
  },
} satisfies Partial<StepTable>;
