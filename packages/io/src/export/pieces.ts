const PIECE_LENGTH = 2 ** 16;

/** The texts of some items, joined into pieces: few enough to await each, and never too long for a string. */
export function* inPieces<T>(
  items: readonly T[],
  textOf: (item: T, position: number) => string,
): Generator<string, void> {
  let piece = '';
  for (let i = 0; i < items.length; i++) {
    piece += textOf(items[i], i);
    if (piece.length < PIECE_LENGTH) continue;
    yield piece;
    piece = '';
  }
  if (piece !== '') yield piece;
}
