// A catalog as programs see it. Each call gives fresh objects.
import { decodeValue } from '../../values/encoding.js';
import type { IntegerMode } from '../../values/from-js.js';
import { compareStrings } from '../../values/strings.js';
import { toJs } from '../../values/to-js.js';
import type { Catalog } from './catalog.js';
import type { ConstraintInfo, IndexInfo, PropertyTypeName, TypeInfo } from './definitions.js';
import type { ConstraintData, IndexOptions, TypeData } from './schema-data.js';

export function listIndexes({ indexes }: Catalog): IndexInfo[] {
  return indexes.map(({ name, type, kind, labels, keys, unique, plugin, options }) => ({
    name,
    type,
    kind,
    labels: [...labels],
    properties: [...keys],
    unique,
    ...(plugin !== undefined && { plugin, options: JSON.parse(JSON.stringify(options)) as IndexOptions }),
  }));
}

export function constraintsByName({ data }: Catalog): ConstraintData[] {
  return data.constraints.toSorted((a, b) => compareStrings(a.name, b.name));
}

export function listConstraints(catalog: Catalog): ConstraintInfo[] {
  return constraintsByName(catalog).map(({ name, type, kind, label, keys, propertyType }) => ({
    name,
    type,
    kind,
    label,
    properties: [...keys],
    ...(propertyType !== undefined && { propertyType: propertyType as PropertyTypeName }),
  }));
}

export function typesByLabel({ data }: Catalog): TypeData[] {
  return data.types.toSorted((a, b) => compareStrings(a.label, b.label));
}

export function listTypes(catalog: Catalog, integers: IntegerMode): TypeInfo[] {
  return typesByLabel(catalog).map((type) => ({
    kind: type.document ? 'document' : type.kind,
    label: type.label,
    ...(type.parent !== undefined && { extends: type.parent }),
    properties: Object.fromEntries(
      type.properties.map((property) => [
        property.key,
        {
          type: property.type as PropertyTypeName,
          required: property.required,
          ...(property.default !== undefined && { default: toJs(decodeValue(property.default), integers) }),
        },
      ]),
    ),
    additionalProperties: type.additionalProperties,
    ...(type.kind === 'edge' && { from: [...type.from], to: [...type.to] }),
  }));
}
