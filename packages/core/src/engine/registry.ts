import { invalidArgument } from '../errors/errors.js';
import type { IndexKind, IndexKinds } from '../kernel/indexes/kinds.js';
import type { MaybePromise } from '../runtime/maybe-promise.js';
import { describeInput } from '../values/from-js.js';
import { oneOf } from '../values/options.js';
import { BUILTIN_FUNCTIONS } from './functions/builtins.js';
import type { FunctionDefinition, Library, ProcedureDefinition } from './functions/definition.js';
import { BUILTIN_PROCEDURES } from './functions/procedures.js';
import type { Callees, Language } from './language.js';
import type { LazyPlugin, Plugin } from './plugin.js';

const builtinFunctions = new Map(BUILTIN_FUNCTIONS.map((entry) => [entry.name.toLowerCase(), entry]));
const builtinProcedures = new Map(BUILTIN_PROCEDURES.map((entry) => [entry.name, entry]));

/** The functions, procedures, languages and plug-ins of one graph. */
export class Registry implements Library, IndexKinds {
  /** Changes whenever a name may have come to mean something else. */
  version = 0;
  readonly #functions = new Map<string, FunctionDefinition>();
  readonly #standIns = new Map<string, FunctionDefinition>();
  readonly #procedures = new Map<string, ProcedureDefinition>();
  readonly #loaded = new Map<string, Plugin>();
  readonly #unloaded = new Map<string, LazyPlugin>();
  readonly #loading = new Map<string, Promise<void>>();
  /** For each name of a language, that of the plug-in that brings it. */
  readonly #languages = new Map<string, string>();

  constructor(plugins: readonly (Plugin | LazyPlugin)[]) {
    for (const plugin of plugins) {
      if (typeof (plugin as Plugin | null) !== 'object' || typeof plugin?.name !== 'string') {
        throw invalidArgument(`A plug-in is an object with a name, not ${describeInput(plugin)}`);
      }
      if (!('load' in plugin)) {
        this.install(plugin);
        continue;
      }
      this.#unloaded.set(plugin.name, plugin);
      for (const language of plugin.languages ?? []) this.#languages.set(language, plugin.name);
    }
  }

  function(name: string): FunctionDefinition | undefined {
    const key = name.toLowerCase();
    return this.#standIns.get(key) ?? builtinFunctions.get(key) ?? this.#functions.get(key);
  }

  procedure(name: string): ProcedureDefinition | undefined {
    return builtinProcedures.get(name) ?? this.#procedures.get(name);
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
    const languages = (plugin.languages ?? []).flatMap(namesOf);
    this.#loaded.set(plugin.name, plugin);
    // A lazy plug-in has claimed its languages before, and loading it must not change whose they are.
    if (!this.#unloaded.delete(plugin.name) && languages.length > 0) {
      for (const language of languages) this.#languages.set(language, plugin.name);
      this.version++;
    }
    for (const entry of plugin.functions ?? []) {
      if (!this.#functions.has(entry.name.toLowerCase())) this.addFunction(entry);
    }
    for (const entry of plugin.procedures ?? []) {
      if (!this.#procedures.has(entry.name)) this.addProcedure(entry);
    }
  }

  /**
   * The name of the plug-in that brings a language. It throws if none does.
   * @internal
   */
  pluginOfLanguage(name: string): string {
    const plugin = this.#languages.get(name);
    if (plugin !== undefined) return plugin;
    const { expected } = oneOf(...this.#languages.keys());
    throw invalidArgument(`The option language of a query takes ${expected}, not ${describeInput(name)}`);
  }

  /**
   * The language of a name, at once unless its plug-in must be loaded.
   * @internal
   */
  language(name: string): MaybePromise<Language> {
    const home = this.pluginOfLanguage(name);
    const find = (plugin: Plugin | undefined): Language => {
      const language = plugin?.languages?.find((entry) => namesOf(entry).includes(name));
      if (language) return language;
      throw invalidArgument(`The plug-in ${home} lists the language ${name}, but does not bring it`);
    };
    return this.#unloaded.has(home) ? this.plugin(home).then(find) : find(this.#loaded.get(home));
  }

  /**
   * What the statements of a language may call: its own functions first.
   * @internal
   */
  libraryOf({ functions }: Language): Library {
    if (!functions) return this;
    return {
      function: (name) =>
        functions.find((entry) => entry.name.toLowerCase() === name.toLowerCase()) ?? this.function(name),
      procedure: (name) => this.procedure(name),
      functionNames: () => [...functions.map(({ name }) => name), ...this.functionNames()],
      procedureNames: () => this.procedureNames(),
    };
  }

  /**
   * Loads each plug-in that one of some unknown names may belong to.
   * @internal
   */
  loadPlugins(callees: Callees): MaybePromise<void> {
    const functions = [...(callees.functions ?? [])].filter((name) => !this.function(name));
    const procedures = [...(callees.procedures ?? [])].filter((name) => !this.procedure(name));
    const unknown = [...functions, ...procedures].map((name) => name.toLowerCase());
    for (const { name, prefixes = [] } of this.#unloaded.values()) {
      if (prefixes.some((prefix) => unknown.some((callee) => callee.startsWith(prefix.toLowerCase()))))
        return this.plugin(name).then(() => this.loadPlugins({ functions, procedures }));
    }
    return undefined;
  }

  /** The plug-in of a name, loaded if need be; `undefined` if the graph was opened without it. */
  async plugin(name: string): Promise<Plugin | undefined> {
    const lazy = this.#unloaded.get(name);
    if (lazy) {
      const loading = this.#loading.get(name) ?? this.#load(lazy).finally(() => this.#loading.delete(name));
      this.#loading.set(name, loading);
      await loading;
    }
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

  async #load(lazy: LazyPlugin): Promise<void> {
    this.install({ ...(await lazy.load()), name: lazy.name });
  }
}

function namesOf(language: Language | undefined): string[] {
  if (typeof language?.name === 'string' && typeof language.compile === 'function')
    return [language.name, ...(language.aliases ?? [])];
  throw invalidArgument('A language is an object with a name and a function compile');
}
