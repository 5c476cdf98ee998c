import { InvalidArgumentError } from 'commander';

const STRING_OR_NUMBER = /"(?:[^"\\]|\\.)*"|-?\d[\d.eE+-]*/g;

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
  const indexed = text.replace(STRING_OR_NUMBER, (token) =>
    token.startsWith('"') ? token : String(numbers.push(token) - 1),
  );
  return JSON.parse(indexed, (_, value: unknown) =>
    typeof value === 'number' ? numberOf(numbers[value]) : value,
  );
}

function numberOf(token: string): bigint | number {
  return /^-?\d+$/.test(token) ? BigInt(token) : Number(token);
}
