import { __, Cardinality, Direction, DT, EdgewiseError, Operator, P, Pop, T } from '@edgewise/core';
import { expect, test } from 'vitest';
import { friends, seeded, valuesOf } from '../../../../test/gremlin-graphs.js';
import { MODULATORS as MODULATOR_NAMES, SETTINGS, STEP_CALLS } from '../builder/call-names.js';
import { ItemMap } from '../items/item.js';
import { Child, PredicateNode } from '../tree/step.js';
import { STEPS } from './table.js';

const STEP_NAMES = STEP_CALLS.filter((name) => !MODULATOR_NAMES.includes(name));

/** Arguments as a program gives them, and as a signature sees them. */
const SAMPLES = [
  ...['a', 1, 1.5, null, true, ['a']].map((value) => [value, value]),
  ...[T.id, Direction.OUT, Pop.all, Operator.sum, DT.day, Cardinality.single].map((token) => [token, token]),
  [{}, new ItemMap()],
  [P.eq('a'), new PredicateNode('eq', 'a')],
  [__.as('a'), new Child([])],
];

function fits(signature, args) {
  const rest = signature.find(({ isRest }) => isRest);
  const parameters = signature.filter(({ isRest }) => !isRest);
  while (rest && parameters.length < args.length) parameters.push(rest);
  return parameters.length === args.length && args.every((given, i) => parameters[i].accepts(given));
}

test.each(STEP_NAMES)('%s() refuses arguments that fit none of its signatures', async (name) => {
  const { g } = await friends();
  const { pick } = seeded(3);
  const longer = Array.from({ length: 60 }, (_, i) =>
    Array.from({ length: 2 + (i % 3) }, () => pick(SAMPLES)),
  );
  const misfits = [[], ...SAMPLES.map((sample) => [sample]), ...longer].filter((samples) => {
    const args = samples.map(([, seen]) => seen);
    return !STEPS[name].signatures.some((signature) => fits(signature, args));
  });
  expect(misfits).not.toEqual([]);
  for (const samples of misfits) {
    const traversal = g.V()[name](...samples.map(([given]) => given));
    const error = await traversal.explain().catch((failure) => failure);
    expect(error).toBeInstanceOf(EdgewiseError);
    expect(error.message).toMatch(new RegExp(`^${name}\\(\\) (takes|cannot follow)`));
  }
});

test('no step, modulator or setting takes just anything', async () => {
  const { g } = await friends();
  const nonsense = [P.gt(1), __.out(), P.gt(1), 'a'];
  for (const name of STEP_CALLS) {
    const traversal = g.V()[name](...nonsense);
    await expect(traversal.toList()).rejects.toThrow(`${name}() takes`);
  }
  for (const name of [...SETTINGS, 'with']) {
    await expect(
      g[name](...nonsense)
        .V()
        .toList(),
    ).rejects.toThrow(`${name}() takes`);
  }
});

test.each([
  ['g.V().count(1)', 'count() takes 0 arguments, not 1'],
  ['g.V().limit(local)', 'limit() takes 1 argument, not 0'],
  ['g.V().has()', 'has() takes 1 to 3 arguments, not 0'],
  ['g.V().as()', 'as() takes at least 1 argument, not 0'],
  ['g.V().out(1).count()', 'out() takes a string, not '],
  ['g.V().fold(0)', 'fold() takes a token of Operator, not nothing'],
  ['g.V().where(1)', 'where() takes a predicate or a traversal, not '],
  ['g.V().map(1)', 'map() takes a key, a token or a traversal, not '],
  ['g.V().dedup(local, 1)', 'dedup() takes a string, not '],
  ['g.V().valueMap().select(keys, "name")', 'select() takes a label'],
  ['g.V().property("name")', 'property() takes a key and a value, or a map, not '],
  ['g.V().property("name", "Ada", "since", 1)', 'A property cannot have properties of its own'],
  ['g.V().order().by("name", "age")', 'by() takes a token of Order, not '],
  ['g.V().dedup().by("name").by("age")', 'Dedup step can only have one by modulator'],
  ['g.V().emit().out()', 'The repeat()-traversal was not defined'],
  ['g.withBulk(1).V()', 'withBulk() takes true or false, not '],
  ['g.out()', 'A traversal cannot start with'],
  ['g.V().storedCount()', 'Unknown step'],
])('%s is refused, and says why', async (text, message) => {
  await expect(valuesOf(await friends(), text)).rejects.toThrow(message);
});
