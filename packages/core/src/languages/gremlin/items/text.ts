import { toBase64 } from '../../../values/bytes.js';
import { describeValue, showValue } from '../../../values/describe.js';
import { EdgeRef, VertexRef } from '../../../values/references.js';
import { Token } from '../builder/tokens.js';
import { isList, isScalar, type Item } from './item.js';
import { typeOfItem } from './types.js';

/** What `asString()` gives: the form in which Gremlin prints an item. */
export function textOfItem(item: Item): string {
  if (typeof item === 'string') return item;
  if (item instanceof VertexRef) return `v[${item.id}]`;
  if (item instanceof EdgeRef) return `e[${item.id}]`;
  if (item instanceof Uint8Array) return toBase64(item);
  if (item instanceof Float32Array) return `[${item.join(', ')}]`;
  if (isScalar(item)) return showValue(item);
  if (isList(item)) return `[${item.map(textOfItem).join(', ')}]`;
  if (item instanceof Token) return item.name;
  switch (item.kind) {
    case 'map':
      return `{${item.entries().map(textOfItem).join(', ')}}`;
    case 'set':
      return textOfItem(item.items());
    case 'entry':
      return `${textOfItem(item.key)}=${textOfItem(item.value)}`;
    case 'property':
      return `${item.element instanceof VertexRef ? 'vp' : 'p'}[${item.key}->${textOfItem(item.value)}]`;
    case 'path':
      return `path${textOfItem(item.objects)}`;
    case 'subgraph':
      return `graph[vertices:${item.vertices.size} edges:${item.edges.size}]`;
  }
}

/** Names an item for an error message. */
export function describeItem(item: Item): string {
  if (isScalar(item)) return describeValue(item);
  if (item instanceof Token) return `${item.group}.${item.name}`;
  return typeOfItem(item) === 'entry' ? 'an entry' : `a ${typeOfItem(item)}`;
}
