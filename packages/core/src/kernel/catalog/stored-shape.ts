// A store without checksums may give back JSON in which a name or a value has changed.
import type { IndexPlace } from '../indexes/definition.js';
import type { SchemaData, TypeData } from './schema-data.js';

/** What is stored of a catalog. */
export interface StoredCatalog {
  readonly data: SchemaData;
  readonly places: readonly [string, IndexPlace][];
}

const areTexts = (...values: unknown[]): boolean => values.every((value) => typeof value === 'string');
const isKind = (kind: string): boolean => kind === 'vertex' || kind === 'edge';

/** Throws unless it has all that the code goes by without looking. A list that is missing throws by itself. */
export function requireShape({ data, places }: StoredCatalog): void {
  const isWhole =
    places.every(([, { space, stamp }]) => typeof space === 'number' && typeof stamp === 'number') &&
    data.indexes.every(
      ({ kind, name, type, labels, keys }) => isKind(kind) && areTexts(name, type, ...labels, ...keys),
    ) &&
    data.constraints.every(
      ({ kind, name, type, label, keys }) => isKind(kind) && areTexts(name, type, label, ...keys),
    ) &&
    data.types.every(
      (type) =>
        isKind(type.kind) &&
        areTexts(type.label, ...type.from, ...type.to) &&
        type.properties.every((property) => areTexts(property.key, property.type)),
    );
  if (!isWhole) throw new TypeError('A declaration lacks a part');
  if (extendInCircle(data.types)) throw new TypeError('Types extend each other in a circle');
}

function extendInCircle(types: readonly TypeData[]): boolean {
  const parents = new Map(types.map(({ kind, label, parent }) => [`${kind} ${label}`, parent]));
  return types.some(({ kind, parent }) => {
    for (let steps = 0; parent !== undefined; parent = parents.get(`${kind} ${parent}`)) {
      if (++steps > types.length) return true;
    }
    return false;
  });
}
