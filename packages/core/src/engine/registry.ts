import { invalidArgument } from '../errors/errors.js';
import type { IndexKind, IndexKinds } from '../kernel/indexes/kinds.js';
import { describeInput } from '../values/from-js.js';
import { BUILTIN_FUNCTIONS } from './functions/builtins.js';
import type { FunctionDefinition, Library, ProcedureDefinition } from './functions/definition.js';
import { BUILTIN_PROCEDURES } from './functions/procedures.js';
import type { LazyPlugin, Plugin } from './plugin.js';

/** Thrown through the binder when a name may belong to a plug-in that has yet to be loaded. */
export class PluginNeeded extends Error {
  readonly plugin: string;

  constructor(plugin: string) {
    super(`The plug-in ${plugin} must be loaded first`);
    this.plugin = plugin;
  }
}

const builtinFunctions = new Map(BUILTIN_FUNCTIONS.map((entry) => [entry.name.toLowerCase(), entry]));
const builtinProcedures = new Map(BUILTIN_PROCEDURES.map((entry) => [entry.name, entry]));

/** The functions, procedures and plug-ins of one graph. */
export class Registry implements Library, IndexKinds {
  /** Changes whenever a name may have come to mean something else. */
  version = 0;
  readonly #functions = new Map<string, FunctionDefinition>();
  readonly #standIns = new Map<string, FunctionDefinition>();
  readonly #procedures = new Map<string, ProcedureDefinition>();
  readonly #loaded = new Map<string, Plugin>();
  readonly #unloaded = new Map<string, LazyPlugin>();

  constructor(plugins: readonly (Plugin | LazyPlugin)[]) {
    for (const plugin of plugins) {
      if (typeof (plugin as Plugin | null) !== 'object' || typeof plugin?.name !== 'string') {
        throw invalidArgument(`A plug-in is an object with a name, not ${describeInput(plugin)}`);
      }
      if ('load' in plugin) this.#unloaded.set(plugin.name, plugin);
      else this.install(plugin);
    }
  }

  function(name: string): FunctionDefinition | undefined {
    const key = name.toLowerCase();
    return (
      this.#standIns.get(key) ?? builtinFunctions.get(key) ?? this.#functions.get(key) ?? this.#demand(key)
    );
  }

  procedure(name: string): ProcedureDefinition | undefined {
    return builtinProcedures.get(name) ?? this.#procedures.get(name) ?? this.#demand(name.toLowerCase());
  }

  functionNames(): string[] {
    return [...builtinFunctions.values(), ...this.#functions.values()].map(({ name }) => name);
  }

  procedureNames(): string[] {
    return [...builtinProcedures.keys(), ...this.#procedures.keys()];
  }

  /** Adds a function, or replaces one that was added before. */
  addFunction(definition: FunctionDefinition): void {
    const key = definition.name.toLowerCase();
    if (builtinFunctions.has(key)) throw invalidArgument(`${definition.name} is a built-in function`);
    this.#functions.set(key, definition);
    this.version++;
  }

  /** Has the name of a built-in function mean another function. */
  standIn(name: string, definition: FunctionDefinition): void {
    this.#standIns.set(name.toLowerCase(), definition);
    this.version++;
  }

  /** Adds a procedure, or replaces one that was added before. */
  addProcedure(definition: ProcedureDefinition): void {
    if (builtinProcedures.has(definition.name))
      throw invalidArgument(`${definition.name} is a built-in procedure`);
    this.#procedures.set(definition.name, definition);
    this.version++;
  }

  /** Adds a plug-in, unless one of its name is there. Names that the program has registered stay its own. */
  install(plugin: Plugin): void {
    if (this.#loaded.has(plugin.name)) return;
    this.#loaded.set(plugin.name, plugin);
    this.#unloaded.delete(plugin.name);
    for (const entry of plugin.functions ?? []) {
      if (!this.#functions.has(entry.name.toLowerCase())) this.addFunction(entry);
    }
    for (const entry of plugin.procedures ?? []) {
      if (!this.#procedures.has(entry.name)) this.addProcedure(entry);
    }
  }

  /** The plug-in of a name, loaded if need be; `undefined` if the graph was opened without it. */
  async plugin(name: string): Promise<Plugin | undefined> {
    const lazy = this.#unloaded.get(name);
    if (lazy) this.install({ ...(await lazy.load()), name });
    return this.#loaded.get(name);
  }

  /** A type of index, with the plug-in that keeps it. Unless that is named, others may be loaded to find it. */
  async indexKind(type: string, plugin?: string): Promise<{ plugin: string; kind: IndexKind } | undefined> {
    for (const name of plugin === undefined ? [...this.#loaded.keys(), ...this.#unloaded.keys()] : [plugin]) {
      const kind = (await this.plugin(name))?.indexKinds?.find((entry) => entry.name === type);
      if (kind) return { plugin: name, kind };
    }
    return undefined;
  }

  #demand(key: string): undefined {
    for (const { name, prefixes } of this.#unloaded.values()) {
      if (prefixes.some((prefix) => key.startsWith(prefix.toLowerCase()))) throw new PluginNeeded(name);
    }
    return undefined;
  }
}
