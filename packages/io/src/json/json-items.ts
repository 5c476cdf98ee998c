import { showValue, type Value } from '@edgewise/core/internal';
import type { InputFile } from '../files/input-file.js';
import { isArray } from './fields.js';
import { JsonReader } from './json-reader.js';

/** The keys under which documents list their elements. */
const SECTIONS = new Map<string | undefined, 'vertex' | 'edge'>([
  ['vertices', 'vertex'],
  ['nodes', 'vertex'],
  ['edges', 'edge'],
  ['links', 'edge'],
  ['rels', 'edge'],
  ['relationships', 'edge'],
]);

/** A value that should stand for a vertex or an edge. */
export interface JsonItem {
  readonly value: Value;
  readonly line: number;
  /** What the list that holds it is of, if it is in a document's list. */
  readonly section?: 'vertex' | 'edge';
  /** The other members of that document, as far as they come before the item. */
  readonly header: ReadonlyMap<string, Value>;
}

/** The items of a file that has one on each line, one array of them, or one document with lists of them. */
export async function* jsonItems(file: InputFile): AsyncGenerator<JsonItem, void> {
  const reader = new JsonReader(file);
  const header = new Map<string, Value>();
  try {
    const first = await reader.peek();
    if (first === '') throw file.error('EMPTY_FILE', 'The file is empty');
    const { line } = reader;
    if (first === '[') yield* itemsOfList(reader, header);
    if (first === '{') {
      if (yield* itemsOfDocument(reader, header)) warnOfOtherLists(file, header);
      else yield { value: header, line, header };
    }
    while ((await reader.peek()) !== '') yield { line: reader.line, value: await reader.value(), header };
  } finally {
    await reader.close();
  }
}

/** Tells whether the object had any list of elements. */
async function* itemsOfDocument(
  reader: JsonReader,
  header: Map<string, Value>,
  mayBeWrapped = true,
): AsyncGenerator<JsonItem, boolean> {
  let hasLists = false;
  for await (const key of reader.members()) {
    const section = SECTIONS.get(key);
    const next = await reader.peek();
    const isWrapper = mayBeWrapped && key === '@value' && next === '{' && !isElementType(header.get('@type'));
    if (section && (next === '[' || next === '{')) {
      hasLists = true;
      yield* itemsOfList(reader, header, section);
    } else if (isWrapper) {
      if (yield* itemsOfDocument(reader, header, false)) hasLists = true;
    } else {
      reader.checkWidth(header.set(key ?? '', await reader.value()).size);
    }
  }
  return hasLists;
}

function warnOfOtherLists(file: InputFile, header: JsonItem['header']): void {
  for (const [key, value] of header) {
    if (isArray(value) && value.length > 0)
      file.warn(`The list ${showValue(key)} is not known to hold vertices or edges, and is passed over`);
  }
}

function isElementType(type: Value | undefined): boolean {
  return type === 'g:Vertex' || type === 'g:Edge';
}

async function* itemsOfList(
  reader: JsonReader,
  header: JsonItem['header'],
  section?: JsonItem['section'],
): AsyncGenerator<JsonItem, void> {
  const members = reader.members();
  while (!(await members.next()).done)
    yield { line: reader.line, value: await reader.value(), section, header };
}
