import type { ValueMap } from '../../../../values/value.js';
import { Cardinality } from '../../builder/tokens.js';
import type { TraversalCompiler } from '../../execution/compiler.js';
import { kindOf, wrongInput } from '../../execution/elements.js';
import { passing, type StepOperator } from '../../execution/stage.js';
import type { TraversalRun } from '../../execution/traversal-run.js';
import { type Element, isElement, ItemMap } from '../../items/item.js';
import { invalidTraversal, isToken } from '../../tree/arguments.js';
import { either, orNull, Param, parameter, rest, token } from '../../tree/signatures.js';
import type { Argument, NewStep, Step, Steps } from '../../tree/step.js';
import { Trait } from '../../tree/traits.js';
import type { StepTable } from '../descriptor.js';
import { drafter, sequentiallyIfNeeded } from './add.js';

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

function property(step: Step, compiler: TraversalCompiler): StepOperator {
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

/** Afterwards, each `property` has one key and one value. */
function lowerProperty(args: readonly Argument[], newStep: NewStep): Steps {
  const cardinality = isToken(args[0], 'Cardinality') ? args[0] : undefined;
  const given = cardinality ? args.slice(1) : args;
  const [first] = given;
  if (given.length > 2) throw invalidTraversal('A property cannot have properties of its own');
  const entries = first instanceof ItemMap ? first.entries().map(({ key, value }) => [key, value]) : [];
  const pairs = given.length === 2 ? [given] : entries;
  if (pairs.length > 0 && cardinality && cardinality !== Cardinality.single) {
    throw invalidTraversal(
      `A key has one value, so Cardinality.${cardinality.name} cannot be used. Store a list`,
    );
  }
  return pairs.map((pair) => newStep('property', pair));
}

const CARDINALITY = token('Cardinality');
const KEY = parameter('a key', either(Param.string, either(token('T'), Param.traversal)).accepts);
const MAP = orNull(parameter('a key and a value, or a map', (given) => given instanceof ItemMap));

/** TinkerPop takes further pairs as the properties of the property. */
const PAIRS = [KEY, Param.operand, rest(Param.operand)];

export const UPDATE_STEPS = {
  property: {
    signatures: [PAIRS, [CARDINALITY, ...PAIRS], [MAP], [CARDINALITY, MAP]],
    traits: Trait.writes,
    lower: lowerProperty,
    compile: property,
  },
} satisfies Partial<StepTable>;
