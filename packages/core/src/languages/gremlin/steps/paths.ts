import { andThen, type MaybePromise } from '../../../runtime/maybe-promise.js';
import { ByRing } from '../execution/by.js';
import type { StepCompiler, TraversalCompiler } from '../execution/compiler.js';
import type { Frame } from '../execution/frame.js';
import { filtering, mapping } from '../execution/stage.js';
import type { TraverserBatch } from '../execution/traverser.js';
import { areEqual } from '../items/comparison.js';
import { type Item, type ItemList, ItemPath, ItemSet } from '../items/item.js';
import { invalidTraversal, stringArgument } from '../tree/arguments.js';
import { NO_ARGUMENTS } from '../tree/signatures.js';
import { modulatorsOf, type Step } from '../tree/step.js';
import { Trait } from '../tree/traits.js';
import type { StepDescriptor, StepTable } from './descriptor.js';

/** In a path up to this long, comparing all pairs is quicker than making keys. */
const SHORT_PATH = 12;

type PathReader = (batch: TraverserBatch, frame: Frame) => MaybePromise<(ItemPath | undefined)[]>;

function cut(path: ItemPath, from: string | undefined, to: string | undefined): ItemPath {
  if (from === undefined && to === undefined) return path;
  const positionOf = (label: string): number => {
    const position = path.labels.findLastIndex((labels) => labels.includes(label));
    if (position < 0) throw invalidTraversal(`The path has no step with the label ${JSON.stringify(label)}`);
    return position;
  };
  const start = from === undefined ? 0 : positionOf(from);
  const end = to === undefined ? path.objects.length : positionOf(to) + 1;
  return new ItemPath(path.objects.slice(start, end), path.labels.slice(start, end));
}

/** @param gaps - What to do where a `by()` finds nothing: give no path, or leave that object out. */
export function pathReader(step: Step, compiler: TraversalCompiler, gaps: 'drop' | 'skip'): PathReader {
  const [from, to] = (['from', 'to'] as const).map((name) => {
    const modulator = modulatorsOf(step, name).at(-1);
    return modulator && stringArgument(modulator, modulator.args[0]);
  });
  const read = (batch: TraverserBatch): ItemPath[] =>
    batch.map((traverser) => cut(traverser.path(), from, to));
  if (modulatorsOf(step, 'by').length === 0) return read;
  const ring = new ByRing(compiler, step);
  return (batch, frame) => {
    const paths = read(batch);
    const length = paths.reduce((longest, { objects }) => Math.max(longest, objects.length), 0);
    const columns = Array.from({ length }, (_, position) => paths.map(({ objects }) => objects.at(position)));
    return andThen(ring.apply(batch, columns, frame), (found) =>
      paths.map(({ objects, labels }, i) => {
        const changed = objects.map((_, position) => found[position][i]);
        const present = changed.filter((object): object is Item => object !== undefined);
        return present.length < changed.length && gaps === 'drop' ? undefined : new ItemPath(present, labels);
      }),
    );
  };
}

function hasRepeats(objects: ItemList): boolean {
  if (objects.length > SHORT_PATH) return new ItemSet(objects).size < objects.length;
  return objects.some((object, i) => objects.some((other, j) => j < i && areEqual(object, other)));
}

function byRepeats(wanted: boolean): StepCompiler {
  return (step, compiler) => {
    const pathsOf = pathReader(step, compiler, 'drop');
    return filtering((batch, frame) =>
      andThen(pathsOf(batch, frame), (paths) =>
        paths.map((path) => path !== undefined && hasRepeats(path.objects) === wanted),
      ),
    );
  };
}

function onPaths(compile: StepCompiler): StepDescriptor {
  const modulators = { by: Infinity, from: Infinity, to: Infinity };
  return { signatures: NO_ARGUMENTS, modulators, traits: Trait.needsPaths, compile };
}

export const PATH_STEPS = {
  path: onPaths((step, compiler) => mapping(pathReader(step, compiler, 'drop'))),
  simplePath: onPaths(byRepeats(false)),
  cyclicPath: onPaths(byRepeats(true)),
} satisfies Partial<StepTable>;
