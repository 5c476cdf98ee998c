import { type Piece, piecesOf } from './pieces.js';
import { wordsOf } from './words.js';

/** Terms that must follow each other. */
export interface Phrase {
  readonly terms: readonly string[];
  /** The last term stands for all that start with it. */
  readonly isPrefix: boolean;
}

/** A word or a quotation. An element has it if it has any of its phrases. */
export interface Words {
  readonly phrases: readonly Phrase[];
  /** The position of the one property to look in, or -1. */
  readonly field: number;
}

/** What stands between brackets. */
export interface Group {
  readonly clauses: readonly Clause[];
}

type Role = 'optional' | 'required' | 'excluded';

export type Clause = (Words | Group) & { role: Role; readonly boost: number };

const OPERATORS = new Map<string, Role>([
  ['AND', 'required'],
  ['&&', 'required'],
  ['OR', 'optional'],
  ['||', 'optional'],
  ['NOT', 'excluded'],
]);
const SIGNS = { '': undefined, '+': 'required', '-': 'excluded' } as const;

/** Reads what a user has typed. It never fails: what makes no sense as syntax is taken as words, or passed over. */
export function parseClauses(text: string, fields: readonly string[]): Clause[] {
  return readGroup(piecesOf(text).values(), fields, -1).clauses;
}

/** Reads up to the closing bracket, or the end. */
function readGroup(
  pieces: Iterator<Piece, undefined>,
  fields: readonly string[],
  outerField: number,
): { clauses: Clause[]; boost: number } {
  const clauses: Clause[] = [];
  let operator: Role = 'optional';
  let joins = false;
  let piece = pieces.next().value;
  for (; piece && piece.kind !== 'close'; piece = pieces.next().value) {
    const named = OPERATORS.get(piece.source);
    if (named) {
      operator = named;
      joins ||= named === 'required';
      continue;
    }
    const last = clauses.at(-1);
    const role = SIGNS[piece.sign] ?? (operator === 'required' && !last ? 'optional' : operator);
    const clause = readClause(piece, role, pieces, fields, outerField);
    if (('clauses' in clause ? clause.clauses : clause.phrases).length === 0) continue;
    if (joins && last?.role === 'optional') last.role = 'required';
    clauses.push(clause);
    [operator, joins] = ['optional', false];
  }
  return { clauses: clauses.flatMap(ungrouped), boost: piece?.boost ?? 1 };
}

function readClause(
  { kind, name, text, boost }: Piece,
  role: Role,
  rest: Iterator<Piece, undefined>,
  fields: readonly string[],
  outerField: number,
): Clause {
  const isField = fields.includes(name);
  const field = isField ? fields.indexOf(name) : outerField;
  const loose = isField ? [] : loosePhrases(name);
  if (kind === 'open') {
    const group = readGroup(rest, fields, field);
    if (loose.length > 0) group.clauses.push({ phrases: loose, field, role: 'optional', boost: 1 });
    return { ...group, role };
  }
  const terms = wordsOf(text).flat();
  const whole = terms.length > 0 ? [{ terms, isPrefix: text.endsWith('*') }] : [];
  if (kind === 'quoted') return { phrases: [...loose, ...whole], field, role, boost };
  // To exclude "e-mail" is not to exclude all mail.
  const phrases = role !== 'optional' && whole.length > 0 ? whole : [...loose, ...loosePhrases(text)];
  return { phrases, field, role, boost };
}

/** A group of nothing but exclusions matches nothing by itself, so `a AND (NOT b)` is read as `a AND NOT b`. */
function ungrouped(clause: Clause): readonly Clause[] {
  if (!('clauses' in clause) || clause.role !== 'required') return [clause];
  return clause.clauses.every(({ role }) => role === 'excluded') ? clause.clauses : [clause];
}

/** Each word on its own. A stretch of an unspaced script gives each pair of neighbouring letters. */
function loosePhrases(text: string): Phrase[] {
  const words = wordsOf(text);
  return words.flatMap((terms, i) =>
    terms.length === 1
      ? [{ terms, isPrefix: i === words.length - 1 && text.endsWith('*') }]
      : terms.slice(1).map((term, at) => ({ terms: [terms[at], term], isPrefix: false })),
  );
}
