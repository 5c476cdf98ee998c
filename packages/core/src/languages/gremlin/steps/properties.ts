import { andThen, mapSequentially, type MaybePromise } from '../../../runtime/maybe-promise.js';
import { VertexRef } from '../../../values/references.js';
import { Direction, T, type Token, WithOptions } from '../builder/tokens.js';
import { onlyBy } from '../execution/by.js';
import { hasResults } from '../execution/children.js';
import type { TraversalCompiler } from '../execution/compiler.js';
import { readEnds, readRecords, readToken, readValues, wrongInput } from '../execution/elements.js';
import type { Frame } from '../execution/frame.js';
import { emitAny, type Evaluator, mapping, mappingItems, type StepOperator } from '../execution/stage.js';
import type { TraversalRun } from '../execution/traversal-run.js';
import { itemsOf, type Traverser, type TraverserBatch } from '../execution/traverser.js';
import { type Element, isElement, type Item, ItemMap, Property } from '../items/item.js';
import { fromStored } from '../items/stored.js';
import { childArgument, integerArgument, namesArgument } from '../tree/arguments.js';
import { NO_ARGUMENTS, Param, type Signatures } from '../tree/signatures.js';
import { type Argument, modulatorsOf, type Step } from '../tree/step.js';
import { Trait } from '../tree/traits.js';
import type { StepDescriptor, StepTable } from './descriptor.js';

type PropertyReader = (batch: TraverserBatch, frame: Frame) => MaybePromise<Property[][]>;

/** Reads the properties of each element: those with some keys, in their order, or else all. */
function propertyReader(step: Step, compiler: TraversalCompiler, args: readonly Argument[]): PropertyReader {
  const keys = args.length > 0 ? [...new Set(namesArgument(step, args))] : undefined;
  const read: PropertyReader = (batch) =>
    andThen(readRecords(compiler.run, step.name, batch), (records) =>
      records.map((record, i) => {
        const found: Property[] = [];
        for (const key of record ? (keys ?? record.keys) : []) {
          const value = record?.values[keys ? record.keys.indexOf(key) : found.length];
          if (value !== undefined) found.push(new Property(batch[i].item as Element, key, fromStored(value)));
        }
        return found;
      }),
    );
  const filter = modulatorsOf(step, 'visible').at(0);
  if (!filter) return read;
  const isVisible = hasResults(compiler, childArgument(step, filter.args[0]));
  return async (batch, frame) => {
    const lists = await read(batch, frame);
    const tested = lists.flatMap((list, i) =>
      batch[i].item instanceof VertexRef ? list.map((property) => batch[i].to(property)) : [],
    );
    const passes = tested.length > 0 ? await isVisible(tested, frame) : [];
    const hidden = new Set(itemsOf(tested).filter((_, i) => !passes[i]));
    return lists.map((list) => list.filter((property) => !hidden.has(property)));
  };
}

function properties(step: Step, compiler: TraversalCompiler): StepOperator {
  const read = propertyReader(step, compiler, step.args);
  const onlyValues = step.name === 'values';
  return (emit, frame) => ({
    push: (batch) =>
      andThen(read(batch, frame), (lists) => {
        const moved = lists.flatMap((list, i) =>
          list.map((found) => batch[i].to(onlyValues ? found.value : found)),
        );
        return emitAny(emit, moved);
      }),
  });
}

/** With keys, it reads only their columns. */
function values(step: Step, compiler: TraversalCompiler): StepOperator {
  if (step.args.length === 0 || step.modulators.length > 0) return properties(step, compiler);
  const keys = namesArgument(step, step.args).filter((key, i, all) => all.indexOf(key) === i);
  return (emit) => ({
    push: (batch) =>
      andThen(
        mapSequentially(keys, (key) => readValues(compiler.run, 'values', batch, key)),
        (columns) => {
          const moved: Traverser[] = [];
          for (let i = 0; i < batch.length; i++) {
            for (const column of columns) {
              const value = column[i];
              if (value !== undefined) moved.push(batch[i].to(value));
            }
          }
          return emitAny(emit, moved);
        },
      ),
  });
}

/** A map for each item, with what some tokens stand for in it. */
async function tokenMaps(
  run: TraversalRun,
  step: string,
  batch: TraverserBatch,
  tokens: readonly Token[],
): Promise<ItemMap[]> {
  const maps = batch.map(() => new ItemMap());
  for (const token of tokens) {
    const found = await readToken(run, step, batch, token);
    found.forEach((value, i) => value !== undefined && maps[i].set(token, value));
  }
  return maps;
}

