const TOKEN = /"(?:[^"\\\n]|\\.){0,200}"|'(?:[^'\\\n]|\\.){0,200}'|\d+(?:\.\d+)?|[a-z_$]\w*|\s+|[^]/gi;

// prettier-ignore
const NUMBERS = [
  '0', '1', '2', '-1', '-0', '00', '0.0', '0.5', '13', '32', '60', '366', '1000', '65536', '999999999', '1000000000',
  '2147483647', '2147483648', '4294967296', '-2147483649', '9007199254740991', '9007199254740993',
  '9223372036854775807', '-9223372036854775808', '9223372036854775808', '1e18', '1e308', '1e999', '-1e999', '1e-400',
  '9'.repeat(400), `0.${'0'.repeat(400)}1`, '0x7fffffffffffffff', 'NaN', 'Infinity',
];

// prettier-ignore
const ODD = [
  '\0', '\r', '\n', '\r\n', '\t', ' ', '\x7f', '\x80', '\xff', '\xa0', '\u2028', '\ufeff', '\ufffe', '\u202e', '\u0301',
  '\ud800', '\udc00', '😀', 'ß', 'İ', 'ﬃ', '٣', '漢字', '\\', '\\u', '\\ud800', '\\u0000', '\\U00110000', '%', '%00',
  '%ff', '&#0;', '&#xD800;', '"', "'", '`', '/*', '//', '$', '*', ':', ';', ',', '.', '-', '+', '=', '?', '@', '#',
  '(', ')', '[', ']', '{', '}', '<', '>', '__proto__', 'constructor', 'toString', 'length', 'then',
];

/** Values that are well formed in most of the syntaxes, and of another type than is expected. */
const VALUES = ['null', 'true', '[]', '{}', '""', '"a"', '[null]', '[[1]]', '1.5', '-1', '"__proto__"'];

const BRACKETS = ['()', '[]', '{}', '<>'];
const REPEATS = [2, 2, 3, 3, 5, 10, 30, 100, 240, 600, 5000, 50_000];

const tokensOf = (text: string): string[] => text.match(TOKEN) ?? [];

