// The stored form of values is JSON, so that SQL can read it. What JSON lacks is an object with one key,
// a tag: `{"$int":"9007199254740993"}`. A tag is `$` and a letter. A user's key that starts with `$`, or
// with a digit (JavaScript would reorder those), is stored behind one more `$`.
import { StorageError } from '../errors/errors.js';
import type { Float } from './float.js';
import { floatValue } from './numbers.js';
import { NO_PROPERTIES, type PropertyRecord, sameNames } from './property-record.js';
import { ALL_TYPES, entryOf } from './value-types.js';
import { typeOf, type Value, type ValueList, type ValueMap, type ValueType } from './value.js';

type Json = null | boolean | number | string | Json[] | JsonObject;
interface JsonObject {
  [key: string]: Json;
}

const CODECS = new Map(
  ALL_TYPES.flatMap((type) => entryOf(type).json ?? []).map((codec) => [codec.tag, codec]),
);

/** Far deeper than any property is, and far from the end of the stack. */
const MAX_DEPTH = 1000;

/** Testing for this is quicker than a call of `JSON.stringify`. */
const NEEDS_NO_ESCAPE = /^[ !#-[\]-\ud7ff]{0,64}$/;

/** Writes a value as tagged JSON, losing nothing. The text is well-formed and holds no NUL. */
export function encodeValue(value: Value): string {
  if (typeof value === 'number') {
    return Number.isFinite(value) && !Object.is(value, -0) ? String(value) : encodeTagged('float', value);
  }
  if (typeof value === 'string' && NEEDS_NO_ESCAPE.test(value)) return `"${value}"`;
  if (typeof value === 'bigint') return encodeTagged('integer', value);
  if (typeof value !== 'object' || value === null) return JSON.stringify(value);
  const type = typeOf(value);
  switch (type) {
    case 'float':
      return `{"$float":${(value as Float).value}}`;
    case 'list':
      return `[${(value as ValueList).map(encodeValue).join()}]`;
    case 'map': {
      const entries = Array.from(value as ValueMap, ([key, item]) => encodeKey(key) + encodeValue(item));
      return `{${entries.join()}}`;
    }
    default:
      return encodeTagged(type, value);
  }
}

function encodeTagged(type: ValueType, value: Value): string {
  const { json } = entryOf(type);
  if (!json) throw new TypeError(`A ${type} has no stored form`);
  return `{"$${json.tag}":${JSON.stringify(json.encode(value))}}`;
}

/**
 * Reads what {@link encodeValue} wrote.
 * @throws StorageError `CORRUPTED` if the text is anything else.
 */
export function decodeValue(text: string): Value {
  try {
    return revive(JSON.parse(text) as Json, 0);
  } catch (cause) {
    throw damaged(text, cause);
  }
}

// Records come in long runs with the same keys, so each direction remembers the last ones.
let written = { keys: NO_PROPERTIES.keys, prefixes: [] as string[] };
let read = { stored: NO_PROPERTIES.keys, keys: NO_PROPERTIES.keys };

/** Writes a record as one JSON object, with values as {@link encodeValue} writes them. */
export function encodeProperties({ keys, values }: PropertyRecord): string {
  if (keys.length === 0) return '{}';
  if (!sameNames(keys, written.keys)) {
    written = { keys, prefixes: keys.map((key, i) => (i === 0 ? '{' : ',') + encodeKey(key)) };
  }
  let text = '';
  for (let i = 0; i < values.length; i++) text += written.prefixes[i] + encodeValue(values[i]);
  return `${text}}`;
}

/**
 * Reads what {@link encodeProperties} wrote.
 * @throws StorageError `CORRUPTED` if the text is anything else.
 */
export function decodeProperties(text: string): PropertyRecord {
  if (text === '{}') return NO_PROPERTIES;
  try {
    if (!text.startsWith('{')) throw new SyntaxError('Expected an object');
    const object = JSON.parse(text) as JsonObject;
    const stored = Object.keys(object);
    if (!sameNames(stored, read.stored)) read = { stored, keys: stored.map(decodeKey) };
    return { keys: read.keys, values: Object.values(object).map((json) => revive(json, 0)) };
  } catch (cause) {
    throw damaged(text, cause);
  }
}

function encodeKey(key: string): string {
  return `${JSON.stringify(/^[$\d]/.test(key) ? `$${key}` : key)}:`;
}

function decodeKey(stored: string): string {
  return stored.startsWith('$') ? stored.slice(1) : stored;
}

function revive(json: Json, depth: number): Value {
  if (typeof json !== 'object' || json === null) return json;
  if (depth > MAX_DEPTH) throw new SyntaxError(`Nested more than ${MAX_DEPTH} deep`);
  if (Array.isArray(json)) return json.map((item) => revive(item, depth + 1));
  const keys = Object.keys(json);
  if (keys.length === 1 && /^\$[a-z]/.test(keys[0])) return reviveTagged(keys[0].slice(1), json[keys[0]]);
  return new Map(keys.map((key) => [decodeKey(key), revive(json[key], depth + 1)]));
}

function reviveTagged(tag: string, content: Json): Value {
  if (tag === 'float' && typeof content === 'number') return floatValue(content);
  if (typeof content !== 'string') throw new SyntaxError(`Expected text after the tag $${tag}`);
  const codec = CODECS.get(tag);
  if (!codec) throw new SyntaxError(`Unknown tag $${tag}`);
  return codec.decode(content);
}

function damaged(text: unknown, cause: unknown): StorageError {
  const start = JSON.stringify(String(text).slice(0, 60));
  return new StorageError('CORRUPTED', `A stored value cannot be read. It starts with ${start}`, { cause });
}
