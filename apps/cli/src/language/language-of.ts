export type Language = 'cypher' | 'gremlin';

const SPACE_OR_COMMENT = /\s+|\/\/.*|\/\*[^]*?\*\//y;

/** No openCypher statement starts with `g.`, and every Gremlin traversal does. */
export function languageOf(text: string): Language {
  return /^g\s*\./.test(withoutLead(text)) ? 'gremlin' : 'cypher';
}

export function asksForPlan(text: string): boolean {
  if (languageOf(text) === 'gremlin') return /\.\s*(explain|profile)\(\s*\)[\s;]*$/.test(text);
  return /^(EXPLAIN|PROFILE)\b/i.test(withoutLead(text));
}

/** The text without the spaces and comments that it starts with. */
export function withoutLead(text: string): string {
  let start = 0;
  SPACE_OR_COMMENT.lastIndex = 0;
  while (SPACE_OR_COMMENT.test(text)) start = SPACE_OR_COMMENT.lastIndex;
  return text.slice(start);
}
