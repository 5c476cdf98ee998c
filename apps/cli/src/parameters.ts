import { LimitError } from '@edgewise/core';
import { InvalidArgumentError } from 'commander';

const TOKEN = /"(?:[^"\\]|\\.)*"|-?\d[\d.eE+-]*|[[\]{}]/g;

/** Far deeper than a query takes a parameter, and far from the end of the stack. */
const MAX_DEPTH = 1000;

/** Adds one `name=value` to the parameters, in the form that `integers: 'bigint'` takes. */
export function addParameter(pair: string, earlier: Record<string, unknown> = {}): Record<string, unknown> {
  const equals = pair.indexOf('=');
  if (equals < 1) throw new InvalidArgumentError('Write it as name=value.');
  return { ...earlier, [pair.slice(0, equals)]: valueOf(pair.slice(equals + 1)) };
}

function valueOf(text: string): unknown {
  try {
    JSON.parse(text);
  } catch {
    return text;
  }
  // JSON.parse rounds large integers and cannot tell 2 from 2.0, so it sees only the positions of numbers.
  const numbers: string[] = [];
  let depth = 0;
  const indexed = text.replace(TOKEN, (token) => {
    if (token === '[' || token === '{') depth++;
    else if (token === ']' || token === '}') depth--;
    else if (!token.startsWith('"')) return String(numbers.push(token) - 1);
    if (depth > MAX_DEPTH)
      throw new LimitError('TOO_DEEP', `A parameter is nested more than ${MAX_DEPTH} deep`);
    return token;
  });
  return JSON.parse(indexed, (_, value: unknown) =>
    typeof value === 'number' ? numberOf(numbers[value]) : value,
  );
}

function numberOf(token: string): bigint | number {
  return /^-?\d+$/.test(token) ? BigInt(token) : Number(token);
}
