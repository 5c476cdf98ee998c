import { Token } from '../builder/tokens.js';
import { type Item, ItemPath } from '../items/item.js';

const NO_LABELS: readonly string[] = [];

/** What the traverser holds that a whole traversal starts from. No step gives it as a result. */
export const NOTHING: Item = new Token('Start', 'nothing');

/** A traverser's path as a linked list, last item first. Unless it is whole, it has only the items with a label. */
export class PathNode {
  readonly item: Item;
  readonly labels: readonly string[];
  readonly previous: PathNode | undefined;
  readonly isWhole: boolean;

  constructor(item: Item, labels: readonly string[], previous: PathNode | undefined, isWhole: boolean) {
    this.item = item;
    this.labels = labels;
    this.previous = previous;
    this.isWhole = isWhole;
  }
}

/** The start of every whole path. */
export const EMPTY_PATH = new PathNode(NOTHING, NO_LABELS, undefined, true);

/** An item on its way through a traversal. It is never changed. */
export class Traverser {
  readonly item: Item;
  /** How many equal traversers it stands for. */
  readonly bulk: number;
  readonly history: PathNode | undefined;
  readonly sack: Item | undefined;
  /** While a child traversal runs for a whole batch, the position of the traverser that it descends from. */
  readonly origin: number;

  constructor(
    item: Item,
    bulk: number,
    history: PathNode | undefined,
    sack: Item | undefined,
    origin: number,
  ) {
    this.item = item;
    this.bulk = bulk;
    this.history = history;
    this.sack = sack;
    this.origin = origin;
  }

  to(item: Item, bulk = this.bulk): Traverser {
    const { history } = this;
    return new Traverser(
      item,
      bulk,
      history?.isWhole ? new PathNode(item, NO_LABELS, history, true) : history,
      this.sack,
      this.origin,
    );
  }

  /** Goes back to an item where it has been, which does not lengthen its path. */
  at(item: Item): Traverser {
    return new Traverser(item, this.bulk, this.history, this.sack, this.origin);
  }

  withBulk(bulk: number, origin = this.origin): Traverser {
    if (bulk === this.bulk && origin === this.origin) return this;
    return new Traverser(this.item, bulk, this.history, this.sack, origin);
  }

  withSack(sack: Item): Traverser {
    return new Traverser(this.item, this.bulk, this.history, sack, this.origin);
  }

  labelled(labels: readonly string[]): Traverser {
    const { item, history } = this;
    const next =
      history?.isWhole && history.item === item
        ? new PathNode(item, [...new Set([...history.labels, ...labels])], history.previous, true)
        : new PathNode(item, labels, history, history?.isWhole ?? false);
    return new Traverser(item, this.bulk, next, this.sack, this.origin);
  }

  /** The last item that was given a label. */
  last(label: string): Item | undefined {
    for (let node = this.history; node; node = node.previous)
      if (node.labels.includes(label)) return node.item;
    return undefined;
  }

  /** All the items that were given a label, in order. */
  all(label: string): Item[] {
    const { objects, labels } = this.path();
    return objects.filter((_, i) => labels[i].includes(label));
  }

  path(): ItemPath {
    const objects: Item[] = [];
    const labels: (readonly string[])[] = [];
    for (let node = this.history; node && node.item !== NOTHING; node = node.previous) {
      objects.push(node.item);
      labels.push(node.labels);
    }
    return new ItemPath(objects.reverse(), labels.reverse());
  }
}

/** Never empty. */
export type TraverserBatch = readonly Traverser[];

/** Roughly what a traverser takes with its vertex and its last path node. */
export const BYTES_PER_TRAVERSER = 160;

export function itemsOf(batch: TraverserBatch): Item[] {
  return batch.map(({ item }) => item);
}

export function totalBulk(batch: readonly Traverser[]): number {
  let total = 0;
  for (const { bulk } of batch) total += bulk;
  return total;
}
