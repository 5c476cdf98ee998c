// Properties are their keys, behind the number of bytes that those take, and then a tag and content for each
// value. Numbers and strings have a binary form, as text costs a load more than all the rest. Any other value
// is stored as core encodes it.
import {
  decodeProperties,
  encodeProperties,
  type PropertyRecord,
  sameNames,
  type Value,
} from '@edgewise/core/storage';
import { ByteReader, ByteWriter } from './bytes.js';

const WHOLE = 0;
const DOUBLE = 1;
const STRING = 2;
const OTHER = 3;

const NONE: PropertyRecord = { keys: [], values: [] };
const UNNAMED = [''];

// Records come in long runs with the same keys, so the last ones are remembered.
let last: { keys: readonly string[]; bytes: Uint8Array } = { keys: [], bytes: new Uint8Array(0) };

export function writeProperties(record: ByteWriter, { keys, values }: PropertyRecord): void {
  if (keys.length === 0) return;
  if (!sameNames(keys, last.keys)) {
    const writer = new ByteWriter();
    for (const key of keys) writer.text(key);
    last = { keys, bytes: writer.take() };
  }
  record.sized(last.bytes);
  for (const value of values) writeValue(record, value);
}

export function readProperties(record: ByteReader): PropertyRecord {
  if (record.done) return NONE;
  const keys = readKeys(record);
  return { keys, values: keys.map(() => readValue(record)) };
}

function readKeys(record: ByteReader): readonly string[] {
  const length = record.number();
  const start = record.position;
  record.position += length;
  let same = length === last.bytes.length;
  for (let i = 0; same && i < length; i++) same = record.bytes[start + i] === last.bytes[i];
  if (!same) {
    const bytes = new Uint8Array(record.bytes.subarray(start, record.position));
    const keys: string[] = [];
    for (const reader = new ByteReader(bytes); !reader.done;) keys.push(reader.text());
    last = { keys, bytes };
  }
  return last.keys;
}

function writeValue(record: ByteWriter, value: Value): void {
  // UTF-8 cannot hold half of a surrogate pair, which core's encoding escapes.
  if (typeof value === 'string' && value.isWellFormed()) record.number(STRING).text(value);
  else if (typeof value !== 'number')
    record.number(OTHER).text(encodeProperties({ keys: UNNAMED, values: [value] }));
  else if (Number.isSafeInteger(value) && (value > 0 || Object.is(value, 0)))
    record.number(WHOLE).number(value);
  else record.number(DOUBLE).double(value);
}

function readValue(record: ByteReader): Value {
  switch (record.number()) {
    case WHOLE:
      return record.number();
    case DOUBLE:
      return record.double();
    case STRING:
      return record.text();
    default:
      return decodeProperties(record.text()).values[0];
  }
}
