import type { ElementKind } from '../../storage/contract.js';
import { decodeValue } from '../../values/encoding.js';
import type { Value } from '../../values/value.js';
import type { Catalog } from '../catalog/catalog.js';
import type { ConstraintData, TypeData } from '../catalog/schema-data.js';
import { mentionsFloat, parsePropertyType, type PropertyType } from './property-type.js';

/** What a constraint or a declared type asks of one property. */
export interface PropertyRule {
  /** The label for which it was declared. */
  readonly label: string;
  /** The name of the constraint, unless it comes from a declared type. */
  readonly constraint?: string;
  readonly key: string;
  readonly required: boolean;
  readonly type?: PropertyType;
  /** Null if there is none. */
  readonly default: Value;
}

/** All that is asked of an element for having one label, uniqueness apart. */
export interface LabelRules {
  /** The label's type, and then those that it extends. */
  readonly types: readonly TypeData[];
  readonly ofConstraints: readonly PropertyRule[];
  /** In the order of `types`. */
  readonly ofTypes: readonly PropertyRule[];
  /** Those of `ofTypes` that may change what is written. */
  readonly completing: readonly PropertyRule[];
  /** The first of `types` that allows no other properties. */
  readonly closedBy: TypeData | undefined;
}

const NO_RULES: LabelRules = {
  types: [],
  ofConstraints: [],
  ofTypes: [],
  completing: [],
  closedBy: undefined,
};

const books = new WeakMap<Catalog, Record<ElementKind, Map<string, LabelRules>>>();

export function rulesOf(catalog: Catalog, kind: ElementKind, label: string): LabelRules {
  let book = books.get(catalog);
  if (!book) {
    book = { vertex: new Map(), edge: new Map() };
    for (const declared of [...catalog.data.types, ...catalog.data.constraints]) {
      book[declared.kind].set(declared.label, compile(catalog, declared.kind, declared.label));
    }
    books.set(catalog, book);
  }
  return book[kind].get(label) ?? NO_RULES;
}

function compile(catalog: Catalog, kind: ElementKind, label: string): LabelRules {
  const types = catalog.lineage(kind, label);
  const ofTypes = types.flatMap(rulesOfType);
  return {
    types,
    ofConstraints: catalog.data.constraints
      .filter((constraint) => constraint.kind === kind && constraint.type !== 'unique')
      .filter((constraint) => catalog.family(kind, constraint.label).includes(label))
      .flatMap(rulesOfConstraint),
    ofTypes,
    completing: ofTypes.filter((rule) => rule.default !== null || mentionsFloat(rule.type ?? [])),
    closedBy: types.find((type) => !type.additionalProperties),
  };
}

function rulesOfType({ label, properties }: TypeData): PropertyRule[] {
  return properties.map((property) => ({
    label,
    key: property.key,
    required: property.required,
    type: parsePropertyType(property.type),
    default: property.default === undefined ? null : decodeValue(property.default),
  }));
}

function rulesOfConstraint({ name, label, keys, propertyType }: ConstraintData): PropertyRule[] {
  const type = propertyType === undefined ? undefined : parsePropertyType(propertyType);
  return keys.map((key) => ({ label, constraint: name, key, required: !type, type, default: null }));
}
