import { MutationError } from '../../../../errors/errors.js';
import { QueryError } from '../../../../errors/query-error.js';
import { findEdgesAt, findElements, keepEqual } from '../../../../kernel/find.js';
import type { ElementKind } from '../../../../storage/contract.js';
import { Cardinality, Direction, Merge, T, type Token } from '../../builder/tokens.js';
import { operand } from '../../execution/by.js';
import { hasResults } from '../../execution/children.js';
import type { TraversalCompiler } from '../../execution/compiler.js';
import type { Frame } from '../../execution/frame.js';
import {
  type Condition,
  eachTraverser,
  type Evaluator,
  inParts,
  type Push,
  type StepOperator,
} from '../../execution/stage.js';
import type { TraversalRun } from '../../execution/traversal-run.js';
import { itemsOf, NOTHING, type Traverser } from '../../execution/traverser.js';
import { areEqual } from '../../items/comparison.js';
import { type Element, type Item, ItemMap } from '../../items/item.js';
import { describeItem } from '../../items/text.js';
import {
  childArgument,
  idOf,
  invalidTraversal,
  isItem,
  itemArgument,
  tokenArgument,
} from '../../tree/arguments.js';
import { Param } from '../../tree/signatures.js';
import { modulatorsOf, type Step } from '../../tree/step.js';
import { Trait } from '../../tree/traits.js';
import type { StepTable } from '../descriptor.js';
import { elementOf } from '../sources.js';
import { addEdges, addVertices } from './add.js';
import { Draft } from './draft.js';
import { vertexIdOf } from './edge-ends.js';
import { update } from './update.js';

const ENDS = [
  { direction: Direction.OUT, title: 'Out' },
  { direction: Direction.IN, title: 'In' },
] as const;

/** The ids of an edge's source and target, as far as a map names them. */
type Ends = (number | undefined)[];

function merge(step: Step, compiler: TraversalCompiler): StepOperator {
  const merger = new Merger(step, compiler);
  return eachTraverser(compiler.run, (traverser, emit, frame) => merger.merge(traverser, emit, frame));
}

/** Checks what a merge is given as a map. A null is the empty map. */
function checkedMap(step: Step, item: Item | undefined): ItemMap {
  if (item === null) return new ItemMap();
  if (!(item instanceof ItemMap)) {
    throw new QueryError(
      'TypeError',
      `${step.name}() takes a map, not ${item === undefined ? 'a traversal without a result' : describeItem(item)}`,
    );
  }
  for (const { key, value } of item.entries()) {
    // TinkerPop keeps these names for itself. Refusing them catches "~id" where T.id is meant.
    if (typeof key === 'string' && key.startsWith('~'))
      throw invalidTraversal(`Property key can not be a hidden key: ${key}`);
    if (key === T.label && typeof value === 'string' && value.startsWith('~')) {
      throw invalidTraversal(`Label can not be a hidden key: ${value}`);
    }
  }
  return item;
}

function joinedMaps(search: ItemMap, onCreate: ItemMap): ItemMap {
  for (const { key, value } of onCreate.entries()) {
    const searched = search.get(key);
    if (searched === undefined || areEqual(searched, value)) continue;
    throw invalidTraversal(
      `option(onCreate) cannot override values from merge() argument: ${describeItem(key)}`,
    );
  }
  return new ItemMap([...search.entries(), ...onCreate.entries()]);
}

function draftOf(kind: ElementKind, map: ItemMap, skipped?: Token): Draft {
  const draft = new Draft();
  for (const { key, value } of map.entries()) {
    const isEnd = kind === 'edge' && (key === Direction.OUT || key === Direction.IN);
    if (!isEnd && key !== skipped) draft.set(key, value);
  }
  return draft;
}

class Merger {
  readonly #step: Step;
  readonly #run: TraversalRun;
  readonly #kind: ElementKind;
  readonly #search: Evaluator;
  readonly #options = new Map<Token, Evaluator>();
  readonly #isVisible: Condition | undefined;

  constructor(step: Step, compiler: TraversalCompiler) {
    this.#step = step;
    this.#run = compiler.run;
    this.#kind = step.name === 'mergeV' ? 'vertex' : 'edge';
    const search = step.args.at(0);
    this.#search = search === undefined ? itemsOf : operand(step, compiler, search);
    const searched = isItem(search) ? checkedMap(step, search) : undefined;
    for (const option of modulatorsOf(step, 'option')) {
      const token = tokenArgument(option, 'Merge', option.args[0]);
      const given = option.args.at(1) ?? null;
      if (token === Merge.onMatch && isItem(given)) checkedMap(step, given);
      if (token === Merge.onCreate && isItem(given))
        joinedMaps(searched ?? new ItemMap(), checkedMap(step, given));
      if (option.args.length > 2 && option.args[2] !== Cardinality.single) {
        throw invalidTraversal('A key has one value, so option() takes no Cardinality but single');
      }
      this.#options.set(token, operand(option, compiler, given));
    }
    const filter = modulatorsOf(step, 'visible').at(0);
    this.#isVisible = filter && hasResults(compiler, childArgument(step, filter.args[0]));
  }

