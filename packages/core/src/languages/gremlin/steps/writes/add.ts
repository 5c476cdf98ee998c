import { loadEdges, loadVertices } from '../../../../kernel/load-elements.js';
import { mapToRecord } from '../../../../values/property-record.js';
import { EdgeRef, VertexRef } from '../../../../values/references.js';
import type { ValueMap } from '../../../../values/value.js';
import { T } from '../../builder/tokens.js';
import type { Compiler, Position, StepTable } from '../../execution/compiler.js';
import { DEFAULT_LABEL, kindOf, wrongInput } from '../../execution/elements.js';
import type { Frame } from '../../execution/frame.js';
import { eachTraverser, gathering, mapping, type StepOperator, passing } from '../../execution/stage.js';
import type { TraversalRun } from '../../execution/traversal-run.js';
import type { Batch } from '../../execution/traverser.js';
import { type Element, isElement, type Item, Property } from '../../items/item.js';
import { invalidTraversal } from '../../tree/arguments.js';
import { type Argument, hasChildren, modulatorsOf, type Step } from '../../tree/step.js';
import { operand } from '../projections.js';
import { Draft } from './draft.js';
import { endFinder } from './edge-ends.js';

type Drafter = (batch: Batch, frame: Frame) => Promise<Draft[]>;

/** Evaluates pairs of a key and a value for each traverser. */
function drafter(step: Step, compiler: Compiler, pairs: readonly (readonly Argument[])[]): Drafter {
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

function newElementDrafter(step: Step, compiler: Compiler): Drafter {
  const label = step.args.map((given) => [T.label, given]);
  return drafter(step, compiler, [...label, ...modulatorsOf(step, 'property').map(({ args }) => args)]);
}

/** A step with children writes for one traverser at a time, so that they see what was written before. */
function sequentiallyIfNeeded(step: Step, run: TraversalRun, operator: StepOperator): StepOperator {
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

function addV(step: Step, compiler: Compiler): StepOperator {
  const { run } = compiler;
  const draft = newElementDrafter(step, compiler);
  return sequentiallyIfNeeded(
    step,
    run,
    mapping(async (batch, frame) => addVertices(run, await draft(batch, frame))),
  );
}

function addE(step: Step, compiler: Compiler): StepOperator {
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

export async function update(
  run: TraversalRun,
  elements: readonly Element[],
  changes: readonly ValueMap[],
): Promise<void> {
  for (const kind of ['vertex', 'edge'] as const) {
    const isOfKind = (_: unknown, i: number): boolean => kindOf(elements[i]) === kind;
    const ids = elements.filter(isOfKind).map(({ id }) => id);
    if (ids.length > 0) await run.requireWriter().updateProperties(kind, ids, changes.filter(isOfKind));
  }
}

function property(step: Step, compiler: Compiler): StepOperator {
  const draft = drafter(step, compiler, [step.args]);
  const setting = passing(async (batch, frame) => {
    const elements = batch.map(({ item }) => {
      if (isElement(item)) return item;
      throw wrongInput('property', 'vertices and edges', item);
    });
    await update(
      compiler.run,
      elements,
      (await draft(batch, frame)).map((one) => one.changes()),
    );
  });
  return sequentiallyIfNeeded(step, compiler.run, setting);
}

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

function drop(_: Step, { run }: Compiler, { isFinal }: Position): StepOperator {
  async function push(batch: Batch): Promise<boolean> {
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
  return gathering(run, async (all) => {
    await push(all);
    return [];
  });
}

export const WRITE_STEPS = { addV, addE, property, drop } satisfies Partial<StepTable>;
