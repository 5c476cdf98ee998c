import { newStamp } from '../../storage/commit-header.js';
import { partsOf } from '../../storage/cursors.js';
import { Space } from '../../storage/keyspace.js';
import { CATALOG_KEY, loadCatalog } from '../catalog/catalog.js';
import { emptySpace } from '../catalog/install.js';
import type { GraphWriter } from '../writer.js';

/** Few, as nothing tells yet how large the records are. */
const UNMEASURED_AT_ONCE = 64;

/** Derives the header, the counts and the sizes of records from the data again. An id counter only ever moves up. */
export async function recount(writer: GraphWriter): Promise<void> {
  const { header, view } = writer;
  await emptySpace(writer, Space.counts);
  await emptySpace(writer, Space.recordSizes);
  writer.counts.forgetRecent();
  for (const kind of ['vertex', 'edge'] as const) {
    let count = 0;
    let greatestId = 0;
    for await (const ids of partsOf(view.scan(kind), UNMEASURED_AT_ONCE)) {
      const changes = { kind, ids, after: await writer.states(kind, ids) };
      writer.counts.follow(changes);
      await writer.noteSizes(changes);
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
