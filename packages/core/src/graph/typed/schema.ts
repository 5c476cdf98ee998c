import { checkSchema } from '../../kernel/catalog/check-schema.js';
import type { SchemaDefinition } from '../../kernel/catalog/definitions.js';
import { merged } from '../../kernel/catalog/merge.js';
import { wantedSchemaOf } from '../../kernel/catalog/read-definitions.js';
import { NO_SCHEMA } from '../../kernel/catalog/schema-data.js';
import type { Properties, PropertyValue } from '../../values/elements.js';
import type { IntegerMode } from '../../values/from-js.js';
import type { ReadValues, ValueOf, WrittenValues } from './value-types.js';

/** The properties of one label, for the compiler. */
export interface LabelTypes {
  /** As they are read. */
  read: Properties;
  /** As they are written when an element is added. */
  write: object;
}

/** The labels of a graph with their properties, for the compiler. Documents are among the vertices. */
export interface GraphTypes {
  /** By the label of a vertex. */
  vertex: Record<string, LabelTypes>;
  /** By the label of an edge. */
  edge: Record<string, LabelTypes>;
}

declare const TYPES: unique symbol;

/** What {@link defineSchema} gives: the definition, which the compiler remembers. */
export interface Schema<Definition = unknown> extends SchemaDefinition {
  /** @hidden */
  readonly [TYPES]: Definition;
}

/** The {@link GraphTypes} of a {@link Schema}. */
export type TypesOf<S extends Schema, Integers extends IntegerMode = 'number'> =
  Resolved<S[typeof TYPES], Integers extends 'bigint' ? bigint : number> extends infer Types extends
    GraphTypes
    ? Types
    : never;

/** The properties of a label's vertices as they are read: `VertexProperties<typeof schema, 'Person'>`. */
export type VertexProperties<
  S extends Schema,
  Label extends keyof TypesOf<S>['vertex'] & string,
> = TypesOf<S>['vertex'][Label]['read'];

/** The properties of a label's edges as they are read: `EdgeProperties<typeof schema, 'KNOWS'>`. */
export type EdgeProperties<
  S extends Schema,
  Label extends keyof TypesOf<S>['edge'] & string,
> = TypesOf<S>['edge'][Label]['read'];

/**
 * Defines a schema once, for the graph and for the compiler. Given to `open`, it is stored with the graph,
 * and makes that a {@link TypedGraph}.
 *
 * @example
 * ```ts
 * const schema = defineSchema({
 *   vertices: { Person: { properties: { name: { type: 'string', required: true }, age: 'integer' } } },
 *   edges: { KNOWS: { from: 'Person', to: 'Person' } },
 * });
 * const db = await open('sqlite:./social.db', { schema });
 * const ada = await db.addVertex('Person', { name: 'Ada' });
 * ```
 */
export function defineSchema<const Definition extends SchemaDefinition>(
  definition: Definition,
): Schema<Definition> {
  checkSchema(merged(NO_SCHEMA, wantedSchemaOf(definition)));
  return definition as SchemaDefinition as Schema<Definition>;
}

type Field<Holder, Key extends string> = Holder extends Record<Key, infer Found> ? Found : unknown;

interface Resolved<Definition, Integer> {
  vertex: Section<Field<Definition, 'vertices'> & Field<Definition, 'documents'>, Integer>;
  edge: Section<Field<Definition, 'edges'>, Integer>;
}

type Section<Types, Integer> = {
  [Label in keyof Types & string]: {
    read: Flat<
      Shape<Declared<Types, Label>, ReadValues<Integer>, never> & Others<Types[Label], PropertyValue>
    >;
    write: Flat<
      Shape<Declared<Types, Label>, WrittenValues<Integer>, { default: unknown }, null> &
        Others<Types[Label], unknown>
    >;
  };
};

/** The declarations of a type's properties by key, with those that it inherits. */
type Declared<Types, Label> = Label extends keyof Types
  ? Overlaid<
      Field<Types[Label], 'properties'>,
      Types[Label] extends { extends: infer Parent } ? Declared<Types, Parent> : unknown
    >
  : unknown;

/** A property that is declared again keeps what its first declaration asks. */
type Overlaid<Own, Inherited> = {
  [Key in keyof Own | keyof Inherited]: Key extends keyof Own
    ? Whole<Own[Key]> &
        (Key extends keyof Inherited ? Omit<Inherited[Key], 'type' | keyof Own[Key]> : unknown)
    : Inherited[Key & keyof Inherited];
};

type Whole<Property> = Property extends string ? { type: Property } : Property;

/** A required property is optional all the same if its declaration matches `Excused`. */
type Shape<Declarations, Values, Excused, Absent = never> = {
  [Key in Mandatory<Declarations, Excused>]: ValueOf<Field<Declarations[Key], 'type'> & string, Values>;
} & {
  [Key in Exclude<keyof Declarations, Mandatory<Declarations, Excused>>]?:
    ValueOf<Field<Declarations[Key], 'type'> & string, Values> | Absent;
};

type Mandatory<Declarations, Excused> = {
  [Key in keyof Declarations]: Declarations[Key] extends Excused
    ? never
    : Declarations[Key] extends { required: true }
      ? Key
      : never;
}[keyof Declarations];

/** The compiler lets other properties pass only where a type asks for that, so that it catches misspelt keys. */
type Others<Type, Value> = Type extends { additionalProperties: true } ? Record<string, Value> : unknown;

/** Shows an intersection as one object. */
export type Flat<T> = T extends infer Each ? { [Key in keyof Each]: Each[Key] } : never;
