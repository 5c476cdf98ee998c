// The calls that are other spellings of a few steps.
import { QueryError } from '../../../errors/query-error.js';
import type { CallName } from '../builder/call-names.js';
import { Cardinality, T, type Token } from '../builder/tokens.js';
import { ItemMap } from '../items/item.js';
import {
  integerArgument,
  invalidTraversal,
  isToken,
  spreadArgument,
  testArgument,
  tokenArgument,
} from './arguments.js';
import { type Argument, Child, newStep, type Step, type StepName, Test } from './step.js';

type Args = readonly Argument[];

function hasAny(name: string, token: Token, args: Args): Step {
  if (args.length === 1 && args[0] instanceof Test) return newStep('has', [token, args[0]]);
  const values = spreadArgument({ name }, args);
  return newStep('has', [
    token,
    values.length === 1 ? new Test('eq', values[0]) : new Test('within', values),
  ]);
}

/** Afterwards, `has` has a key and, unless the key need only be there, a predicate or a traversal. */
function has(args: Args): Step[] {
  if (args.length === 3) return [...has([T.label, args[0]]), ...has(args.slice(1))];
  if (args.length === 1 || args[1] instanceof Child) return [newStep('has', args)];
  return [newStep('has', [args[0], testArgument({ name: 'has' }, args[1])])];
}

/** A `high` of -1 is no end. */
function range(name: string, from: Argument, to: Argument): Step[] {
  const [low, high] = [from, to].map((bound) => integerArgument({ name }, bound));
  if (low < 0 || high < -1 || (high !== -1 && low > high)) {
    throw new QueryError('ArgumentError', `Not a legal range: [${low}, ${high}]`);
  }
  return [newStep('range', [low, high])];
}

function directed(name: string, suffix: string, [direction, ...labels]: Args): Step[] {
  const side = tokenArgument({ name }, 'Direction', direction).name.toLowerCase();
  return [newStep((side + suffix) as StepName, labels)];
}

/** Afterwards, each `property` has one key and one value. */
function property(args: Args): Step[] {
  const cardinality = isToken(args[0], 'Cardinality') ? args[0] : undefined;
  const rest = cardinality ? args.slice(1) : args;
  const [first] = rest;
  if (rest.length > 2) throw invalidTraversal('A property cannot have properties of its own');
  if (rest.length < 2 && first !== null && !(first instanceof ItemMap)) {
    throw new QueryError('ArgumentError', 'property() takes a key and a value, or a map');
  }
  const entries = first instanceof ItemMap ? first.entries().map(({ key, value }) => [key, value]) : [];
  const pairs = rest.length === 2 ? [rest] : entries;
  if (pairs.length > 0 && cardinality && cardinality !== Cardinality.single) {
    throw invalidTraversal(
      `A key has one value, so Cardinality.${cardinality.name} cannot be used. Store a list`,
    );
  }
  return pairs.map((pair) => newStep('property', pair));
}

export const ALIASES = new Map<CallName, (args: Args) => Step[]>([
  ['has', has],
  ['hasLabel', (args) => [hasAny('hasLabel', T.label, args)]],
  ['hasId', (args) => [hasAny('hasId', T.id, args)]],
  ['hasKey', (args) => [hasAny('hasKey', T.key, args)]],
  ['hasValue', (args) => [hasAny('hasValue', T.value, args)]],
  ['limit', ([count]) => range('limit', 0, count)],
  ['skip', ([count]) => range('skip', count, -1)],
  ['range', ([low, high]) => range('range', low, high)],
  ['to', (args) => directed('to', '', args)],
  ['toE', (args) => directed('toE', 'E', args)],
  ['toV', (args) => directed('toV', 'V', args)],
  ['property', property],
]);
