// All that can be declared about a graph, as plain JSON. The catalog stores this, and a backup carries it.
import type { ElementKind } from '../../storage/contract.js';

/**
 * What happens to a write that breaks a declared type. Constraints hold in every mode.
 *
 * - `'none'`: it goes through.
 * - `'warn'`: it goes through, and is reported.
 * - `'strict'`: it is refused. This is the default once a type is declared.
 * - `'closed'`: it is refused, and so is a label that has no declared type.
 */
export type ValidationMode = 'none' | 'warn' | 'strict' | 'closed';

export const VALIDATION_MODES: readonly ValidationMode[] = ['none', 'warn', 'strict', 'closed'];

/**
 * What a constraint asks of properties: that no two elements agree in all of them (`'unique'`), that each
 * element has them (`'required'`), both (`'key'`), or that a value has a certain type (`'type'`).
 */
export type ConstraintType = 'unique' | 'required' | 'key' | 'type';

export const CONSTRAINT_TYPES: readonly ConstraintType[] = ['unique', 'required', 'key', 'type'];

/** The types of index that core keeps. They work alike, and differ only in how they are listed. */
export const PROPERTY_INDEX_TYPES: readonly string[] = ['range', 'text', 'point'];

/** The settings of an index that a plug-in keeps, as JSON. */
export type IndexOptions = Readonly<Record<string, unknown>>;

export interface IndexData {
  /** Unique in the graph. */
  readonly name: string;
  /** Such as `'vector'`. */
  readonly type: string;
  /** Whether it holds vertices or edges. */
  readonly kind: ElementKind;
  /** One, unless a plug-in keeps the index. */
  readonly labels: readonly string[];
  /** The properties that it holds. */
  readonly keys: readonly string[];
  readonly plugin?: string;
  readonly options?: IndexOptions;
}

export interface ConstraintData {
  readonly name: string;
  readonly type: ConstraintType;
  readonly kind: ElementKind;
  readonly label: string;
  readonly keys: readonly string[];
  /** As `formatPropertyType` writes it. */
  readonly propertyType?: string;
}

export interface PropertyData {
  readonly key: string;
  /** As `formatPropertyType` writes it. */
  readonly type: string;
  readonly required: boolean;
  /** As `encodeValue` writes it. */
  readonly default?: string;
}

export interface TypeData {
  readonly kind: ElementKind;
  readonly label: string;
  /** Its vertices may have no edges. */
  readonly document: boolean;
  readonly parent?: string;
  readonly properties: readonly PropertyData[];
  readonly additionalProperties: boolean;
  /** The labels of which an edge's source must have one. Any vertex will do if there are none. */
  readonly from: readonly string[];
  /** The same for its target. */
  readonly to: readonly string[];
}

/**
 * The indexes, constraints, types and validation mode of a graph, as plain JSON.
 * @experimental
 */
export interface SchemaData {
  /** The indexes, without those that belong to constraints. */
  readonly indexes: readonly IndexData[];
  /** The constraints. */
  readonly constraints: readonly ConstraintData[];
  /** The declared types. */
  readonly types: readonly TypeData[];
  /** Absent until a mode has been chosen. */
  readonly validation?: ValidationMode;
}

export const NO_SCHEMA: SchemaData = { indexes: [], constraints: [], types: [] };

export function isUnique({ type }: ConstraintData): boolean {
  return type === 'unique' || type === 'key';
}
