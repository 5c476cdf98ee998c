// Declarations as programs write them.
import type { ElementKind } from '../../storage/contract.js';
import type { StructuredType } from '../../values/value-types.js';
import type { ConstraintType, IndexOptions, ValidationMode } from './schema-data.js';

/** The name of a type of value. `'number'` is an integer or a float. */
export type ValueTypeName =
  | 'any'
  | 'boolean'
  | 'integer'
  | 'float'
  | 'number'
  | 'string'
  | 'bytes'
  | 'vector'
  | 'list'
  | 'map'
  | StructuredType;

/**
 * The type of a property: `'string'`, `'list<integer>'`, `'map<float>'`, `'integer | string'`. The items of a
 * list or map may be null only if it says so: `'list<string | null>'`.
 */
export type PropertyTypeName = ValueTypeName | `list<${string}>` | `map<${string}>` | `${string}|${string}`;

/** A property of a declared type. */
export interface PropertyDefinition {
  /** What its values must be. */
  readonly type: PropertyTypeName;
  /** Every element of the type must have it. Default: false. */
  readonly required?: boolean;
  /** What an element gets if it lacks the property when it is created, or is given the label. */
  readonly default?: unknown;
  /** Also creates a unique constraint on it. */
  readonly unique?: boolean;
  /** Also creates an index on it. */
  readonly indexed?: boolean;
}

/** What the vertices or documents of a label must be like. */
export interface VertexTypeDefinition {
  /** Its properties by key. The name of a type alone declares an optional one. */
  readonly properties?: Readonly<Record<string, PropertyTypeName | PropertyDefinition>>;
  /** The type whose rules it inherits. Matching and counting that type then include this one. */
  readonly extends?: string;
  /** Whether its elements may have properties that are not declared. Default: true. */
  readonly additionalProperties?: boolean;
}

/** What the edges of a label must be like. */
export interface EdgeTypeDefinition extends VertexTypeDefinition {
  /** The label that the source must have, or several to choose from. Default: any vertex will do. */
  readonly from?: string | readonly string[];
  /** The same for the target. */
  readonly to?: string | readonly string[];
}

/** What a type is of. A document is a vertex that may have no edges. */
export type TypeKind = 'vertex' | 'edge' | 'document';

/** What is to change in a declared type. All that is left out stays. */
export interface TypeChange extends Omit<EdgeTypeDefinition, 'properties' | 'extends'> {
  /** Properties to add or to declare anew. A null takes a declaration away, and leaves the values. */
  readonly properties?: Readonly<Record<string, PropertyTypeName | PropertyDefinition | null>>;
  /** The type that it is to extend, or null for none. */
  readonly extends?: string | null;
}

/** An index on one property of a label, or on several. */
export interface IndexDefinition {
  /** Default: one made of the label and the properties. */
  readonly name?: string;
  /** Default: `'vertex'`. */
  readonly kind?: ElementKind;
  /** The label whose elements it is for, with those of the types that extend it. */
  readonly label: string;
  /** The keys of the properties. */
  readonly properties: string | readonly string[];
}

/** A constraint on one property of a label, or on several. */
export interface ConstraintDefinition extends IndexDefinition {
  /** What it asks. */
  readonly type: ConstraintType;
  /** For the type `'type'`, what the values must be. */
  readonly propertyType?: PropertyTypeName;
}

/** All that a program declares about its graph. */
export interface SchemaDefinition {
  /** Vertex types by label. */
  readonly vertices?: Readonly<Record<string, VertexTypeDefinition>>;
  /** Edge types by label. */
  readonly edges?: Readonly<Record<string, EdgeTypeDefinition>>;
  /** Document types by label. */
  readonly documents?: Readonly<Record<string, VertexTypeDefinition>>;
  /** Indexes, beside those that properties ask for. */
  readonly indexes?: readonly IndexDefinition[];
  /** Constraints, beside those that properties ask for. */
  readonly constraints?: readonly ConstraintDefinition[];
  /** Default: the mode stays as it is. */
  readonly validation?: ValidationMode;
}

/** An index that a graph has. */
export interface IndexInfo {
  /** Its name. */
  name: string;
  /** `'range'`, or another word that it was created with, such as `'text'` or `'vector'`. */
  type: string;
  /** Whether it is on vertices or on edges. */
  kind: ElementKind;
  /** Its label. Only an index that a plug-in keeps may have several. */
  labels: string[];
  /** The keys of its properties. */
  properties: string[];
  /** Whether it belongs to a unique or key constraint, whose name it has. */
  unique: boolean;
  /** The plug-in that keeps it, if one does. */
  plugin?: string;
  /** That plug-in's settings for it. */
  options?: IndexOptions;
}

/** A constraint that a graph has. */
export interface ConstraintInfo extends ConstraintDefinition {
  /** Its name. */
  name: string;
  /** Whether it is on vertices or on edges. */
  kind: ElementKind;
  /** The keys of its properties. */
  properties: string[];
}

/** A type that a graph has. */
export interface TypeInfo extends EdgeTypeDefinition {
  /** What it is of. */
  kind: TypeKind;
  /** Its label. */
  label: string;
  /** Its own properties by key, without those that it inherits. */
  properties: Record<string, Pick<PropertyDefinition, 'type' | 'default'> & { required: boolean }>;
  /** Whether its elements may have properties that are not declared. */
  additionalProperties: boolean;
  /** For an edge type, the labels that the source may have; none if any vertex will do. */
  from?: string[];
  /** The same for the target. */
  to?: string[];
}
