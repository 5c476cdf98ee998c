import { type EdgewiseError, MutationError } from '@edgewise/core';
import { type GraphWriter, type NewEdges, showValue } from '@edgewise/core/internal';
import { type ElementKind, MAX_BATCH_SIZE } from '@edgewise/core/storage';
import { NONE, SEVERAL } from '../import/id-map.js';
import { AMBIGUOUS_EDGE, upsertEdges } from '../import/upsert-edges.js';
import type { CallerKeys } from './caller-keys.js';
import { inRuns, type Operation, type OperationKind } from './operations.js';
import { upsertVertices } from './upsert-vertices.js';

export interface ApplyContext {
  readonly writer: GraphWriter;
  readonly keys: Readonly<Record<ElementKind, CallerKeys>>;
  /** Collects the error of a call that has done nothing, or throws it. */
  readonly reject: (operation: Operation, error: EdgewiseError) => void;
}

type Appliers = {
  readonly [Kind in OperationKind]: (context: ApplyContext, run: readonly Operation<Kind>[]) => Promise<void>;
};

const APPLIERS: Appliers = {
  async addVertex(context, run) {
    const good = withNewIds(context, 'vertex', run);
    await context.writer.addVertices(
      good.map(({ labels }) => labels),
      good.map(({ record }) => record),
    );
  },
  async upsertVertex({ writer, keys, reject }, run) {
    (await upsertVertices(writer, run)).forEach((id, i) => {
      const { key, label, match } = run[i];
      if (id !== SEVERAL) return keys.vertex.bind(key, id);
      const message = `An upsert must match at most once, but several vertices have the label ${label} and ${showValue(match)}`;
      reject(run[i], new MutationError('AMBIGUOUS_MATCH', message));
    });
  },
  async addEdge(context, run) {
    const good = withNewIds(context, 'edge', withEnds(context, run));
    await context.writer.addEdges(
      edgesOf(context, good),
      good.map(({ record }) => record),
    );
  },
  async upsertEdge(context, run) {
    const good = withEnds(context, run);
    const changes = good.map((upsert) => upsert.changes);
    (await upsertEdges(context.writer, edgesOf(context, good), changes)).forEach((id, i) => {
      if (id === SEVERAL) context.reject(good[i], new MutationError('AMBIGUOUS_MATCH', AMBIGUOUS_EDGE));
      else context.keys.edge.bind(good[i].key, id);
    });
  },
  updateVertex: (context, run) => update(context, 'vertex', run),
  updateEdge: (context, run) => update(context, 'edge', run),
  removeVertex: (context, run) => context.writer.removeVertices(release(context, 'vertex', run)),
  removeEdge: (context, run) => context.writer.removeEdges(release(context, 'edge', run)),
};

export async function applyAll(context: ApplyContext, operations: readonly Operation[]): Promise<void> {
  for (const run of inRuns(operations, MAX_BATCH_SIZE)) await applyRun(context, run[0].kind, run);
}

function applyRun<Kind extends OperationKind>(
  context: ApplyContext,
  kind: Kind,
  run: readonly Operation<Kind>[],
): Promise<void> {
  return APPLIERS[kind](context, run);
}

/** The operations of which `errorOf` finds no fault. */
function accepted<O extends Operation>(
  { reject }: ApplyContext,
  run: readonly O[],
  errorOf: (operation: O) => EdgewiseError | undefined,
): O[] {
  return run.filter((operation) => {
    const error = errorOf(operation);
    if (error) reject(operation, error);
    return !error;
  });
}

/** Binds the keys to the ids that the writer gives out next. */
function withNewIds<O extends Operation<'addVertex' | 'addEdge'>>(
  context: ApplyContext,
  kind: ElementKind,
  run: readonly O[],
): O[] {
  const keys = context.keys[kind];
  let next = kind === 'vertex' ? context.writer.header.nextVertexId : context.writer.header.nextEdgeId;
  return accepted(context, run, ({ key }) => {
    const error = keys.ifTaken(key);
    if (!error) keys.bind(key, next++);
    return error;
  });
}

function withEnds<O extends Operation<'addEdge' | 'upsertEdge'>>(
  context: ApplyContext,
  run: readonly O[],
): O[] {
  const { vertex } = context.keys;
  return accepted(context, run, ({ source, target }) => vertex.ifUnknown(source) ?? vertex.ifUnknown(target));
}

function edgesOf({ keys }: ApplyContext, run: readonly Operation<'addEdge' | 'upsertEdge'>[]): NewEdges {
  return {
    labels: run.map(({ label }) => label),
    sources: run.map(({ source }) => keys.vertex.find(source)),
    targets: run.map(({ target }) => keys.vertex.find(target)),
  };
}

async function update(
  context: ApplyContext,
  kind: ElementKind,
  run: readonly Operation<'updateVertex' | 'updateEdge'>[],
): Promise<void> {
  const keys = context.keys[kind];
  const good = accepted(context, run, ({ target }) => keys.ifUnknown(target));
  await context.writer.updateProperties(
    kind,
    good.map(({ target }) => keys.find(target)),
    good.map(({ changes }) => changes),
  );
}

/** The ids that are to be removed. Their keys are free again. */
function release(
  context: ApplyContext,
  kind: ElementKind,
  run: readonly Operation<'removeVertex' | 'removeEdge'>[],
): number[] {
  const keys = context.keys[kind];
  const ids: number[] = [];
  accepted(context, run, ({ target }) => {
    const error = keys.ifUnknown(target);
    if (!error) ids.push(keys.find(target));
    if (!error && typeof target !== 'object') keys.bind(target, NONE);
    return error;
  });
  return ids;
}
