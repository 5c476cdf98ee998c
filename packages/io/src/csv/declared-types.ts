import { declaredType, type GraphReader, type PropertyType } from '@edgewise/core/internal';
import type { ElementKind } from '@edgewise/core/storage';
import { type CellType, parseCellType } from './cell-types.js';

/**
 * The type in which to read a property of an element with some labels.
 * @param own - What the header or the column says. It is kept if the schema allows it.
 */
export function typeUnderSchema(
  reader: GraphReader,
  kind: ElementKind,
  labels: readonly string[],
  { name, type: own }: { name: string; type: CellType },
): CellType {
  for (const label of labels) {
    const allowed = cellTypesOf(declaredType(reader, kind, label, name) ?? [], own);
    if (allowed.some(({ item, isList }) => item === own.item && isList === own.isList)) return own;
    if (allowed.length > 0) return widest(allowed);
  }
  return own;
}

function cellTypesOf(type: PropertyType, own: CellType): CellType[] {
  return type.flatMap(({ name, items }): CellType | CellType[] => {
    if (name !== 'list') return parseCellType(name) ?? [];
    const inner = items ? cellTypesOf(items, own) : [own];
    return inner.map(({ item }) => ({ item, isList: true }));
  });
}

/** Of several types, the one that takes the most texts. */
function widest(types: readonly CellType[]): CellType {
  return (
    types.find(({ item }) => item === 'string') ?? types.find(({ item }) => item === 'float') ?? types[0]
  );
}