function chosenTokens(step: Step): Token[] {
  const option = modulatorsOf(step, 'with').find(({ args }) => args[0] === WithOptions.tokens);
  let bits: number = option || step.args[0] === true ? WithOptions.all : WithOptions.none;
  if (option && option.args.length > 1) bits = integerArgument(option, option.args[1]);
  return [...(bits & WithOptions.ids ? [T.id] : []), ...(bits & WithOptions.labels ? [T.label] : [])];
}

/** `valueMap()` and `propertyMap()`. What belongs to a vertex comes in a list, as a key may have several in TinkerPop. */
function propertyMap(step: Step, compiler: TraversalCompiler): StepOperator {
  const read = propertyReader(
    step,
    compiler,
    typeof step.args[0] === 'boolean' ? step.args.slice(1) : step.args,
  );
  const tokens = chosenTokens(step);
  const by = onlyBy(compiler, step);
  return mapping(async (batch, frame) => {
    const maps = await tokenMaps(compiler.run, step.name, batch, tokens);
    (await read(batch, frame)).forEach((list, i) => {
      for (const property of list) {
        const value = step.name === 'valueMap' ? property.value : property;
        maps[i].set(property.key, property.element instanceof VertexRef ? [value] : value);
      }
    });
    return by === itemsOf ? maps : withValuesBy(by, batch, maps, frame);
  });
}

async function withValuesBy(
  by: Evaluator,
  batch: TraverserBatch,
  maps: readonly ItemMap[],
  frame: Frame,
): Promise<Item[]> {
  const all = maps.flatMap((map, i) => map.entries().map(({ value }) => batch[i].at(value)));
  const results = all.length > 0 ? await by(all, frame) : [];
  let next = 0;
  return maps.map((map) => {
    const changed = new ItemMap();
    for (const { key } of map.entries()) {
      const value = results[next++];
      if (value !== undefined) changed.set(key, value);
    }
    return changed;
  });
}

function elementMap(step: Step, compiler: TraversalCompiler): StepOperator {
  const { run } = compiler;
  const read = propertyReader(step, compiler, step.args);
  const describe = (batch: TraverserBatch): Promise<ItemMap[]> =>
    tokenMaps(run, step.name, batch, [T.id, T.label]);
  return mapping(async (batch, frame) => {
    const lists = await read(batch, frame);
    const maps = await describe(batch);
    const positions = batch.flatMap(({ item }, i) =>
      isElement(item) && !(item instanceof VertexRef) ? [i] : [],
    );
    const edges =
      positions.length > 0
        ? await readEnds(
            run,
            step.name,
            positions.map((i) => batch[i]),
          )
        : [];
    const ends = edges.flatMap((edge) => (edge ? [edge.target, edge.source] : []));
    const endMaps = ends.length > 0 ? await describe(ends.map((id) => run.start(new VertexRef(id)))) : [];
    positions
      .filter((_, i) => edges[i])
      .forEach((position, i) =>
        maps[position].set(Direction.IN, endMaps[2 * i]).set(Direction.OUT, endMaps[2 * i + 1]),
      );
    lists.forEach((list, i) => list.forEach(({ key, value }) => maps[i].set(key, value)));
    return maps;
  });
}

function toToken(token: Token, traits = 0): StepDescriptor {
  return {
    signatures: NO_ARGUMENTS,
    traits,
    compile: (step, { run }) => mapping((batch) => readToken(run, step.name, batch, token)),
  };
}

function element(): StepOperator {
  return mappingItems((item) => {
    if (item instanceof Property) return item.element;
    throw wrongInput('element', 'properties', item);
  });
}

/** A first argument of `true` asks for the id and the label too. */
const MAP_SIGNATURES: Signatures = [[Param.names], [Param.boolean, Param.names]];

export const PROPERTY_STEPS = {
  values: { signatures: [[Param.names]], traits: Trait.readsProperties, compile: values },
  properties: { signatures: [[Param.names]], traits: Trait.readsProperties, compile: properties },
  valueMap: {
    signatures: MAP_SIGNATURES,
    modulators: { by: 1 },
    traits: Trait.readsProperties | Trait.oneToOne,
    compile: propertyMap,
  },
  propertyMap: {
    signatures: MAP_SIGNATURES,
    modulators: { by: 1 },
    traits: Trait.readsProperties,
    compile: propertyMap,
  },
  elementMap: {
    signatures: [[Param.names]],
    traits: Trait.readsProperties | Trait.oneToOne,
    compile: elementMap,
  },
  id: toToken(T.id, Trait.oneToOne),
  label: toToken(T.label, Trait.oneToOne),
  key: toToken(T.key),
  value: toToken(T.value),
  element: { signatures: NO_ARGUMENTS, compile: element },
} satisfies Partial<StepTable>;
