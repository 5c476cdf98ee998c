import type { Host } from '../engine/host.js';
import { SchemaError } from '../errors/errors.js';
import type { Catalog } from '../kernel/catalog/catalog.js';
import type {
  ConstraintDefinition,
  ConstraintInfo,
  EdgeTypeDefinition,
  IndexDefinition,
  IndexInfo,
  SchemaDefinition,
  TypeChange,
  TypeInfo,
  TypeKind,
} from '../kernel/catalog/definitions.js';
import { listConstraints, listIndexes, listTypes } from '../kernel/catalog/listings.js';
import { describeAdditions, merged, type WantedSchema } from '../kernel/catalog/merge.js';
import { wantedSchemaOf } from '../kernel/catalog/read-definitions.js';
import { commandOf, type SchemaChange, type SchemaCommand } from '../kernel/catalog/schema-command.js';
import type { ValidationMode } from '../kernel/catalog/schema-data.js';
import type { Stoppable } from '../runtime/cancellation.js';
import { WRITING } from '../transactions/commit-pipeline.js';
import { ANYTHING, BOOLEAN, checkOptions } from '../values/options.js';

/** How something is added to a schema. */
export interface CreateOptions extends Stoppable {
  /** Do nothing, rather than fail, if it is there already. */
  readonly ifNotExists?: boolean;
}

/** How something is taken from a schema. */
export interface DropOptions extends Stoppable {
  /** Do nothing, rather than fail, if it is not there. */
  readonly ifExists?: boolean;
}

type ChangeOf<Action> = Extract<SchemaChange, { action: Action }>;

const STOP_RULES = { timeout: ANYTHING, signal: ANYTHING };
const CREATE_RULES = { ...STOP_RULES, ifNotExists: BOOLEAN };
const DROP_RULES = { ...STOP_RULES, ifExists: BOOLEAN };

/** What has been declared about a graph. It is the `schema` of a snapshot. */
export class ReadableSchema {
  readonly #host: Host;

  /** @internal */
  constructor(host: Host) {
    this.#host = host;
  }

