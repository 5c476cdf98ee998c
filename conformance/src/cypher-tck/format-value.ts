import { Edge, Path, Vertex } from '@edgewise/core';

/** Whether the order of a list's items counts. */
export type ListOrder = 'ordered' | 'unordered';

/**
 * Writes a value in the TCK's notation, so that two values are equal exactly if their texts are. Labels
 * and keys are sorted, and a temporal value is written as its string.
 */
export function formatValue(value: unknown, lists: ListOrder = 'ordered'): string {
  if (typeof value === 'number') return formatFloat(value);
  if (typeof value === 'string') return `'${value.replace(/['\\]/g, '\\$&')}'`;
  if (typeof value !== 'object' || value === null) return String(value);
  if (Array.isArray(value)) {
    const items = value.map((item) => formatValue(item, lists));
    return `[${(lists === 'ordered' ? items : items.sort()).join(', ')}]`;
  }
  if (value instanceof Vertex) return `(${formatElement(value.labels, value.properties as object, lists)})`;
  if (value instanceof Edge) return `[${formatElement([value.label], value.properties as object, lists)}]`;
  if (value instanceof Path) return formatPath(value, lists);
  if (Object.getPrototypeOf(value) === Object.prototype) return formatMap(value, lists);
  return formatValue((value as { toString(): string }).toString());
}

/** The TCK expects `0.0` of `RETURN -0.0`, so the sign of zero does not count. */
function formatFloat(value: number): string {
  const text = String(value).replace('Infinity', 'Inf');
  return /^-?\d+$/.test(text) ? `${text}.0` : text;
}

function formatName(name: string): string {
  return /^\w+$/.test(name) ? name : `\`${name.replaceAll('`', '``')}\``;
}

function formatMap(map: object, lists: ListOrder): string {
  const entries = Object.entries(map).map(([key, item]) => `${formatName(key)}: ${formatValue(item, lists)}`);
  return `{${entries.sort().join(', ')}}`;
}

function formatElement(labels: readonly string[], properties: object, lists: ListOrder): string {
  const names = labels.map((label) => `:${formatName(label)}`).sort();
  const map = Object.keys(properties).length > 0 ? formatMap(properties, lists) : '';
  return `${names.join('')} ${map}`.trim();
}

function formatPath({ vertices, edges }: Path, lists: ListOrder): string {
  const hops = edges.map((edge, i) => {
    const [from, to] = [vertices[i], vertices[i + 1]];
    const left = edge.source === from.id && edge.target === to.id ? '-' : '<-';
    const right = left === '<-' && edge.source === to.id && edge.target === from.id ? '-' : '->';
    return `${left}${formatValue(edge, lists)}${right}${formatValue(to, lists)}`;
  });
  return `<${formatValue(vertices[0], lists)}${hops.join('')}>`;
}
