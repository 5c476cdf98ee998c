// Values as text with the name of a type beside it, as GraphML and CSV hold them.
import { EdgewiseError, float } from '@edgewise/core';
import { decodeValue, encodeValue, floatValue, toDouble, typeOf, type Value } from '@edgewise/core/internal';
import { parseDouble, parseInteger } from '../csv/numbers.js';

/** `json` is for whatever has no other text, and is written as a backup has it. */
export interface TypedText {
  readonly type: string;
  readonly text: string;
}

/** What XML cannot hold, and what other programs do not expect in a CSV file. */
// eslint-disable-next-line no-control-regex
export const UNPRINTABLE = /[\0-\x08\x0b\x0c\x0e-\x1f\ufffe\uffff\p{Surrogate}]/u;

export function toTypedText(value: Value): TypedText {
  const type = typeOf(value);
  switch (type) {
    case 'string':
      return UNPRINTABLE.test(value as string) ? asJson(value) : { type, text: value as string };
    case 'boolean':
      return { type, text: value ? 'true' : 'false' };
    case 'integer':
      return { type: 'long', text: (value as number | bigint).toString() };
    case 'float':
      return { type: 'double', text: floatText(toDouble(value as number)) };
    case 'bytes':
      return { type, text: Buffer.from(value as Uint8Array).toString('base64') };
    case 'null':
    case 'list':
    case 'map':
    case 'vector':
      return asJson(value);
    default:
      return { type, text: textOf(value) };
  }
}

/** The openCypher form of a temporal value, a point or the like. */
export function textOf(value: Value): string {
  return (value as { toString(): string }).toString();
}

export function asJson(value: Value): TypedText {
  return {
    type: 'json',
    text: encodeValue(value).replaceAll('\ufffe', '\\ufffe').replaceAll('\uffff', '\\uffff'),
  };
}

/** With a point or an exponent, so that it is not taken for an integer. */
export function floatText(value: number): string {
  return float(value).toString();
}

/** Gives `undefined` if the text is not of the type. */
export function fromTypedText(type: string, text: string): Value | undefined {
  if (type === 'string') return text;
  const trimmed = text.trim();
  if (type === 'boolean') return /^(?:true|false|1|0)$/i.test(trimmed) ? /^[t1]/i.test(trimmed) : undefined;
  if (type === 'long') return parseInteger(trimmed);
  if (type === 'double') {
    const number = parseDouble(trimmed.replace(/^(-?)INF$/, '$1Infinity'));
    return number === undefined ? undefined : floatValue(number);
  }
  if (type !== 'json' && !/^[a-z]+$/.test(type)) return undefined;
  try {
    return decodeValue(type === 'json' ? trimmed : JSON.stringify({ [`$${type}`]: trimmed }));
  } catch (error) {
    if (error instanceof EdgewiseError) return undefined;
    throw error;
  }
}
