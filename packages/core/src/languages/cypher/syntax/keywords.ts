import type { Tokens } from './tokens.js';

/** Words that may follow an expression, and cannot start one. They are variables only where declared so. */
const RESERVED = new Set(
  `AND AS ASC ASCENDING CALL CONTAINS CREATE DELETE DESC DESCENDING DETACH ELSE END ENDS FILTER FINISH FOR
  FOREACH GROUP HAVING IN INSERT IS LET LIMIT MATCH MERGE NEXT OFFSET ON OPTIONAL OR ORDER REMOVE RETURN SET
  SKIP STARTS THEN UNION UNWIND WHERE WITH XOR YIELD`.split(/\s+/),
);

const OPENING_SYMBOLS = new Set(['(', '[', '{', '-', '+']);

/** Whether the next token is a keyword that cannot be read as a variable. */
export function atReservedWord(tokens: Tokens, ahead = 0): boolean {
  if (!RESERVED.has(tokens.key(ahead)) || tokens.key(ahead + 1) === '.') return false;
  return !tokens.declared.has(tokens.spelling(ahead));
}

/**
 * Takes a keyword that stands before an expression, such as NOT or DISTINCT, unless it is a variable of
 * that name: one is declared, and no expression follows.
 */
export function acceptPrefix(tokens: Tokens, keyword: string): boolean {
  if (tokens.key() !== keyword) return false;
  return !(tokens.declared.has(tokens.spelling()) && endsOperand(tokens, 1)) && tokens.accept(keyword);
}

function endsOperand(tokens: Tokens, ahead: number): boolean {
  const kind = tokens.kind(ahead);
  if (kind === 'symbol') return !OPENING_SYMBOLS.has(tokens.key(ahead));
  return kind === 'end' || atReservedWord(tokens, ahead);
}
