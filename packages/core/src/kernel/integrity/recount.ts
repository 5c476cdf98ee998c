import { newStamp } from '../../storage/commit-header.js';
import { batchesOf } from '../../storage/cursors.js';
import { Space } from '../../storage/keyspace.js';
import { CATALOG_KEY, loadCatalog } from '../catalog/catalog.js';
import { emptySpace } from '../catalog/install.js';
import type { GraphWriter } from '../writer.js';

/** Derives the header and the counts from the data again. An id counter only ever moves up. */
export async function recount(writer: GraphWriter): Promise<void> {
  const { header, view } = writer;
  await emptySpace(writer, Space.counts);
  writer.counts.forgetRecent();
  for (const kind of ['vertex', 'edge'] as const) {
    let count = 0;
    let greatestId = 0;
    for await (const ids of batchesOf(view.scan(kind))) {
      writer.counts.follow({ kind, ids, after: await writer.states(kind, ids) });
      count += ids.length;
      greatestId = ids[ids.length - 1];
      await writer.cancellation.pause();
    }
    header[`${kind}Count`] = count;
    writer.skipIdsBelow(kind, greatestId + 1);
  }
  if (header.catalogStamp === 0 && (await view.entries([CATALOG_KEY]))[0]) {
    header.catalogStamp = newStamp();
    writer.catalog = await loadCatalog(view, header);
  }
}
