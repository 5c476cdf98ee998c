import { Token } from '../builder/tokens.js';
import { type Item, ItemPath } from '../items/item.js';

const NO_LABELS: readonly string[] = [];

/** What the traverser holds that a whole traversal starts from. No step gives it as a result. */
export const NOTHING: Item = new Token('Start', 'nothing');

/** Where a traverser has been, last place first. Unless it is whole, it has only the places with a label. */
export class Trail {
  readonly item: Item;
  readonly labels: readonly string[];
  readonly previous: Trail | undefined;
  readonly isWhole: boolean;

  constructor(item: Item, labels: readonly string[], previous: Trail | undefined, isWhole: boolean) {
    this.item = item;
    this.labels = labels;
    this.previous = previous;
    this.isWhole = isWhole;
  }
}

/** The start of every whole trail. */
export const EMPTY_TRAIL = new Trail(NOTHING, NO_LABELS, undefined, true);

/** An item on its way through a traversal. It is never changed. */
export class Traverser {
  readonly item: Item;
  /** How many equal traversers it stands for. */
  readonly bulk: number;
  readonly trail: Trail | undefined;
  readonly sack: Item | undefined;
  /** While a child traversal runs for a whole batch, the position of the traverser that it descends from. */
  readonly origin: number;

  constructor(item: Item, bulk: number, trail: Trail | undefined, sack: Item | undefined, origin: number) {
    this.item = item;
    this.bulk = bulk;
    this.trail = trail;
    this.sack = sack;
    this.origin = origin;
  }

  to(item: Item, bulk = this.bulk): Traverser {
    const { trail } = this;
    return new Traverser(
      item,
      bulk,
      trail?.isWhole ? new Trail(item, NO_LABELS, trail, true) : trail,
      this.sack,
      this.origin,
    );
  }

  /** Goes back to an item where it has been, which does not lengthen its path. */
  at(item: Item): Traverser {
    return new Traverser(item, this.bulk, this.trail, this.sack, this.origin);
  }

  withBulk(bulk: number, origin = this.origin): Traverser {
    if (bulk === this.bulk && origin === this.origin) return this;
    return new Traverser(this.item, bulk, this.trail, this.sack, origin);
  }

  withSack(sack: Item): Traverser {
    return new Traverser(this.item, this.bulk, this.trail, sack, this.origin);
  }

  labelled(labels: readonly string[]): Traverser {
    const { item, trail } = this;
    const next =
      trail?.isWhole && trail.item === item
        ? new Trail(item, [...new Set([...trail.labels, ...labels])], trail.previous, true)
        : new Trail(item, labels, trail, trail?.isWhole ?? false);
    return new Traverser(item, this.bulk, next, this.sack, this.origin);
  }

  /** The last item that was given a label. */
  last(label: string): Item | undefined {
    for (let place = this.trail; place; place = place.previous)
      if (place.labels.includes(label)) return place.item;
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
    for (let place = this.trail; place && place.item !== NOTHING; place = place.previous) {
      objects.push(place.item);
      labels.push(place.labels);
    }
    return new ItemPath(objects.reverse(), labels.reverse());
  }
}

/** Never empty. */
export type Batch = readonly Traverser[];

/** Roughly what a traverser takes with its vertex and its last place. */
export const BYTES_PER_TRAVERSER = 160;

export function itemsOf(batch: Batch): Item[] {
  return batch.map(({ item }) => item);
}