  /** The indexes, by name, with those that belong to constraints. */
  indexes(): Promise<IndexInfo[]> {
    return fromCatalog(this.#host, listIndexes);
  }

  /** The constraints, by name. */
  constraints(): Promise<ConstraintInfo[]> {
    return fromCatalog(this.#host, listConstraints);
  }

  /** The declared types, by label. */
  types(): Promise<TypeInfo[]> {
    return fromCatalog(this.#host, (catalog) => listTypes(catalog, this.#host.settings.integers));
  }

  /** The validation mode that is in force. */
  validation(): Promise<ValidationMode> {
    return fromCatalog(this.#host, ({ validation }) => validation);
  }
}

/**
 * The `schema` of a graph or a transaction. Each change is a write like any other. One that the stored data
 * would break fails with the `SchemaError` `CONSTRAINT_VIOLATION`, names an offender, and leaves nothing.
 *
 * @example
 * ```ts
 * await db.schema.createIndex({ label: 'Person', properties: 'age' });
 * await db.schema.createConstraint({ type: 'unique', label: 'Person', properties: 'email' });
 * ```
 */
export class WritableSchema extends ReadableSchema {
  readonly #host: Host;

  /** @internal */
  constructor(host: Host) {
    super(host);
    this.#host = host;
  }

  /**
   * Creates an index, fills it from the stored data, and gives its name.
   * @throws SchemaError `INDEX_EXISTS`
   */
  async createIndex(definition: IndexDefinition, options?: CreateOptions): Promise<string> {
    return (await this.#create({ action: 'createIndex', definition }, options)) as string;
  }

  /**
   * Drops an index.
   * @throws SchemaError `INDEX_NOT_FOUND`
   */
  async dropIndex(name: string, options?: DropOptions): Promise<void> {
    await this.#drop({ action: 'dropIndex', name }, options);
  }

  /**
   * Creates a constraint, and gives its name. A unique or key constraint is an index too.
   * @throws SchemaError `CONSTRAINT_EXISTS`
   */
  async createConstraint(definition: ConstraintDefinition, options?: CreateOptions): Promise<string> {
    return (await this.#create({ action: 'createConstraint', definition }, options)) as string;
  }

  /**
   * Drops a constraint, with its index.
   * @throws SchemaError `CONSTRAINT_NOT_FOUND`
   */
  async dropConstraint(name: string, options?: DropOptions): Promise<void> {
    await this.#drop({ action: 'dropConstraint', name }, options);
  }

  /**
   * Declares the type of a label.
   * @throws SchemaError `TYPE_EXISTS`
   *
   * @example
   * ```ts
   * await db.schema.createType('vertex', 'Person', { properties: { name: { type: 'string', required: true } } });
   * await db.schema.createType('edge', 'KNOWS', { from: 'Person', to: 'Person' });
   * ```
   */
  async createType(
    kind: TypeKind,
    label: string,
    definition?: EdgeTypeDefinition,
    options?: CreateOptions,
  ): Promise<void> {
    await this.#create({ action: 'createType', kind, label, definition }, options);
  }

  /**
   * Changes a declared type.
   * @throws SchemaError `TYPE_NOT_FOUND`
   */
  async alterType(kind: TypeKind, label: string, change: TypeChange, options?: Stoppable): Promise<void> {
    await run(this.#host, commandOf({ action: 'alterType', kind, label, change }), stoppable(options));
  }

  /**
   * Drops a declared type. The elements, indexes and constraints of its label stay.
   * @throws SchemaError `TYPE_NOT_FOUND`
   */
  async dropType(kind: TypeKind, label: string, options?: DropOptions): Promise<void> {
    await this.#drop({ action: 'dropType', kind, label }, options);
  }

  /** Chooses what happens to writes that break a declared type. */
  async setValidation(mode: ValidationMode, options?: Stoppable): Promise<void> {
    await run(this.#host, commandOf({ action: 'setValidation', mode }), stoppable(options));
  }

  /**
   * Adds whatever the graph lacks of a whole schema, as the option `schema` of `open` does. It removes nothing.
   * @throws SchemaError `TYPE_EXISTS` if a stored type contradicts it.
   */
  async apply(definition: SchemaDefinition, options?: Stoppable): Promise<void> {
    await applySchema(this.#host, wantedSchemaOf(definition), stoppable(options));
  }

  #create(change: ChangeOf<`create${string}`>, options: CreateOptions | undefined): Promise<string | void> {
    const { ifNotExists, ...control } = checkOptions(options, CREATE_RULES, 'a schema change');
    return run(this.#host, commandOf({ ...change, ifNotExists }), control);
  }

  #drop(change: ChangeOf<`drop${string}`>, options: DropOptions | undefined): Promise<string | void> {
    const { ifExists, ...control } = checkOptions(options, DROP_RULES, 'a schema change');
    return run(this.#host, commandOf({ ...change, ifExists }), control);
  }
}

function run({ scope }: Host, command: SchemaCommand, control?: Stoppable): Promise<string | void> {
  return scope.write(async (writer) => (await WRITING.load()).runSchemaCommand(writer, command), control);
}

/** It looks before it writes, so that opening a graph that has its schema waits for no writer. */
export async function applySchema(host: Host, wanted: WantedSchema, control?: Stoppable): Promise<void> {
  const stored = await fromCatalog(host, ({ data }) => data);
  const complete = merged(stored, wanted);
  if (complete === stored) return;
  if (host.settings.readOnly) {
    const message = `The graph is read-only, and lacks some of the given schema: ${describeAdditions(stored, complete)}`;
    throw new SchemaError('INVALID_SCHEMA', `${message}. Open it for writing once`);
  }
  await run(host, { action: 'apply', wanted }, control);
}

function fromCatalog<T>({ scope }: Host, read: (catalog: Catalog) => T): Promise<T> {
  return scope.read(({ catalog }) => Promise.resolve(read(catalog)));
}

function stoppable(options: Stoppable | undefined): Stoppable {
  return checkOptions(options, STOP_RULES, 'a schema change');
}
