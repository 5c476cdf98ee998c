import { prepareElements } from '../elements/prepare-elements.js';
import type { Preparation, PreparedFile } from '../import/formats.js';
import { GraphMlParser } from './graphml-parser.js';
import type { Key } from './keys.js';

export function prepareGraphMl(preparation: Preparation): Promise<PreparedFile> {
  const { file } = preparation;
  const keys = new Map<string, Key>();
  return prepareElements(preparation, async function* () {
    const parser = new GraphMlParser(file, keys);
    for await (const chunk of file.chunks()) yield parser.write(chunk.toString());
    yield parser.write();
  });
}
