// The scenarios' notation for values, such as `d[1].i`, `v[marko]` and `l[a,b]`.
import {
  Direction,
  type Edge,
  Merge,
  T,
  type Token,
  TraversalPath,
  Uuid,
  type Vertex,
  ZonedDateTime,
} from '@edgewise/core';

/** Finds the elements that a scenario names. */
export interface Names {
  vertex(name: string): Vertex;
  edge(source: string, label: string, target: string): Edge;
}

type Reader = (inside: string, suffix: string, names: Names) => unknown;

function tokenIn(group: Readonly<Record<string, Token>>): Reader {
  return (name) => {
    if (!Object.hasOwn(group, name)) throw new Error(`There is no token ${name}`);
    return group[name];
  };
}

function elementOrId(element: Vertex | Edge, suffix: string): unknown {
  if (suffix === 'id') return BigInt(element.id);
  return suffix === 'sid' ? String(element.id) : element;
}

/** Splits at the commas that are outside all brackets. */
function members(text: string, names: Names): unknown[] {
  const parts = [''];
  let depth = 0;
  for (const character of text) {
    depth += Number(character === '[') - Number(character === ']');
    if (character === ',' && depth === 0) parts.push('');
    else parts[parts.length - 1] += character;
  }
  return text === '' ? [] : parts.map((part) => parseValue(part.trim(), names));
}

/** `JSON.parse` would read `1.0` as it reads `1`. */
function withFloatsMarked(json: string): string {
  return json.replace(/"(?:[^"\\]|\\.)*"|(-?\d+\.\d+)/g, (whole, float?: string) =>
    float ? `"d[${float}].d"` : whole,
  );
}

function fromJson(json: unknown, names: Names): unknown {
  if (typeof json === 'string') return parseValue(json, names);
  if (typeof json === 'number') return Number.isInteger(json) ? BigInt(json) : json;
  if (typeof json !== 'object' || json === null) return json;
  if (Array.isArray(json)) return json.map((member) => fromJson(member, names));
  return new Map(
    Object.entries(json).map(([key, value]) => [parseValue(key, names), fromJson(value, names)]),
  );
}

const READERS = new Map<string, Reader>([
  [
    'd',
    (digits, width) => (/^[bsiln]$/.test(width) && /^-?\d+$/.test(digits) ? BigInt(digits) : Number(digits)),
  ],
  ['str', (text) => text],
  ['dt', (text) => ZonedDateTime.parse(text)],
  ['uuid', (text) => new Uuid(text)],
  ['v', (name, suffix, names) => elementOrId(names.vertex(name), suffix)],
  [
    'e',
    (text, suffix, names) => {
      const [, source = '', label = '', target = ''] = /^(.+?)-(.+)->(.+)$/.exec(text) ?? [];
      return elementOrId(names.edge(source, label, target), suffix);
    },
  ],
  ['l', (text, _, names) => members(text, names)],
  ['s', (text, _, names) => new Set(members(text, names))],
  ['p', (text, _, names) => new TraversalPath([], members(text, names))],
  ['m', (text, _, names) => fromJson(JSON.parse(withFloatsMarked(text)), names)],
  ['t', tokenIn(T)],
  ['D', tokenIn(Direction)],
  ['M', tokenIn(Merge)],
]);

const WORDS = new Map([
  ['null', null],
  ['true', true],
  ['false', false],
]);

/** Integers are `bigint`s, and floats `number`s. */
export function parseValue(text: string, names: Names): unknown {
  if (WORDS.has(text)) return WORDS.get(text);
  const [, tag = '', inside = '', suffix = ''] = /^(\w+)\[(.*)\](?:\.(\w+))?$/s.exec(text) ?? [];
  const read = READERS.get(tag);
  return read ? read(inside, suffix, names) : text;
}

/** Reads a drawing in which each line is `|--` and a value, three columns further in than its parent. */
export function parseTree(drawing: string, names: Names): Map<unknown, unknown> {
  const levels = [new Map<unknown, unknown>()];
  for (const line of drawing.split('\n').filter((other) => other.trim() !== '')) {
    const column = line.indexOf('|--');
    levels[column / 3 + 1] = new Map();
    levels[column / 3].set(parseValue(line.slice(column + 3).trim(), names), levels[column / 3 + 1]);
  }
  return levels[0];
}
