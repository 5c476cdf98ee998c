import { QueryError } from '../../../errors/query-error.js';
import { describeInput } from '../../../values/from-js.js';
import type { Call } from '../builder/bytecode.js';
import { type CallName, SETTINGS } from '../builder/call-names.js';
import { TraversalStrategy } from '../builder/strategies.js';
import type { Token } from '../builder/tokens.js';
import type { Item } from '../items/item.js';
import { checkStrategyName } from '../strategies/names.js';
import { itemArgument, numberArgument, stringArgument, tokenArgument, wrongArgument } from './arguments.js';
import type { Converter } from './convert.js';
import { checkCount } from './signatures.js';
import type { Argument } from './step.js';

/** The first value of a sack or a side effect, and the `Operator` that combines two values. */
export interface Seeded {
  readonly initial: Item;
  readonly operator: Token | undefined;
}

export type Configuration = ReadonlyMap<string, Argument>;

/** What the calls on a source have asked for. */
export interface Settings {
  sack: Seeded | undefined;
  sideEffects: Map<string, Seeded> | undefined;
  strategies: Map<string, Configuration> | undefined;
  /** The names of the strategies that are switched off. */
  without: Set<string> | undefined;
  bulk: boolean;
  timeout: number | undefined;
}

const NAMES: ReadonlySet<CallName> = new Set<CallName>([...SETTINGS, 'with']);

export function isSetting(name: CallName): boolean {
  return NAMES.has(name);
}

export function defaultSettings(): Settings {
  return {
    sack: undefined,
    sideEffects: undefined,
    strategies: undefined,
    without: undefined,
    bulk: true,
    timeout: undefined,
  };
}

export function applySetting(settings: Settings, call: Call, converter: Converter): void {
  checkCount(call.name, call.args.length);
  if (call.name === 'withStrategies' || call.name === 'withoutStrategies') {
    for (const input of call.args) applyStrategy(settings, call, strategyOf(call, input), converter);
    return;
  }
  const args = call.args.map((input) => converter.argument(input));
  const seeded = ([initial, operator]: readonly Argument[]): Seeded => ({
    initial: itemArgument(call, initial),
    operator: operator === undefined ? undefined : tokenArgument(call, 'Operator', operator),
  });
  if (call.name === 'withSack') {
    settings.sack = seeded(args);
  } else if (call.name === 'withSideEffect') {
    (settings.sideEffects ??= new Map()).set(stringArgument(call, args[0]), seeded(args.slice(1)));
  } else if (call.name === 'withBulk') {
    if (typeof args[0] !== 'boolean') throw wrongArgument(call, 'true or false', args[0]);
    settings.bulk = args[0];
  } else if (call.name === 'with' && stringArgument(call, args[0]) === 'evaluationTimeout') {
    // As in TinkerPop, 0 is no limit.
    settings.timeout = numberArgument(call, args[1]) || undefined;
  }
}

function applyStrategy(
  settings: Settings,
  call: Call,
  strategy: TraversalStrategy,
  converter: Converter,
): void {
  const { name, configuration } = strategy;
  checkStrategyName(name);
  if (call.name === 'withoutStrategies') {
    (settings.without ??= new Set()).add(name);
    settings.strategies?.delete(name);
    return;
  }
  const entries: [string, unknown][] =
    configuration instanceof Map
      ? [...(configuration as Map<string, unknown>)]
      : Object.entries(configuration);
  const given = entries.filter(([, input]) => input !== undefined);
  settings.without?.delete(name);
  settings.strategies ??= new Map();
  settings.strategies.set(name, new Map(given.map(([key, input]) => [key, converter.argument(input)])));
}

/** A strategy may also be given by its class or its name. */
function strategyOf(call: Call, input: unknown): TraversalStrategy {
  if (input instanceof TraversalStrategy) return input;
  if (typeof input === 'string') return new TraversalStrategy(input);
  if (typeof input === 'function' && input.prototype instanceof TraversalStrategy) {
    return new (input as new () => TraversalStrategy)();
  }
  throw new QueryError('ArgumentError', `${call.name}() takes strategies, not ${describeInput(input)}`);
}
