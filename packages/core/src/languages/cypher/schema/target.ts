// The parts that CREATE INDEX and CREATE CONSTRAINT have in common.
import type { SchemaOperand } from '../../../engine/ir/step.js';
import { showName } from '../../../errors/suggest.js';
import type { ElementKind } from '../../../storage/contract.js';
import { parseExpression } from '../syntax/operators.js';
import type { Tokens } from '../syntax/tokens.js';
import type { Term } from '../syntax/tree.js';
import { parseName } from './command.js';

/** `[name] [IF NOT EXISTS] FOR (n:Label)`, or `… FOR ()-[r:LABEL]-()`. */
export interface Target {
  readonly name: SchemaOperand<Term> | undefined;
  readonly ifNotExists: boolean;
  readonly kind: ElementKind;
  readonly variable: string;
  readonly labels: readonly string[];
}

export function parseTarget(tokens: Tokens, what: string, takesSeveralLabels: boolean): Target {
  if (tokens.key() === 'ON' && !['FOR', 'IF'].includes(tokens.key(1))) {
    const forms =
      'CREATE INDEX FOR (n:Label) ON (n.key), or CREATE CONSTRAINT FOR (n:Label) REQUIRE n.key IS UNIQUE';
    throw tokens.error(`This older form is not supported. Write ${forms}`);
  }
  const isUnnamed = ['FOR (', 'IF NOT'].includes(`${tokens.key()} ${tokens.key(1)}`);
  const name = isUnnamed ? undefined : parseName(tokens, `${what}, or FOR`);
  const ifNotExists = tokens.accept('IF', 'NOT', 'EXISTS');
  tokens.expect('FOR');
  tokens.expect('(');
  const kind = tokens.accept(')') ? 'edge' : 'vertex';
  if (kind === 'edge') {
    tokens.accept('<');
    for (const key of ['-', '[']) tokens.expect(key);
  }
  const variable = tokens.variable().name;
  tokens.expect(':');
  const readLabel = (): string => tokens.name('a label');
  const labels = takesSeveralLabels ? tokens.separated('|', readLabel) : [readLabel()];
  if (kind === 'edge') {
    for (const key of [']', '-']) tokens.expect(key);
    tokens.accept('>');
    tokens.expect('(');
  }
  tokens.expect(')');
  return { name, ifNotExists, kind, variable, labels };
}

/** `n.a`, `(n.a, n.b)` or `[n.a, n.b]`. */
export function parseKeys(tokens: Tokens, { variable }: Target): string[] {
  const parseKey = (): string => {
    const { offset } = tokens;
    const given = tokens.name(`a property of ${showName(variable)}`);
    if (given !== variable)
      throw tokens.error(`Expected a property of ${showName(variable)}, not of ${showName(given)}`, offset);
    tokens.expect('.');
    return tokens.name('a key');
  };
  const opener = tokens.acceptOneOf('(', '[');
  if (!opener) return [parseKey()];
  const keys = tokens.separated(',', parseKey);
  tokens.expect(opener === '(' ? ')' : ']');
  return keys;
}

/** Gives an empty map if there are none. */
export function parseOptions(tokens: Tokens): Term {
  return tokens.accept('OPTIONS')
    ? parseExpression(tokens)
    : { kind: 'map', entries: [], offset: tokens.offset };
}
