import type { CancellationToken } from '../../runtime/cancellation.js';
import { decodeHeader, HEADER_KEY } from '../../storage/commit-header.js';
import type { ElementKind } from '../../storage/contract.js';
import type { View } from '../../storage/view.js';
import { Catalog, CATALOG_KEY, loadCatalog } from '../catalog/catalog.js';
import { spell } from '../constraints/violation.js';
import type { Topic } from '../counts.js';
import { NEXT_ID } from '../ids.js';
import type { IndexKinds } from '../indexes/kinds.js';
import { GraphReader } from '../reader.js';
import { examineAdjacency } from './adjacency.js';
import { type Census, checkLabelScan, takeCensus } from './elements.js';
import type { Findings, Report } from './findings.js';
import { verifyConstraints, verifyIndexes } from './verify.js';

const TOPIC_NAMES: Record<Topic, string> = {
  vertex: 'vertex label',
  edge: 'edge label',
  key: 'property key',
};

/** Holds all that a view shows against the records of its vertices and edges. */
export async function examineGraph(
  view: View,
  kinds: IndexKinds,
  cancellation: CancellationToken,
  findings: Findings,
): Promise<void> {
  const header = await findings.examine('The counters', async () =>
    decodeHeader((await view.entries([HEADER_KEY]))[0]),
  );
  if (!header) return;
  const catalog = await findings.examine('The schema', async (report) => {
    const [entry] = await view.entries([CATALOG_KEY]);
    if (entry && header.catalogStamp === 0) report('A schema is stored, but is not in force');
    return await loadCatalog(view, header);
  });
  const reader = new GraphReader(view, header, catalog ?? new Catalog());

  const vertices = await examineElements(reader, 'vertex', cancellation, findings);
  const edges = await examineElements(reader, 'edge', cancellation, findings);
  if (vertices?.keys && edges?.keys) {
    const keys = new Map(vertices.keys);
    for (const [key, count] of edges.keys) keys.set(key, (keys.get(key) ?? 0) + count);
    await findings.examine('The counts of property keys', (report) =>
      checkCounts(reader, 'key', keys, cancellation, report),
    );
  }
  await examineAdjacency(view, edges, cancellation, findings);
  await findings.examine('The indexes', async (report) =>
    (await verifyIndexes(reader, cancellation, kinds)).forEach(report),
  );
  await findings.examine('The constraints', async (report) =>
    (await verifyConstraints(reader, cancellation)).forEach(report),
  );
}

async function examineElements(
  reader: GraphReader,
  kind: ElementKind,
  cancellation: CancellationToken,
  findings: Findings,
): Promise<Census | undefined> {
  const census = await findings.examine(`The ${kind} records`, (report) =>
    takeCensus(reader, kind, cancellation, report),
  );
  if (!census) return undefined;
  await findings.examine(`The ${kind} counts`, async (report) => {
    const count = await reader.count(kind);
    if (count !== census.count) report(`The ${kind} count is ${count}, but should be ${census.count}`);
    const next = reader.header[NEXT_ID[kind]];
    if (next <= census.greatestId)
      report(`The next ${kind} id is ${next}, but ${census.greatestId} is in use`);
    await checkCounts(reader, kind, census.labels, cancellation, report);
  });
  await findings.examine(`The scans of ${kind} labels`, async (report) => {
    for (const [label, count] of census.labels)
      await checkLabelScan(reader, { kind, label, count }, cancellation, report);
  });
  return census;
}

async function checkCounts(
  { counts }: GraphReader,
  topic: Topic,
  actual: ReadonlyMap<string, number>,
  cancellation: CancellationToken,
  report: Report,
): Promise<void> {
  const listed = await counts.all(topic);
  for (const name of new Set([...actual.keys(), ...listed.keys()])) {
    const right = actual.get(name) ?? 0;
    // An entry is found both by its key and by the name in its value.
    const wrong = [listed.get(name) ?? 0, await counts.of(topic, name)].find((count) => count !== right);
    if (wrong !== undefined)
      report(`The count of the ${TOPIC_NAMES[topic]} ${spell(name)} is ${wrong}, but should be ${right}`);
    await cancellation.pause();
  }
}
