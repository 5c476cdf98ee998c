import type { CancellationToken } from '../../runtime/cancellation.js';
import type { ElementKind } from '../../storage/contract.js';
import { partsOf } from '../../storage/cursors.js';
import { RECORDS_AT_ONCE } from '../../storage/record-sizes.js';
import type { PropertyRecord } from '../../values/property-record.js';
import { spell } from '../constraints/violation.js';
import { countNames } from '../counts.js';
import type { GraphReader } from '../reader.js';
import { EdgeSum } from './edge-sum.js';
import { damageBehind, type Report } from './findings.js';

/** What the vertices, or the edges, really are. */
export interface Census {
  count: number;
  /** -1 if there are none. */
  greatestId: number;
  readonly labels: Map<string, number>;
  /** `undefined` if some properties cannot be read. */
  keys: Map<string, number> | undefined;
  /** Of edges only. */
  readonly sum: EdgeSum;
}

/** Reads and counts every element of a kind. */
export async function takeCensus(
  reader: GraphReader,
  kind: ElementKind,
  cancellation: CancellationToken,
  report: Report,
): Promise<Census> {
  const census: Census = { count: 0, greatestId: -1, labels: new Map(), keys: new Map(), sum: new EdgeSum() };
  const unreadable: Report = (problem) => {
    census.keys = undefined;
    report(problem);
  };
  for await (const ids of partsOf(reader.scan(kind), RECORDS_AT_ONCE)) {
    const labels = await reader.labels(kind, ids);
    ids.forEach((id, i) => {
      if (id <= census.greatestId) report(`The ${kind} ${id} is listed twice, or out of order`);
      census.greatestId = Math.max(id, census.greatestId);
      if (labels[i]) census.count++;
      else report(`The ${kind} ${id} is listed, but its record is missing`);
    });
    countNames(
      census.labels,
      labels.map((list) => list ?? []),
      1,
    );
    const records = await readableRecords(reader, kind, ids, unreadable);
    if (census.keys)
      countNames(
        census.keys,
        records.map((record) => record?.keys ?? []),
        1,
      );
    if (kind === 'edge') await addEdges(reader, ids, census.sum);
    await cancellation.pause();
  }
  return census;
}

/** Compares the scan of a label with the number of elements that have it. */
export async function checkLabelScan(
  reader: GraphReader,
  { kind, label, count }: { kind: ElementKind; label: string; count: number },
  cancellation: CancellationToken,
  report: Report,
): Promise<void> {
  const scan = `The scan of the ${kind} label ${spell(label)}`;
  let found = 0;
  let last = -1;
  for await (const ids of partsOf(reader.view.scan(kind, label), RECORDS_AT_ONCE)) {
    const labels = await reader.labels(kind, ids);
    ids.forEach((id, i) => {
      if (id <= last) report(`${scan} gives the ${kind} ${id} twice, or out of order`);
      else if (labels[i]?.includes(label)) found++;
      else report(`${scan} gives the ${kind} ${id}, which does not have it`);
      last = id;
    });
    await cancellation.pause();
  }
  await cancellation.pause();
  if (found !== count) report(`${scan} finds ${found} of the ${count} that have it`);
}

/** Where a read fails, it halves the ids until it can name those at fault. */
async function readableRecords(
  reader: GraphReader,
  kind: ElementKind,
  ids: readonly number[],
  report: Report,
): Promise<readonly (PropertyRecord | undefined)[]> {
  try {
    return await reader.view.properties(kind, ids);
  } catch (error) {
    const reason = damageBehind(error);
    if (ids.length === 1) {
      report(`The properties of the ${kind} ${ids[0]} cannot be read: ${reason}`);
      return [undefined];
    }
    const first = await readableRecords(reader, kind, ids.slice(0, ids.length >> 1), report);
    return first.concat(await readableRecords(reader, kind, ids.slice(first.length), report));
  }
}

async function addEdges({ view }: GraphReader, ids: readonly number[], sum: EdgeSum): Promise<void> {
  (await view.edgeEnds(ids)).forEach(
    (edge, i) => edge && sum.add(ids[i], edge.label, edge.source, edge.target),
  );
}
