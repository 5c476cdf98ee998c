import { quoteIdentifier } from '@edgewise/core';
import { toDouble, typeOf, type Value, type ValueList, type ValueMap } from '@edgewise/core/internal';
import { floatText, textOf } from '../export/typed-text.js';
import { formsOf } from '../structured-forms.js';

/** Writes a value as an expression. */
export function literalOf(value: Value, warn: (message: string) => void): string {
  const inner = (item: Value): string => literalOf(item, warn);
  const type = typeOf(value);
  switch (type) {
    case 'null':
    case 'boolean':
    case 'string':
      return JSON.stringify(value);
    case 'integer':
      return textOf(value);
    case 'float':
      return floatLiteral(toDouble(value as number));
    case 'list':
      return `[${(value as ValueList).map(inner).join(', ')}]`;
    case 'map':
      return `{${Array.from(value as ValueMap, ([key, item]) => `${quoteIdentifier(key)}: ${inner(item)}`).join(', ')}}`;
    case 'bytes':
      warn('openCypher has no literal for bytes, so they are written as a list of integers');
      return `[${(value as Uint8Array).join(', ')}]`;
    case 'vector':
      warn('openCypher has no literal for a vector, so it is written as a list of floats');
      return `[${Array.from(value as Float32Array, floatLiteral).join(', ')}]`;
    default: {
      const form = formsOf(type)?.cypher;
      if (form === 'text') return textOf(value);
      if (form === 'call') return `${type}(${JSON.stringify(textOf(value))})`;
      warn(`openCypher has no literal for a ${type}, so it is written as text`);
      return JSON.stringify(textOf(value));
    }
  }
}

/** openCypher allows no plus sign in an exponent. */
function floatLiteral(value: number): string {
  return floatText(value).replace('e+', 'e');
}
