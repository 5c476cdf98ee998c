// Positions in strings count code points, where JavaScript counts UTF-16 units.
const SURROGATE = /[\ud800-\udfff]/;

function unitsAt(text: string, offset: number): number {
  return (text.codePointAt(offset) ?? 0) > 0xffff ? 2 : 1;
}

export function countCodePoints(text: string): number {
  if (!SURROGATE.test(text)) return text.length;
  let count = 0;
  for (let offset = 0; offset < text.length; offset += unitsAt(text, offset)) count++;
  return count;
}

/** Up to `count` code points, after the first `skip`. */
export function sliceCodePoints(text: string, skip: number, count: number): string {
  if (!SURROGATE.test(text)) return text.slice(skip, skip + count);
  const start = advance(text, 0, skip);
  return text.slice(start, advance(text, start, count));
}

function advance(text: string, from: number, count: number): number {
  let offset = from;
  for (let i = 0; i < count && offset < text.length; i++) offset += unitsAt(text, offset);
  return offset;
}

export function trimStart(text: string, characters: string): string {
  const unwanted = new Set(characters);
  let start = 0;
  for (const character of text) {
    if (!unwanted.has(character)) break;
    start += character.length;
  }
  return text.slice(start);
}

export function trimEnd(text: string, characters: string): string {
  const unwanted = new Set(characters);
  let end = text.length;
  while (end > 0) {
    const start = end - unitsAt(text, end - 2);
    if (!unwanted.has(text.slice(start, end))) break;
    end = start;
  }
  return text.slice(0, end);
}
