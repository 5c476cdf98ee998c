import type { InputFile } from '../files/input-file.js';
import { pastLimit } from '../files/limits.js';

export interface Line {
  readonly text: string;
  readonly line: number;
}

/** The lines of a JSONL file that are not blank, each within the limits of size and depth. */
export async function* linesOf(file: InputFile): AsyncGenerator<Line[], void> {
  const { rowSize, depth } = file.limits;
  let line = 1;
  let rest = '';
  const checkSize = (): void => {
    if (rest.length > rowSize)
      throw pastLimit('rowSize', `This line has more than ${rowSize} characters`, { file: file.name, line });
  };
  const endLine = (lines: Line[]): Line[] => {
    if (rest.length > depth && isDeeperThan(rest, depth))
      throw pastLimit('depth', `The JSON is nested more than ${depth} deep`, { file: file.name, line });
    if (rest.trim() !== '') lines.push({ text: rest, line });
    rest = '';
    line++;
    return lines;
  };

  for await (const chunk of file.chunks()) {
    const lines: Line[] = [];
    const text = chunk.toString();
    text.split(text.includes('\n') ? '\n' : '\r').forEach((part, i) => {
      if (i > 0) endLine(lines);
      rest += part;
      checkSize();
    });
    yield lines;
  }
  yield endLine([]);
}

function isDeeperThan(json: string, limit: number): boolean {
  let depth = 0;
  let isInString = false;
  for (let i = 0; i < json.length && depth <= limit; i++) {
    const character = json[i];
    if (character === '"') isInString = !isInString;
    else if (isInString) i += Number(character === '\\');
    else if (character === '[' || character === '{') depth++;
    else if (character === ']' || character === '}') depth--;
  }
  return depth > limit;
}
