import { DEFAULT_LIMITS, type Limits } from '../engine/limits.js';
import type { LazyPlugin, Plugin } from '../engine/plugin.js';
import type { SchemaDefinition } from '../kernel/catalog/definitions.js';
import type { SchemaWarning } from '../kernel/constraints/violation.js';
import { heapLimit } from '../runtime/heap.js';
import type { Durability } from '../storage/backend.js';
import type { IntegerMode } from '../values/from-js.js';
import { AMOUNT, BOOLEAN, checkOptions, OBJECT, oneOf, type Rule } from '../values/options.js';

/** How a graph is opened. */
export interface GraphOptions {
  /** Refuse every write, and create nothing. Default: false. */
  readonly readOnly?: boolean;
  /** Create the graph if it is not there. Default: true. */
  readonly create?: boolean;
  /** Bring a graph of an older format up to date. If false, such a graph is refused. Default: true. */
  readonly migrate?: boolean;
  /** What a commit survives once it has returned. Default: `'full'`. */
  readonly durability?: Durability;
  /** The bytes that the read cache of a persistent store may take. Default: 192 MiB, or an eighth of the heap if that is less. */
  readonly cacheSize?: number;
  /** How many milliseconds a write waits behind one other writer before it fails with `LOCKED`. Default: 5,000. */
  readonly lockTimeout?: number;
  /** Bounds on each query. */
  readonly limits?: Partial<Limits>;
  /** How integers appear in JavaScript. Default: `'number'`. */
  readonly integers?: IntegerMode;
  /** Let properties hold maps, and lists of anything. If false, only what openCypher can store. Default: true. */
  readonly nestedProperties?: boolean;
  /**
   * Indexes, constraints and types that the graph is to have. Whatever it lacks of them is added. One from
   * `defineSchema` also types the graph.
   */
  readonly schema?: SchemaDefinition;
  /** Hears of each thing that the validation mode `'warn'` lets through. If it throws, the statement fails. */
  readonly onWarning?: (warning: SchemaWarning) => void;
  /** Plug-ins that add procedures, functions, languages and kinds of index. */
  readonly plugins?: readonly (Plugin | LazyPlugin)[];
}

/** The options with their defaults filled in. */
export type Settings = Required<Omit<GraphOptions, 'limits'>> & { readonly limits: Limits };

const DEFAULTS: Settings = {
  readOnly: false,
  create: true,
  migrate: true,
  durability: 'full',
  cacheSize: 192 * 2 ** 20,
  lockTimeout: 5000,
  limits: DEFAULT_LIMITS,
  integers: 'number',
  nestedProperties: true,
  schema: {},
  onWarning: () => undefined,
  plugins: [],
};

const RULES: Readonly<Record<keyof GraphOptions, Rule>> = {
  readOnly: BOOLEAN,
  create: BOOLEAN,
  migrate: BOOLEAN,
  durability: oneOf('full', 'normal', 'off'),
  cacheSize: AMOUNT,
  lockTimeout: AMOUNT,
  limits: OBJECT,
  integers: oneOf('number', 'bigint'),
  nestedProperties: BOOLEAN,
  schema: OBJECT,
  onWarning: { expected: 'a function', test: (value) => typeof value === 'function' },
  plugins: { expected: 'an array', test: Array.isArray },
};

const LIMIT_RULES: Readonly<Record<keyof Limits, Rule>> = {
  queryLength: AMOUNT,
  nestingDepth: AMOUNT,
  pathHops: AMOUNT,
  queryMemory: AMOUNT,
};

export function settingsOf(options: GraphOptions | undefined): Settings {
  const given = checkOptions(options, RULES, 'open');
  const queryMemory = Math.min(DEFAULT_LIMITS.queryMemory, Math.floor(heapLimit() / 3));
  return {
    ...DEFAULTS,
    cacheSize: Math.min(DEFAULTS.cacheSize, Math.floor(heapLimit() / 8)),
    ...given,
    limits: { ...DEFAULT_LIMITS, queryMemory, ...checkOptions(given.limits, LIMIT_RULES, 'limits') },
  };
}
