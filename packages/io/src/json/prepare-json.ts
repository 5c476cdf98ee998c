import { elementsOrFault, type FileElement } from '../elements/element.js';
import { prepareElements } from '../elements/prepare-elements.js';
import type { InputFile } from '../files/input-file.js';
import type { Preparation, PreparedFile } from '../import/formats.js';
import { type JsonItem, jsonItems } from './json-items.js';

/** Gives the elements that an item stands for, in one of the formats that are JSON. */
export type ItemReader = (item: JsonItem, warn: (message: string) => void) => FileElement[];

export function prepareJson(preparation: Preparation, readItem: ItemReader): Promise<PreparedFile> {
  return prepareElements(preparation, () => elementsOf(preparation.file, readItem));
}

async function* elementsOf(file: InputFile, readItem: ItemReader): AsyncGenerator<FileElement[], void> {
  const warn = (message: string): void => file.warn(message);
  let batch: FileElement[] = [];
  let textRead = file.textRead;
  for await (const item of jsonItems(file)) {
    for (const element of elementsOrFault(item.line, () => readItem(item, warn))) batch.push(element);
    // A batch is what one chunk of the file holds.
    if (file.textRead === textRead) continue;
    textRead = file.textRead;
    yield batch;
    batch = [];
  }
  yield batch;
}
