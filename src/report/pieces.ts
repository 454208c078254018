const PIECE_LENGTH = 1 << 16;

/** Joins small texts into pieces worth a write, so that a long text is never held whole. */
export function* inLargePieces(texts: Iterable<string>): Generator<string> {
  let piece = "";
  for (const text of texts) {
    piece += text;
    if (piece.length < PIECE_LENGTH) continue;
    yield piece;
    piece = "";
  }
  if (piece) yield piece;
}
