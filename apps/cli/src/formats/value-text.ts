import { Edge, float, Path, quoteIdentifier, TraversalPath, Vertex } from '@edgewise/core';

const PLAIN_NAME = /^[\p{L}_][\p{L}\p{N}_]*$/u;

/** Shows a value for people, much as openCypher writes it. A `number` is a float, and a `bigint` an integer. */
export function valueText(value: unknown): string {
  if (typeof value === 'string') return `'${value.replace(/['\\]/g, '\\$&')}'`;
  if (typeof value === 'number') return float(value).toString();
  if (typeof value === 'bigint' || typeof value === 'boolean') return String(value);
  if (typeof value !== 'object' || value === null) return 'null';
  if (value instanceof Vertex) return vertexText(value as Vertex);
  if (value instanceof Edge) return edgeText(value as Edge);
  if (value instanceof Path) return pathText(value);
  if (value instanceof TraversalPath) return `path${valueText(value.objects)}`;
  if (value instanceof Uint8Array)
    return `0x${Array.from(value, (byte) => byte.toString(16).padStart(2, '0')).join('')}`;
  if (Array.isArray(value) || value instanceof Set || value instanceof Float32Array) {
    return `[${Array.from(value as Iterable<unknown>, valueText).join(', ')}]`;
  }
  if (value instanceof Map) return mapText([...(value as Map<unknown, unknown>)]);
  return ownForm(value) ?? mapText(Object.entries(value));
}

/** The text of a date, a point or the like. */
function ownForm(value: { toString(): string }): string | undefined {
  const hasOne = typeof value.toString === 'function' && value.toString !== Object.prototype.toString;
  return hasOne ? value.toString() : undefined;
}

function mapText(entries: readonly (readonly [unknown, unknown])[]): string {
  const keyText = (key: unknown): string => (typeof key === 'string' ? nameText(key) : valueText(key));
  return `{${entries.map(([key, item]) => `${keyText(key)}: ${valueText(item)}`).join(', ')}}`;
}

/** A label or a key as openCypher writes it. */
export function nameText(name: string): string {
  if (PLAIN_NAME.test(name)) return name;
  return name === '' ? '``' : quoteIdentifier(name);
}

function elementText(labels: readonly string[], properties: object): string {
  const entries = Object.entries(properties);
  const parts = [
    labels.map((label) => `:${nameText(label)}`).join(''),
    entries.length > 0 ? mapText(entries) : '',
  ];
  return parts.filter((part) => part !== '').join(' ');
}

function vertexText({ labels, properties }: Vertex): string {
  return `(${elementText(labels, properties)})`;
}

function edgeText({ label, properties }: Edge): string {
  return `[${elementText([label], properties)}]`;
}

function pathText({ vertices, edges }: Path): string {
  const steps = edges.map((edge, i) => {
    const arrow = edge.source === vertices[i].id ? `-${edgeText(edge)}->` : `<-${edgeText(edge)}-`;
    return arrow + vertexText(vertices[i + 1]);
  });
  return vertexText(vertices[0]) + steps.join('');
}
