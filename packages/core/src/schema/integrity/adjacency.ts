import type { EdgeDirection, EdgeEnds } from '../../storage/contract.js';
import { batchesOf } from '../../storage/cursors.js';
import type { View } from '../../storage/view.js';
import type { Watch } from '../../storage/watch.js';
import { compareStrings } from '../../values/strings.js';
import type { Report } from './findings.js';

export const DIRECTION_NAMES = { out: 'outgoing', in: 'incoming' } as const;

/** One edge as its vertex lists it. */
interface Listing {
  readonly vertex: number;
  readonly label: string;
  readonly other: number;
  readonly edge: number;
}

/**
 * Compares the edges that each vertex lists with their records, and gives how many agree. A listing that
 * agrees and is in order is the only one of its edge, so that number tells whether every edge is listed.
 */
export async function checkAdjacency(
  view: View,
  direction: EdgeDirection,
  watch: Watch,
  report: Report,
): Promise<number> {
  const name = DIRECTION_NAMES[direction];
  let agreeing = 0;
  let last: Listing | undefined;
  for await (const ids of batchesOf(view.scan('vertex'))) {
    const listed = ids.map(() => 0);
    for await (const { inputs, runs } of batchesOf(view.neighbors(ids, direction))) {
      const listings = runs.flatMap(({ label, others, edges }, i) => {
        listed[inputs[i]] += edges.length;
        return edges.map((edge, at): Listing => ({ vertex: ids[inputs[i]], label, other: others[at], edge }));
      });
      const records = await view.edgeEnds(listings.map(({ edge }) => edge));
      listings.forEach((listing, i) => {
        const fault = faultOf(listing, records[i], direction, last);
        if (fault) report(`The vertex ${listing.vertex} lists the ${name} edge ${listing.edge}${fault}`);
        else agreeing++;
        last = listing;
      });
      await watch.pause();
    }
    (await view.degrees(ids, direction)).forEach((degree, i) => {
      if (degree !== listed[i])
        report(`The vertex ${ids[i]} counts ${degree} ${name} edges, but lists ${listed[i]}`);
    });
    await watch.pause();
  }
  return agreeing;
}

function faultOf(
  listing: Listing,
  record: EdgeEnds | undefined,
  direction: EdgeDirection,
  last: Listing | undefined,
): string | undefined {
  if (!record) return ', which is missing';
  const own = direction === 'out' ? record.source : record.target;
  const other = direction === 'out' ? record.target : record.source;
  if (own !== listing.vertex || other !== listing.other || record.label !== listing.label) {
    return ', whose record has another label or other ends';
  }
  return last && compareListings(last, listing) >= 0 ? ' twice, or out of order' : undefined;
}

function compareListings(a: Listing, b: Listing): number {
  return a.vertex - b.vertex || compareStrings(a.label, b.label) || a.other - b.other || a.edge - b.edge;
}
