import { HighlightStyle, StreamLanguage, type StringStream, syntaxHighlighting } from '@codemirror/language';
import type { Extension } from '@codemirror/state';
import { tags } from '@lezer/highlight';
import { KEYWORDS } from '../../../cli/src/language/words.js';

const KEYWORD_SET = new Set(KEYWORDS);

/** The first pattern that matches names the token. One table serves both languages. */
const TOKENS: readonly (readonly [pattern: RegExp, name: string])[] = [
  [/^\/\/.*/, 'comment'],
  [/^(?:'(?:\\.|[^'\\])*'?|"(?:\\.|[^"\\])*"?)/, 'string'],
  [/^\d[\d_]*(?:\.\d+)?(?:e[+-]?\d+)?/i, 'number'],
  [/^:(?:[\p{L}_][\p{L}\p{N}_]*|`[^`]*`)/u, 'typeName'],
  [/^\.[\p{L}_][\p{L}\p{N}_]*(?=\()/u, 'labelName'],
  [/^(?:[.$][\p{L}_][\p{L}\p{N}_]*|`[^`]*`)/u, 'variableName'],
];

function token(stream: StringStream, state: { inComment: boolean }): string | null {
  if (state.inComment || stream.match('/*')) {
    state.inComment = !stream.match(/^.*?\*\//);
    if (state.inComment) stream.skipToEnd();
    return 'comment';
  }
  const known = TOKENS.find(([pattern]) => stream.match(pattern));
  if (known) return known[1];
  if (!stream.eatWhile(/[\p{L}\p{N}_]/u)) stream.next();
  else if (KEYWORD_SET.has(stream.current().toUpperCase())) return 'keyword';
  else if (stream.peek() === '(') return 'labelName';
  return null;
}

export const SYNTAX: Extension = [
  StreamLanguage.define({
    token,
    startState: () => ({ inComment: false }),
    languageData: { commentTokens: { line: '//' } },
  }),
  syntaxHighlighting(
    HighlightStyle.define([
      { tag: tags.keyword, color: 'var(--keyword)', fontWeight: '600' },
      { tag: tags.string, color: 'var(--string)' },
      { tag: tags.number, color: 'var(--number)' },
      { tag: tags.typeName, color: 'var(--label)' },
      { tag: tags.labelName, color: 'var(--keyword)' },
      { tag: tags.comment, color: 'var(--faint)', fontStyle: 'italic' },
    ]),
  ),
];
