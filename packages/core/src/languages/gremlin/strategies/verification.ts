// The strategies that refuse a traversal. Their messages begin as TinkerPop's do.
import { ItemMap, membersOf } from '../items/item.js';
import { invalidTraversal, isItem } from '../tree/arguments.js';
import type { Configuration } from '../tree/settings.js';
import { childrenOf, modulatorsOf, type Step, type Steps } from '../tree/step.js';
import { hasTrait, Trait } from '../tree/traits.js';

function allSteps(steps: Steps): Step[] {
  return steps.flatMap((step) => [step, ...childrenOf(step).flatMap((child) => allSteps(child.steps))]);
}

/** The property keys that a step is known to write. */
function keysWritten(step: Step): unknown[] {
  if (step.name === 'property') return [step.args[0]];
  const maps = [...step.args, ...modulatorsOf(step, 'option').flatMap(({ args }) => args)];
  const isMerge = step.name === 'mergeV' || step.name === 'mergeE';
  return [
    ...modulatorsOf(step, 'property').map(({ args }) => args[0]),
    ...maps.flatMap((map) => (isMerge && map instanceof ItemMap ? map.entries().map(({ key }) => key) : [])),
  ];
}

export function verify(root: Steps, strategies: ReadonlyMap<string, Configuration>): void {
  const steps = allSteps(root);
  const throws = (name: string): boolean => strategies.get(name)?.get('throwException') === true;

  const writer = strategies.has('ReadOnlyStrategy') && steps.find((step) => hasTrait(step, Trait.writes));
  if (writer)
    throw invalidTraversal(
      `The provided traversal has a mutating step and thus is not read only: ${writer.name}()`,
    );

  const unlabelled =
    throws('EdgeLabelVerificationStrategy') &&
    steps.find((step) => hasTrait(step, Trait.expands) && step.args.length === 0);
  if (unlabelled) {
    throw invalidTraversal(
      `The provided traversal contains a vertex step without any specified edge label: ${unlabelled.name}()`,
    );
  }

  if (throws('ReservedKeysVerificationStrategy')) {
    const given = strategies.get('ReservedKeysVerificationStrategy')?.get('keys');
    const reserved: readonly unknown[] = (isItem(given) ? membersOf(given) : undefined) ?? ['id', 'label'];
    const key = steps.flatMap(keysWritten).find((written) => reserved.includes(written));
    if (typeof key === 'string')
      throw invalidTraversal(`The traversal is setting a property key to a reserved word: ${key}`);
  }

  if (strategies.has('VertexProgramStrategy')) {
    throw invalidTraversal(
      'The TraversalSource does not allow the use of a GraphComputer, as Edgewise has none',
    );
  }
}
