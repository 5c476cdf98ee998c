// Cuts what a user has typed into the pieces of a search.

/** A word, a quotation or a bracket, with what is written around it. */
export interface Piece {
  /** All of it, as it was typed. */
  readonly source: string;
  readonly kind: 'bare' | 'quoted' | 'open' | 'close';
  readonly sign: '' | '+' | '-';
  /** What stands before a colon, which may name a property. */
  readonly name: string;
  /** The words, with the star of a prefix. */
  readonly text: string;
  /** What its score is multiplied by. */
  readonly boost: number;
}

const PIECE =
  /(?:(?<!\))([+-]))?(?:([^\s":()]+):(?=\S))?(?:(\()|"([^"]*)"(\*?)([~^][\d.^]*)?|([^\s"()]+))|\)([~^][\d.^]*)?/g;
/** Lucene's marks for a near match, which has no effect here, and for a boost. */
const SUFFIX = /(?:~[\d.]{0,4})?(?:\^(\d{1,4}(?:\.\d{1,4})?))?$/;
const CURLY_QUOTE = /[“”„]/g;
/** Keeps the recursion over groups shallow. */
const MAX_DEPTH = 32;

/** Every bracket that it gives has its partner. */
export function piecesOf(text: string): Piece[] {
  const pieces = Array.from(text.replace(CURLY_QUOTE, '"').matchAll(PIECE), pieceOf);
  const paired = new Set<Piece>();
  const unclosed: Piece[] = [];
  for (const piece of pieces) {
    if (piece.kind === 'open') unclosed.push(piece);
    const opening = piece.kind === 'close' ? unclosed.pop() : undefined;
    if (opening && unclosed.length < MAX_DEPTH) paired.add(opening).add(piece);
  }
  return pieces.map((piece) =>
    (piece.kind === 'open' || piece.kind === 'close') && !paired.has(piece)
      ? { ...piece, kind: 'bare', sign: '', name: '', text: piece.name }
      : piece,
  );
}

function pieceOf(match: readonly (string | undefined)[]): Piece {
  const [source = '', sign = '', name = '', open, quoted, star = '', afterQuote, bare, afterClose] = match;
  const [, boost] = SUFFIX.exec(bare ?? afterQuote ?? afterClose ?? '') ?? [];
  const piece = (kind: Piece['kind'], text: string): Piece => ({
    source,
    kind,
    sign: sign as Piece['sign'],
    name,
    text,
    boost: Number(boost) || 1,
  });
  if (bare !== undefined) return piece('bare', bare.replace(SUFFIX, ''));
  if (quoted !== undefined) return piece('quoted', quoted + star);
  return piece(open ? 'open' : 'close', '');
}
