// The strategies that hide elements, by putting a filter after each step that reaches one.
import { newStep } from '../steps/table.js';
import { childArgument, invalidTraversal, spreadArgument, stringArgument } from '../tree/arguments.js';
import type { Configuration } from '../tree/settings.js';
import {
  Child,
  PredicateNode,
  replaceSteps,
  type Step,
  type StepName,
  type Steps,
  withModulator,
} from '../tree/step.js';
import { hasTrait, Trait } from '../tree/traits.js';

const parentOf = (name: StepName, ...children: Steps[]): Step =>
  newStep(
    name,
    children.map((steps) => new Child(steps)),
  );

/** A misspelt setting would show what is meant to be hidden. */
function checkSettings(name: string, configuration: Configuration, known: readonly string[]): void {
  const unknown = [...configuration.keys()].find((key) => !known.includes(key));
  if (unknown !== undefined)
    throw invalidTraversal(`${name} has no setting ${JSON.stringify(unknown)}. It has ${known.join(', ')}`);
}

/** `V().out()` becomes `V().filter(v).flatMap(outE().filter(e).inV()).filter(v)`. The filters themselves see all. */
export function subgraph(steps: Steps, configuration: Configuration): Steps {
  const name = 'SubgraphStrategy';
  const criteria = ['vertices', 'edges', 'vertexProperties'];
  checkSettings(name, configuration, [...criteria, 'checkAdjacentVertices']);
  const [vertices, ownEdges, properties] = criteria.map((key) => {
    const given = configuration.get(key) ?? null;
    return given === null ? [] : [parentOf('filter', childArgument({ name }, given))];
  });
  const checksEnds = vertices.length > 0 && configuration.get('checkAdjacentVertices') !== false;
  const ends = (['inV', 'outV'] as const).map((end) => parentOf('filter', [newStep(end), ...vertices]));
  const edges = checksEnds ? [...ownEdges, ...ends] : ownEdges;

  function alongVisibleEdges({ name: direction, args, offset }: Step): Step {
    const outward = [newStep('outE', args, offset), ...ownEdges, newStep('inV')];
    const inward = [newStep('inE', args, offset), ...ownEdges, newStep('outV')];
    if (direction === 'both') return parentOf('flatMap', [parentOf('union', outward, inward)]);
    return parentOf('flatMap', direction === 'out' ? outward : inward);
  }

  return replaceSteps(steps, (step) => {
    const skipsEdges = ownEdges.length > 0 && hasTrait(step, Trait.expands);
    if (hasTrait(step, Trait.readsVertices))
      return [skipsEdges ? alongVisibleEdges(step) : step, ...vertices];
    if (hasTrait(step, Trait.readsEdges)) return [step, ...edges];
    if (properties.length === 0 || !hasTrait(step, Trait.readsProperties)) return [step];
    return [withModulator(step, { name: 'visible', args: [new Child(properties)] })];
  });
}

/** `V()` becomes `V().has(key, within(read))`, and `addV()` becomes `addV().property(key, write)`. */
export function partition(steps: Steps, configuration: Configuration): Steps {
  const strategy = { name: 'PartitionStrategy' };
  checkSettings(strategy.name, configuration, [
    'partitionKey',
    'writePartition',
    'readPartitions',
    'includeMetaProperties',
  ]);
  if (configuration.get('includeMetaProperties') === true)
    throw invalidTraversal('A property cannot have properties of its own');
  const key = stringArgument(strategy, configuration.get('partitionKey'));
  const written = configuration.get('writePartition') ?? null;
  const filter = newStep('has', [
    key,
    new PredicateNode('within', spreadArgument(strategy, [configuration.get('readPartitions') ?? []])),
  ]);
  const marked = (step: Step): Step =>
    written === null ? step : withModulator(step, { name: 'property', args: [key, written] });

  return replaceSteps(steps, (step) => {
    if (hasTrait(step, Trait.readsVertices | Trait.readsEdges)) return [step, filter];
    if (step.name === 'addV' || step.name === 'addE') return [marked(step)];
    if (step.name !== 'mergeV' && step.name !== 'mergeE') return [step];
    return [withModulator(marked(step), { name: 'visible', args: [new Child([filter])] })];
  });
}
