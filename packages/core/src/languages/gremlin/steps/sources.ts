import { eachBatch } from '../../../engine/execution/pipeline.js';
import { seekIndex } from '../../../kernel/indexes/seek.js';
import { andThen, type MaybePromise } from '../../../runtime/maybe-promise.js';
import type { ElementKind } from '../../../storage/contract.js';
import { EdgeRef, VertexRef } from '../../../values/references.js';
import type { StepPosition, TraversalCompiler } from '../execution/compiler.js';
import { eachPosition, emitAny, inParts, type StepOperator } from '../execution/stage.js';
import type { TraversalRun } from '../execution/traversal-run.js';
import { NOTHING } from '../execution/traverser.js';
import type { Element } from '../items/item.js';
import { idOf, itemArgument, spreadArgument } from '../tree/arguments.js';
import { Param, rest } from '../tree/signatures.js';
import type { ElementSource, Step } from '../tree/step.js';
import { Trait } from '../tree/traits.js';
import type { StartDescriptor, StepTable } from './descriptor.js';

type Take = (ids: readonly number[]) => MaybePromise<boolean>;

export function elementOf(kind: ElementKind, id: number): Element {
  return kind === 'vertex' ? new VertexRef(id) : new EdgeRef(id);
}

/** Hands over the ids that a source finds, ascending. */
function find(
  run: TraversalRun,
  kind: ElementKind,
  source: ElementSource | undefined,
  take: Take,
): MaybePromise<boolean> {
  const { reader } = run;
  if (!source) return eachBatch(run, reader.scan(kind), take);
  if (source.kind === 'labels') {
    const labels = new Set(source.labels.flatMap((label) => reader.catalog.family(kind, label)));
    return eachBatch(run, reader.scanAny(kind, labels), take);
  }
  const { index, lookups } = source;
  const cursor = seekIndex(reader, index, lookups);
  if (lookups.length === 1 && lookups[0].equal.length === index.keys.length) {
    return eachBatch(run, cursor, ({ ids }) => take(ids));
  }
  const found = new Set<number>();
  const seeking = eachBatch(run, cursor, ({ ids }) => {
    for (const id of ids) found.add(id);
    return true;
  });
  return seeking.then(() => take([...found].sort((a, b) => a - b)));
}

function elements(kind: ElementKind, step: Step, { run }: TraversalCompiler): StepOperator {
  const given =
    step.args.length > 0 ? spreadArgument(step, step.args).flatMap((item) => idOf(item) ?? []) : undefined;
  const each = (take: Take): MaybePromise<boolean> =>
    given
      ? andThen(run.reader.labels(kind, given), (labels) => take(given.filter((_, i) => labels[i])))
      : find(run, kind, step.source, take);
  return (emit) => ({
    push: (batch) =>
      eachPosition(run, batch.length, (i) =>
        each((ids) => inParts(run, ids, (part) => emit(part.map((id) => batch[i].to(elementOf(kind, id)))))),
      ),
  });
}

/** Its values come first, except at the start of a child, whose own traverser does. */
function inject(step: Step, { run }: TraversalCompiler, { isFirst }: StepPosition): StepOperator {
  const items = step.args.map((argument) => itemArgument(step, argument));
  return (emit) => {
    let isDone = false;
    const injectOnce = (): MaybePromise<boolean> => {
      if (isDone) return true;
      isDone = true;
      return inParts(run, items, (part) => emit(part.map((item) => run.start(item))));
    };
    return {
      push: (batch) =>
        andThen(
          isFirst || injectOnce(),
          (more) =>
            more &&
            emitAny(
              emit,
              batch.filter(({ item }) => item !== NOTHING),
            ),
        ),
      end: injectOnce,
    };
  };
}

/** Its arguments are the kind of element, and a label if there is one. */
function storedCount({ args }: Step, { run }: TraversalCompiler): StepOperator {
  const [kind, label] = args as [ElementKind, string?];
  return (emit) => ({
    push: () => andThen(run.reader.count(kind, label), (count) => emit([run.start(count)])),
  });
}

function scan(kind: ElementKind, reads: number): StartDescriptor {
  return {
    signatures: [[rest(Param.value)]],
    starts: true,
    traits: reads | Trait.unbatchable | Trait.seesBatchSize,
    compile: (step, compiler) => elements(kind, step, compiler),
  };
}

export const SOURCE_STEPS = {
  V: scan('vertex', Trait.readsVertices),
  E: scan('edge', Trait.readsEdges),
  inject: { signatures: [[rest(Param.value)]], starts: true, traits: Trait.stateful, compile: inject },
  storedCount: { traits: Trait.stateful, compile: storedCount },
} satisfies Partial<StepTable>;
