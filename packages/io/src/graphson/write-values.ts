import type { Duration, ZonedDateTime } from '@edgewise/core';
import {
  toDouble,
  typeOf,
  type Value,
  type ValueList,
  type ValueMap,
  type ValueType,
} from '@edgewise/core/internal';
import { floatText, textOf, toTypedText } from '../export/typed-text.js';
import { formsOf } from '../structured-forms.js';

export function typed(type: string, content: string): string {
  return `{"@type":"${type}","@value":${content}}`;
}

/** @param lose - Told of each type that GraphSON lacks, and what it becomes. */
export function graphSonOf(value: Value, lose: (type: ValueType, instead: string) => void): string {
  const inner = (item: Value): string => graphSonOf(item, lose);
  const type = typeOf(value);
  switch (type) {
    case 'null':
    case 'boolean':
    case 'string':
      return JSON.stringify(value);
    case 'integer':
      return typed('g:Int64', textOf(value));
    case 'float':
      return floatOf('g:Double', toDouble(value as number));
    case 'list':
      return typed('g:List', `[${(value as ValueList).map(inner).join()}]`);
    case 'map':
      return typed('g:Map', `[${[...(value as ValueMap)].flat().map(inner).join()}]`);
    case 'bytes':
      return typed('gx:ByteBuffer', JSON.stringify(toTypedText(value).text));
    case 'vector':
      lose(type, 'a list');
      return typed(
        'g:List',
        `[${Array.from(value as Float32Array, (item) => floatOf('g:Float', item)).join()}]`,
      );
    default: {
      const name = formsOf(type)?.graphSon ?? temporalType(type, value);
      const text = JSON.stringify(toTypedText(value).text);
      if (name === undefined) lose(type, 'text');
      return name === undefined ? text : typed(name, text);
    }
  }
}

function floatOf(type: string, value: number): string {
  return typed(type, Number.isFinite(value) ? floatText(value) : `"${value}"`);
}

/** Java has one type for amounts of the calendar, one for those of the clock, and none for both. */
function temporalType(type: ValueType, value: Value): string | undefined {
  if (type === 'datetime')
    return (value as ZonedDateTime).timeZone ? 'gx:ZonedDateTime' : 'gx:OffsetDateTime';
  if (type !== 'duration') return undefined;
  const { months, days, seconds, nanoseconds } = value as Duration;
  if (months === 0 && days === 0) return 'gx:Duration';
  return seconds === 0 && nanoseconds === 0 ? 'gx:Period' : undefined;
}