function kindOf(token: string) {
  if (/^\d/.test(token)) return 'number';
  if (/^["']./.test(token)) return 'string';
  return /^[a-z_$]/i.test(token) ? 'word' : 'symbol';
}

/** Where the token at a position ends, or the whole bracket if it opens one. */
function endOfGroup(tokens: string[], start: number) {
  const [opener, closer] = BRACKETS.find(([first]) => first === tokens[start]) ?? '';
  for (let at = start, depth = 0; opener && at < tokens.length; at++) {
    depth += Number(tokens[at] === opener) - Number(tokens[at] === closer);
    if (depth === 0) return at + 1;
  }
  return start + 1;
}

/**
 * Gives a function that makes a new text from those of the corpus, which may grow meanwhile.
 * @param words - What to insert beside the tokens of the corpus.
 * @param random - Gives numbers from 0 up to, but without, 1.
 */
export function mutator(corpus: readonly string[], words: readonly string[], random: () => number) {
  const below = (bound: number) => Math.floor(random() * bound);
  const pick = <Item>(items: readonly Item[]) => items[below(items.length)];
  const dictionary = [...new Set([...[...new Set(corpus)].flatMap(tokensOf), ...words])];
  const ofKind = (kind: string) => [...dictionary.filter((token) => kindOf(token) === kind), '0'];
  const alike = { number: NUMBERS, string: ofKind('string'), word: ofKind('word'), symbol: ofKind('symbol') };
  const values = [...VALUES, ...words];
  let room = 0;
  const repeats = (text: string) => Math.min(pick(REPEATS), Math.ceil(room / (text.length + 1)));
  const repeated = (text: string) => text.repeat(repeats(text));

  /** A piece of another text, which starts with this token if that text has it. */
  function borrowed(first: string, length: number) {
    const tokens = tokensOf(pick(corpus));
    const found = tokens.indexOf(first, below(tokens.length));
    const start = found < 0 ? below(tokens.length) : found;
    return tokens.slice(start, Math.max(start + length, endOfGroup(tokens, start))).join('');
  }

  function insideOf(text: string) {
    const at = 1 + below(text.length - 1);
    const piece = pick([pick(ODD), pick(NUMBERS), text.slice(at, at + 1), '']);
    return text.slice(0, at) + (below(8) ? piece : repeated(piece)) + text.slice(at + below(2));
  }

  function nested(inner: string, before: string) {
    const [opener, closer] = pick(BRACKETS);
    const lead = pick(['', before]) + opener;
    const depth = repeats(lead + closer);
    return lead.repeat(depth) + inner + closer.repeat(depth);
  }

  /** Each changes the tokens at a position. */
  type Edit = (tokens: string[], at: number) => unknown;
  const ofGroup = (change: (group: string, tokens: string[], at: number) => string): Edit => {
    return (tokens, at) => {
      const group = tokens.splice(at, endOfGroup(tokens, at) - at).join('');
      tokens.splice(at, 0, change(group, tokens, at));
    };
  };
  const ofRun = (change: (run: string) => string): Edit => {
    return (tokens, at) => tokens.splice(at, 0, change(tokens.splice(at, 1 + below(8)).join('')));
  };
  const ofNext = (kind: string, change: (token: string) => string): Edit => {
    return (tokens, at) => {
      const found = tokens.findIndex((token, position) => position >= at && kindOf(token) === kind);
      if (found >= 0) tokens[found] = change(tokens[found]);
    };
  };
  const ofBracket = (change: (group: string) => string): Edit => {
    return (tokens, at) => {
      const found = tokens.findIndex((token, position) => position >= at && '([{'.includes(token));
      if (found >= 0) ofGroup(change)(tokens, found);
    };
  };
  const keepingShape = [
    ofNext('number', () => pick(NUMBERS)),
    ofNext('word', () => pick(alike.word)),
    ofNext('string', () => pick(alike.string)),
    ofNext('string', insideOf),
    ofNext('string', (text) => text.replace(/\d+/g, (digits) => (below(3) ? digits : pick(NUMBERS)))),
    ofNext('number', () => pick(values)),
    ofNext('string', () => pick(values)),
    ofBracket(() => pick(values)),
    ofBracket((group) => borrowed(group[0], 1)),
  ];
  const edits: Edit[] = [
    ...keepingShape,
    ofGroup(() => pick(dictionary)),
    (tokens, at) => (tokens[at] = pick(alike[kindOf(tokens[at] ?? '')])),
    (tokens, at) => tokens.splice(at, 0, pick(ODD)),
    (tokens, at) => tokens.splice(at, 0, ` ${pick(dictionary)} `),
    (tokens, at) => tokens.splice(at, 0, borrowed(tokens[at], below(12))),
    (tokens, at) => tokens.splice(at, Infinity, borrowed(tokens[at], Infinity)),
    (tokens, at) => tokens.splice(at, Infinity, tokens[at]?.slice(0, below(4)) ?? ''),
    ofGroup((group, tokens, at) => nested(group, tokens[at - 1] ?? '')),
    ofGroup(() => ''),
    ofRun(() => ''),
    ofRun(repeated),
    ofRun(insideOf),
  ];

  /** @param growth - About how many characters one edit may add. */
  return (growth: number) => {
    room = growth;
    const tokens = tokensOf(pick(corpus));
    // Half of the texts are likely to stay well formed, and so to reach what lies behind the syntax.
    const allowed = pick([keepingShape, edits]);
    for (let left = pick([1, 1, 1, 1, 2, 2, 3, 6]); left > 0; left--)
      pick(allowed)(tokens, below(tokens.length));
    return tokens.join('');
  };
}