  async merge(traverser: Traverser, emit: Push, frame: Frame): Promise<unknown> {
    const search = checkedMap(this.#step, (await this.#search([traverser], frame))[0]);
    const ends = await this.#ends(search, traverser, frame);
    const found = ends.includes(-1) ? [] : await this.#find(this.#kind, search, ends, traverser, frame);
    if (found.length === 0) return emit([traverser.to(await this.#create(search, traverser, frame))]);
    const onMatch = this.#options.get(Merge.onMatch);
    for (const element of onMatch ? found : []) {
      const holder =
        traverser.item === NOTHING || this.#step.args.length > 0 ? traverser.to(element) : traverser;
      const changes = checkedMap(this.#step, (await onMatch?.([holder], frame))?.[0]);
      if (changes.size > 0) await update(this.#run, [element], [draftOf('vertex', changes).changes()]);
    }
    return inParts(this.#run, found, (part) => emit(part.map((element) => traverser.to(element))));
  }

  /** An end that is named, but is no vertex, is -1. */
  async #ends(map: ItemMap, traverser: Traverser, frame: Frame): Promise<Ends> {
    const ends: Ends = [];
    for (const { direction } of this.#kind === 'edge' ? ENDS : []) {
      const given = map.get(direction);
      const item =
        given === Merge.outV || given === Merge.inV ? await this.#endOption(given, traverser, frame) : given;
      ends.push(item === undefined ? undefined : ((await vertexIdOf(this.#run, item)) ?? -1));
    }
    return ends;
  }

  /** What `option(Merge.outV, …)` or `option(Merge.inV, …)` gives. A map is a search for one vertex. */
  async #endOption(token: Token, traverser: Traverser, frame: Frame): Promise<Item> {
    const option = this.#options.get(token);
    if (!option)
      throw new MutationError(
        'MISSING_EDGE_END',
        `The map of mergeE() names Merge.${token.name}, but there is no such option()`,
      );
    const [item = null] = await option([traverser], frame);
    if (!(item instanceof ItemMap)) return item;
    const found = await this.#find('vertex', checkedMap(this.#step, item), [], traverser, frame);
    if (found.length < 2) return found.at(0) ?? null;
    throw new MutationError(
      'AMBIGUOUS_EDGE_END',
      `option(Merge.${token.name}) must be one vertex, but its map fits ${found.length}`,
    );
  }

  async #find(
    kind: ElementKind,
    map: ItemMap,
    ends: Ends,
    traverser: Traverser,
    frame: Frame,
  ): Promise<Element[]> {
    const { reader } = this.#run;
    const { label, properties } = draftOf(kind, map, T.id);
    const [source, target] = ends;
    const isAnchored = source !== undefined || target !== undefined;
    const givenId = map.get(T.id);
    let ids: readonly number[] = [];
    if (givenId !== undefined && !isAnchored) {
      const id = idOf(givenId);
      const labels = id === undefined ? undefined : (await reader.labels(kind, [id]))[0];
      const fits =
        labels &&
        (label === undefined || reader.catalog.family(kind, label).some((one) => labels.includes(one)));
      if (fits && id !== undefined) ids = await keepEqual(reader, kind, [id], properties);
    } else {
      const batches = isAnchored
        ? findEdgesAt(reader, source, target, label)
        : findElements(reader, kind, label, properties);
      for await (const batch of batches) {
        ids = ids.concat(isAnchored ? await keepEqual(reader, kind, batch, properties) : batch);
        await this.#run.pause();
      }
      if (givenId !== undefined) ids = ids.filter((id) => id === idOf(givenId));
    }
    const elements = ids.map((id) => elementOf(kind, id));
    const passes =
      ids.length > 0
        ? await this.#isVisible?.(
            elements.map((element) => traverser.to(element)),
            frame,
          )
        : undefined;
    return passes ? elements.filter((_, i) => passes[i]) : elements;
  }

  async #create(search: ItemMap, traverser: Traverser, frame: Frame): Promise<Element> {
    const onCreate = this.#options.get(Merge.onCreate);
    const map = onCreate
      ? joinedMaps(search, checkedMap(this.#step, (await onCreate([traverser], frame))[0]))
      : search;
    const draft = draftOf(this.#kind, map);
    for (const { args } of modulatorsOf(this.#step, 'property')) {
      draft.set(itemArgument(this.#step, args[0]), itemArgument(this.#step, args[1]));
    }
    if (this.#kind === 'vertex') return (await addVertices(this.#run, [draft]))[0];
    const [source, target] = (await this.#ends(map, traverser, frame)).map((id, i) => {
      const { title, direction } = ENDS[i];
      if (id === undefined)
        throw new MutationError(
          'MISSING_EDGE_END',
          `${title} Vertex not specified: the maps of mergeE() need Direction.${direction.name}`,
        );
      if (id >= 0) return id;
      throw new MutationError(
        'EMPTY_EDGE_END',
        `Vertex id could not be resolved from mergeE: Direction.${direction.name} names no vertex`,
      );
    });
    return (await addEdges(this.#run, [draft], [source], [target]))[0];
  }
}

const MERGE = {
  signatures: [[], [Param.operand]],
  starts: true,
  modulators: { option: Infinity },
  traits: Trait.writes,
  compile: merge,
} as const;

export const MERGE_STEPS = {
  mergeV: MERGE,
  mergeE: MERGE,
} satisfies Partial<StepTable>;
