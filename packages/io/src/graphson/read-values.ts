import { Duration, EdgewiseError, ZonedDateTime } from '@edgewise/core';
import {
  encodeValue,
  floatValue,
  fromJs,
  isNumeric,
  STRUCTURED_TYPES,
  toDouble,
  typeOf,
  type Value,
  VALUE_TYPES,
} from '@edgewise/core/internal';
import { parseDouble, parseInteger } from '../csv/numbers.js';
import { expected } from '../elements/element.js';
import { asList, isArray, isObject, mapValues } from '../json/fields.js';
import { formsOf } from '../structured-forms.js';

/** Gives the value that the content of a type stands for. The content has lost its own types already. */
type Reviver = (content: Value) => Value;

const same: Reviver = (content) => content;

const ofText =
  (parse: (text: string) => Value): Reviver =>
  (content) => {
    if (typeof content !== 'string') throw expected('text', content);
    return parse(content);
  };

/** Writers in JavaScript put long integers in quotes. One beyond 64 bits stays text. */
const integer: Reviver = (content) => {
  if (typeOf(content) === 'integer') return content;
  if (typeof content !== 'string' || !/^-?\d+$/.test(content)) throw expected('an integer', content);
  return parseInteger(content) ?? content;
};

const float: Reviver = (content) => {
  if (isNumeric(content)) return floatValue(toDouble(content));
  const number = typeof content === 'string' ? parseDouble(content) : undefined;
  if (number === undefined) throw expected('a number', content);
  return floatValue(number);
};

const instant: Reviver = (content) => {
  if (typeof content !== 'number') throw expected('milliseconds since 1970', content);
  return fromJs(new Date(content), 'number', 'a date');
};

const map: Reviver = (content) => {
  if (isObject(content)) return content;
  const items = asList(content);
  const entries = new Map<string, Value>();
  for (let i = 0; i < items.length; i += 2) {
    const key = items[i];
    entries.set(typeof key === 'string' ? key : encodeValue(key), items[i + 1] ?? null);
  }
  return entries;
};

const dateTime = ofText((text) => ZonedDateTime.parse(text));
const duration = ofText((text) => Duration.parse(text));
const bytes = ofText((text) => new Uint8Array(Buffer.from(text, 'base64')));

const each = (names: string, reviver: Reviver): [string, Reviver][] =>
  names.split(' ').map((name) => [name, reviver]);

/** By the local name of a type. */
const REVIVERS = new Map<string, Reviver>([
  ...each('Int16 Int32 Int64 Byte Short Integer Long BigInteger', integer),
  ...each('Char Character List Set ArrayList LinkedList HashSet LinkedHashSet', same),
  ...each('Vertex Edge VertexProperty Property', same),
  ['Float', float],
  ['Double', float],
  ['BigDecimal', (content) => (typeof content === 'string' ? content : float(content))],
  ['Map', map],
  ['Date', instant],
  ['Timestamp', instant],
  ['Instant', dateTime],
  ['DateTime', dateTime],
  ['OffsetDateTime', dateTime],
  ['ZonedDateTime', dateTime],
  ['Duration', duration],
  ['Period', duration],
  ['ByteBuffer', bytes],
  ['Binary', bytes],
  ...STRUCTURED_TYPES.flatMap((type) => {
    const name = formsOf(type)?.graphSon;
    return name === undefined ? [] : each(localName(name), ofText(VALUE_TYPES[type].parse));
  }),
]);

/**
 * Resolves the types of GraphSON: `{"@type", "@value"}` from version 2 on, and in version 1 `"@class"` and
 * `["java.lang.Long", 7]`.
 * @param hasClasses - Whether this is version 1 with types.
 */
export function withoutTypes(json: Value, hasClasses: boolean, warn: (message: string) => void): Value {
  const inner = (item: Value): Value => withoutTypes(item, hasClasses, warn);
  if (isArray(json)) {
    const [name, content] = json;
    const isTyped = hasClasses && json.length === 2 && typeof name === 'string' && /^javax?\./.test(name);
    return isTyped
      ? revive(name, isArray(content) ? content.map(inner) : inner(content), warn)
      : json.map(inner);
  }
  if (!isObject(json)) return json;
  const type = json.get('@type');
  const content = json.get('@value');
  if (typeof type === 'string' && content !== undefined && json.size === 2)
    return revive(type, inner(content), warn);
  const members = mapValues(json, inner);
  if (hasClasses) members.delete('@class');
  return members;
}

function revive(type: string, content: Value, warn: (message: string) => void): Value {
  if (content === null) return null;
  const reviver = REVIVERS.get(localName(type));
  try {
    if (reviver) return reviver(content);
  } catch (error) {
    if (!(error instanceof EdgewiseError)) throw error;
    throw expected(`a valid ${type}`, content);
  }
  warn(`Edgewise has no type ${type}, so such values are kept as a plain ${typeOf(content)}`);
  return content;
}

/** The name of a type without its namespace or Java package. */
function localName(type: string): string {
  return type.slice(Math.max(type.lastIndexOf(':'), type.lastIndexOf('.')) + 1);
}
