import { andThen } from '../../../runtime/maybe-promise.js';
import { Pop, WithOptions } from '../builder/tokens.js';
import { ByRing, columnOf, combineColumns, mapOf, operand, selector } from '../execution/by.js';
import type { TraversalCompiler } from '../execution/compiler.js';
import {
  eachTraverser,
  identity,
  inParts,
  mapping,
  mappingItems,
  type StepOperator,
} from '../execution/stage.js';
import { itemsOf } from '../execution/traverser.js';
import { Entry, ItemMap, unfolded } from '../items/item.js';
import {
  integerArgument,
  invalidTraversal,
  isItem,
  isToken,
  itemArgument,
  stringArgument,
} from '../tree/arguments.js';
import { NO_ARGUMENTS, Param, parameter, rest, token } from '../tree/signatures.js';
import { modulatorsOf, type Step } from '../tree/step.js';
import { Trait } from '../tree/traits.js';
import type { StepTable } from './descriptor.js';

function as(step: Step, compiler: TraversalCompiler): StepOperator {
  const labels = step.args.map((label) => stringArgument(step, label));
  if ((compiler.traits & (Trait.readsNames | Trait.needsPaths)) === 0) return identity;
  return (emit) => ({ push: (batch) => emit(batch.map((traverser) => traverser.labelled(labels))) });
}

function select(step: Step, compiler: TraversalCompiler): StepOperator {
  const { sideEffects } = compiler.run;
  const [first] = step.args;
  if (isToken(first, 'Column')) return mappingItems((item) => columnOf('select', item, first));
  const pop = isToken(first, 'Pop') ? first : Pop.last;
  const given = pop === first ? step.args.slice(1) : step.args;
  const ring = new ByRing(compiler, step);
  if (given.length === 1) {
    const namesOf = operand(step, compiler, given[0]);
    return mapping((batch, frame) =>
      andThen(namesOf(batch, frame), (names) => {
        const column = names.map((name, i) =>
          name === undefined ? undefined : sideEffects.lookUp(batch[i], name, pop),
        );
        return andThen(ring.apply(batch, [column], frame), ([found]) => found);
      }),
    );
  }
  const names = given.map((name) => itemArgument(step, name));
  return mapping((batch, frame) => {
    const columns = names.map((name) => batch.map((traverser) => sideEffects.lookUp(traverser, name, pop)));
    return andThen(ring.apply(batch, columns, frame), (found) =>
      combineColumns(batch, found, (row) => mapOf(names, row)),
    );
  });
}

function project(step: Step, compiler: TraversalCompiler): StepOperator {
  const keys = step.args.map((key) => stringArgument(step, key));
  if (new Set(keys).size < keys.length) throw invalidTraversal('The keys of project() must differ');
  const ring = new ByRing(compiler, step);
  return mapping((batch, frame) => {
    const items = itemsOf(batch);
    return andThen(
      ring.apply(
        batch,
        keys.map(() => items),
        frame,
      ),
      (columns) =>
        batch.map((_, i) =>
          mapOf(
            keys,
            columns.map((column) => column[i]),
          ),
        ),
    );
  });
}

function index(step: Step): StepOperator {
  const option = modulatorsOf(step, 'with').find(({ args }) => args[0] === WithOptions.indexer);
  const asMap = option && integerArgument(option, option.args.at(1)) === WithOptions.map;
  return mappingItems((item) => {
    const members = unfolded(item);
    return asMap
      ? new ItemMap(members.map((member, i) => new Entry(i, member)))
      : members.map((member, i) => [member, i]);
  });
}

function loops(step: Step): StepOperator {
  const name = step.args.length > 0 ? stringArgument(step, step.args[0]) : undefined;
  return mapping((batch, frame) => {
    let { loop } = frame;
    while (loop && name !== undefined && loop.name !== name) loop = loop.outer;
    if (!loop && name !== undefined)
      throw invalidTraversal(`There is no repeat() named ${JSON.stringify(name)} around loops()`);
    return batch.map(() => loop?.count ?? 0);
  });
}

function unfold(_: Step, { run }: TraversalCompiler): StepOperator {
  return eachTraverser(run, (traverser, emit) =>
    // A side effect may grow while its members go on.
    inParts(run, unfolded(traverser.item).slice(), (part) =>
      emit(part.map((member) => traverser.to(member))),
    ),
  );
}

const POP = token('Pop');

/** What `select()` looks up. The key of a map may be any value. */
const NAME = parameter(
  'a label',
  (given) => isItem(given) && !isToken(given, 'Pop') && !isToken(given, 'Column'),
);

export const PROJECTION_STEPS = {
  identity: { signatures: NO_ARGUMENTS, traits: Trait.oneToOne, compile: () => identity },
  constant: {
    signatures: [[Param.value]],
    compile: (step, compiler) => mapping(operand(step, compiler, step.args[0])),
  },
  map: {
    signatures: [[Param.selector]],
    compile: (step, compiler) => mapping(selector(compiler, step.args[0], 'map')),
  },
  unfold: { signatures: NO_ARGUMENTS, traits: Trait.unbatchable, compile: unfold },
  as: { signatures: [[Param.string, rest(Param.string)]], traits: Trait.oneToOne, compile: as },
  select: {
    signatures: [
      [NAME, rest(NAME)],
      [Param.traversal],
      [token('Column')],
      [POP, NAME, rest(NAME)],
      [POP, Param.traversal],
    ],
    modulators: { by: Infinity },
    traits: Trait.readsNames,
    compile: select,
  },
  project: {
    signatures: [[Param.string, rest(Param.string)]],
    modulators: { by: Infinity },
    traits: Trait.oneToOne,
    compile: project,
  },
  index: { signatures: NO_ARGUMENTS, compile: index },
  loops: { signatures: [[], [Param.string]], compile: loops },
} satisfies Partial<StepTable>;
