import { type Account, loadElements } from '../../../kernel/load-elements.js';
import { notFound } from '../../../kernel/reader.js';
import type { MaybePromise } from '../../../runtime/maybe-promise.js';
import { EdgeRef, VertexRef } from '../../../values/references.js';
import { toJs } from '../../../values/to-js.js';
import { TraversalPath } from '../builder/results.js';
import { Token } from '../builder/tokens.js';
import type { TraversalRun } from '../execution/traversal-run.js';
import { type Element, isElement, isList, isScalar, type Item, type ItemList } from './item.js';

/** Roughly what a vertex or an edge, and what any other item, takes as a result. */
const BYTES_PER_ELEMENT = 300;
const BYTES_PER_ITEM = 16;

/**
 * Copies items into a program's form, and reads the elements among them.
 * @param account - Counts their properties. By default they are taken to be handed on at once.
 */
export function toResults(
  run: TraversalRun,
  items: ItemList,
  account: Account = (bytes) => run.allocate(bytes),
): MaybePromise<unknown[]> {
  const found = { vertex: [] as number[], edge: [] as number[] };
  const results = convertAll(run, items, (element) => {
    run.allocate(BYTES_PER_ELEMENT);
    return found[element instanceof VertexRef ? 'vertex' : 'edge'].push(element.id);
  });
  return found.vertex.length + found.edge.length === 0 ? results : withElements(run, items, found, account);
}

/** Converting again meets the elements in the same order, and each gets a copy of its own. */
async function withElements(
  run: TraversalRun,
  items: ItemList,
  found: { vertex: number[]; edge: number[] },
  account: Account,
): Promise<unknown[]> {
  const loaded = await loadElements(run.reader, found, run.integers, account);
  const next = { vertex: 0, edge: 0 };
  return convertAll(run, items, (element) => {
    const kind = element instanceof VertexRef ? 'vertex' : 'edge';
    const result = loaded[kind][next[kind]++] ?? run.dropped?.[kind].get(element.id);
    if (!result) throw notFound(kind, element.id);
    return result;
  });
}

function convertAll(run: TraversalRun, items: ItemList, load: (element: Element) => unknown): unknown[] {
  function convert(item: Item): unknown {
    if (isElement(item)) return load(item);
    if (isScalar(item)) return toJs(item, run.integers);
    if (item instanceof Token) return item;
    if (isList(item)) {
      run.allocate(BYTES_PER_ITEM * (item.length + 1));
      return item.map(convert);
    }
    switch (item.kind) {
      case 'map':
        run.allocate(4 * BYTES_PER_ITEM * item.size);
        return new Map(item.entries().map(({ key, value }) => [convert(key), convert(value)]));
      case 'set':
        return new Set(convert(item.items()) as unknown[]);
      case 'entry':
        return new Map([[convert(item.key), convert(item.value)]]);
      case 'property':
        return { key: item.key, value: convert(item.value) };
      case 'path':
        return new TraversalPath(
          item.labels.map((labels) => labels.slice()),
          item.objects.map(convert),
        );
      case 'subgraph':
        return {
          vertices: Array.from(item.vertices, (id) => load(new VertexRef(id))),
          edges: Array.from(item.edges, (id) => load(new EdgeRef(id))),
        };
    }
  }
  return items.map(convert);
}
