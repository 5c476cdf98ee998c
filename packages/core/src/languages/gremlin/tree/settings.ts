import { QueryError } from '../../../errors/query-error.js';
import { describeInput } from '../../../values/from-js.js';
import type { Call } from '../builder/bytecode.js';
import type { CallName, SettingName } from '../builder/call-names.js';
import { TraversalStrategy } from '../builder/strategies.js';
import type { Token } from '../builder/tokens.js';
import type { Item } from '../items/item.js';
import { checkStrategyName } from '../strategies/names.js';
import { itemArgument, numberArgument, stringArgument, tokenArgument } from './arguments.js';
import type { Converter } from './convert.js';
import { checkArguments, NO_ARGUMENTS, Param, type Signatures, token } from './signatures.js';
import type { Argument } from './step.js';

/** The first value of a sack or a side effect, and the `Operator` that combines two values. */
export interface Accumulator {
  readonly initial: Item;
  readonly operator: Token | undefined;
}

export type Configuration = ReadonlyMap<string, Argument>;

/** What the calls on a source have asked for. */
export interface Settings {
  sack: Accumulator | undefined;
  sideEffects: Map<string, Accumulator> | undefined;
  strategies: Map<string, Configuration> | undefined;
  /** The names of the strategies that are switched off. */
  without: Set<string> | undefined;
  bulk: boolean;
  timeout: number | undefined;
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

/** Checks a call on a source, and notes what it asks for. */
type Setting = (settings: Settings, call: Call, converter: Converter) => void;

/** `with()` is listed with the modulators, as it is one too. */
type SettingCall = SettingName | 'with';

const OPERATOR = token('Operator');

export const SETTINGS: Readonly<Record<SettingCall, Setting>> = {
  withSack: takingArguments([[Param.value], [Param.value, OPERATOR]], (settings, args, call) => {
    settings.sack = accumulatorOf(call, args);
  }),
  withSideEffect: takingArguments(
    [
      [Param.string, Param.value],
      [Param.string, Param.value, OPERATOR],
    ],
    (settings, args, call) => {
      (settings.sideEffects ??= new Map()).set(
        stringArgument(call, args[0]),
        accumulatorOf(call, args.slice(1)),
      );
    },
  ),
  withBulk: takingArguments([[Param.boolean]], (settings, [bulk]) => {
    settings.bulk = bulk === true;
  }),
  // Paths are kept whenever a step needs them.
  withPath: takingArguments(NO_ARGUMENTS, () => undefined),
  with: takingArguments([[Param.string], [Param.string, Param.anything]], (settings, [key, value], call) => {
    // As in TinkerPop, 0 is no limit.
    if (key === 'evaluationTimeout') settings.timeout = numberArgument(call, value) || undefined;
  }),
  withStrategies: takingStrategies((settings, strategy, converter) => {
    settings.without?.delete(strategy.name);
    (settings.strategies ??= new Map()).set(strategy.name, configurationOf(strategy, converter));
  }),
  withoutStrategies: takingStrategies((settings, { name }) => {
    (settings.without ??= new Set()).add(name);
    settings.strategies?.delete(name);
  }),
};

export function isSetting(name: CallName): name is SettingCall {
  return Object.hasOwn(SETTINGS, name);
}

function takingArguments(
  signatures: Signatures,
  apply: (settings: Settings, args: readonly Argument[], call: Call) => void,
): Setting {
  return (settings, call, converter) => {
    const args = call.args.map((input) => converter.argument(input));
    checkArguments(call.name, signatures, args);
    apply(settings, args, call);
  };
}

function takingStrategies(
  apply: (settings: Settings, strategy: TraversalStrategy, converter: Converter) => void,
): Setting {
  return (settings, call, converter) => {
    for (const input of call.args) {
      const strategy = strategyOf(call, input);
      checkStrategyName(strategy.name);
      apply(settings, strategy, converter);
    }
  };
}

function accumulatorOf(call: Call, [initial, operator]: readonly Argument[]): Accumulator {
  return {
    initial: itemArgument(call, initial),
    operator: operator === undefined ? undefined : tokenArgument(call, 'Operator', operator),
  };
}

function configurationOf({ configuration }: TraversalStrategy, converter: Converter): Configuration {
  const entries: [string, unknown][] =
    configuration instanceof Map
      ? [...(configuration as Map<string, unknown>)]
      : Object.entries(configuration);
  const given = entries.filter(([, input]) => input !== undefined);
  return new Map(given.map(([key, input]) => [key, converter.argument(input)]));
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
