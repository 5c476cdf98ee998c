import type { CancellationToken } from '../../runtime/cancellation.js';
import type { EdgeDirection, EdgeEnds } from '../../storage/contract.js';
import { batchesOf, partsOf } from '../../storage/cursors.js';
import { RECORDS_AT_ONCE } from '../../storage/record-sizes.js';
import type { View } from '../../storage/view.js';
import { compareStrings } from '../../values/strings.js';
import { EdgeSum } from './edge-sum.js';
import type { Census } from './elements.js';
import type { Findings, Report } from './findings.js';

const NAMES = { out: 'outgoing', in: 'incoming' } as const;

/** One edge as its vertex lists it. */
interface Listing {
  readonly vertex: number;
  readonly label: string;
  readonly other: number;
  readonly edge: number;
}

/**
 * Compares the edges that the vertices list with the records of the edges. Looking up each is slow, so that is
 * done only to name the faults, once checksums have shown that there are some. If those agree in both
 * directions, every edge is listed by its two ends, which therefore are there.
 */
export async function examineAdjacency(
  view: View,
  edges: Census | undefined,
  cancellation: CancellationToken,
  findings: Findings,
): Promise<void> {
  let soundDirections = 0;
  for (const direction of ['out', 'in'] as const) {
    await findings.examine(`The lists of ${NAMES[direction]} edges`, async (report) => {
      const sum = await sumOf(listingsOf(view, direction, cancellation, report), direction);
      if (!edges) return;
      if (sum.equals(edges.sum)) soundDirections++;
      else await compareRecords(view, direction, edges.count, cancellation, report);
    });
  }
  if (edges && soundDirections < 2)
    await findings.examine('The ends of edges', (report) => checkEnds(view, cancellation, report));
}

/** Gives all that the vertices list. It reports and leaves out what is out of order, so no edge comes twice. */
async function* listingsOf(
  view: View,
  direction: EdgeDirection,
  cancellation: CancellationToken,
  report: Report,
): AsyncGenerator<Listing[]> {
  const name = NAMES[direction];
  let last: Listing | undefined;
  for await (const ids of partsOf(view.scan('vertex'), RECORDS_AT_ONCE)) {
    const listed = ids.map(() => 0);
    for await (const { inputs, runs } of batchesOf(view.neighbors(ids, direction))) {
      const listings: Listing[] = [];
      runs.forEach(({ label, others, edges }, i) => {
        const vertex = ids[inputs[i]];
        listed[inputs[i]] += edges.length;
        edges.forEach((edge, at) => {
          const listing = { vertex, label, other: others[at], edge };
          if (!last || compareListings(last, listing) < 0) listings.push((last = listing));
          else report(`The vertex ${vertex} lists the ${name} edge ${edge} twice, or out of order`);
        });
      });
      yield listings;
      await cancellation.pause();
    }
    (await view.degrees(ids, direction)).forEach((degree, i) => {
      if (degree !== listed[i])
        report(`The vertex ${ids[i]} counts ${degree} ${name} edges, but lists ${listed[i]}`);
    });
    await cancellation.pause();
  }
}

async function sumOf(batches: AsyncIterable<Listing[]>, direction: EdgeDirection): Promise<EdgeSum> {
  const sum = new EdgeSum();
  for await (const listings of batches) {
    for (const listing of listings) {
      const { label, source, target } = endsOf(listing, direction);
      sum.add(listing.edge, label, source, target);
    }
  }
  return sum;
}

async function compareRecords(
  view: View,
  direction: EdgeDirection,
  count: number,
  cancellation: CancellationToken,
  report: Report,
): Promise<void> {
  const name = NAMES[direction];
  let agreeing = 0;
  for await (const listings of listingsOf(view, direction, cancellation, () => undefined)) {
    const records = await view.edgeEnds(listings.map(({ edge }) => edge));
    listings.forEach((listing, i) => {
      const fault = faultOf(endsOf(listing, direction), records[i]);
      if (fault) report(`The vertex ${listing.vertex} lists the ${name} edge ${listing.edge}, ${fault}`);
      else agreeing++;
    });
  }
  if (agreeing !== count) report(`The vertices list ${agreeing} of the ${count} edges as ${name}`);
}

async function checkEnds(view: View, cancellation: CancellationToken, report: Report): Promise<void> {
  for await (const ids of partsOf(view.scan('edge'), RECORDS_AT_ONCE)) {
    const edges = await view.edgeEnds(ids);
    const ends = new Set(edges.flatMap((edge) => (edge ? [edge.source, edge.target] : [])));
    const vertices = [...ends].sort((a, b) => a - b);
    const labels = await view.vertexLabels(vertices);
    const missing = new Set(vertices.filter((_, i) => !labels[i]));
    edges.forEach((edge, i) => {
      for (const end of ['source', 'target'] as const) {
        if (edge && missing.has(edge[end]))
          report(`The ${end} of the edge ${ids[i]}, the vertex ${edge[end]}, is missing`);
      }
    });
    await cancellation.pause();
  }
}

function endsOf({ vertex, label, other }: Listing, direction: EdgeDirection): EdgeEnds {
  return direction === 'out'
    ? { label, source: vertex, target: other }
    : { label, source: other, target: vertex };
}

function faultOf(listed: EdgeEnds, record: EdgeEnds | undefined): string | undefined {
  if (!record) return 'which is missing';
  const agrees =
    listed.label === record.label && listed.source === record.source && listed.target === record.target;
  return agrees ? undefined : 'whose record has another label or other ends';
}

function compareListings(a: Listing, b: Listing): number {
  return a.vertex - b.vertex || compareStrings(a.label, b.label) || a.other - b.other || a.edge - b.edge;
}
