import type { GroupKey } from '../../../values/equality.js';
import { VertexRef } from '../../../values/references.js';
import { type Item, keyOf } from '../items/item.js';
import { type Combine, operatorOf } from '../items/operators.js';
import { typeOfItem } from '../items/types.js';
import { Trait } from '../tree/traits.js';
import type { TraversalCompiler } from './compiler.js';
import type { TraversalRun } from './traversal-run.js';
import type { PathNode, Traverser } from './traverser.js';

/** Whether equal traversers may be merged where the traversal does not ask for it. */
export function mayBulk(compiler: TraversalCompiler): boolean {
  const { settings } = compiler.run;
  const hindrances = Trait.needsPaths | Trait.writes | Trait.random;
  return settings.bulk && (compiler.traits & hindrances) === 0 && compiler.isOn('BulkingStrategy');
}

/** Positions by item. Vertices, which most traversers hold, need no key to be made. */
interface Positions {
  readonly vertices: Map<number, number>;
  readonly others: Map<GroupKey, number>;
}

/** Traversers in the order in which they first came, with those that are equal merged. */
export class BulkSet {
  readonly #run: TraversalRun;
  readonly #merges: boolean;
  readonly #mergeSacks: Combine | undefined;
  readonly #byHistory = new Map<PathNode | undefined, Positions>();
  #traversers: Traverser[] = [];
  #bulks: number[] = [];

  /** @param mergesSacks - Whether traversers with sacks are merged too, if the source has said how. */
  constructor(run: TraversalRun, merges: boolean, mergesSacks = false) {
    const operator = mergesSacks ? run.settings.sack?.operator : undefined;
    this.#run = run;
    this.#merges = merges;
    this.#mergeSacks = operator && operatorOf(operator);
  }

  get size(): number {
    return this.#traversers.length;
  }

  add(traverser: Traverser): void {
    const { sack, bulk } = traverser;
    const canMerge = this.#merges && (sack === undefined || this.#mergeSacks !== undefined);
    const position = canMerge ? this.#positionOf(traverser) : this.size;
    if (position === this.size) {
      this.#traversers.push(traverser);
      this.#bulks.push(bulk);
      return;
    }
    if (this.#run.settings.bulk) this.#bulks[position] += bulk;
    if (sack === undefined || !this.#mergeSacks) return;
    const first = this.#traversers[position];
    this.#traversers[position] = first.withSack(this.#mergeSacks(first.sack ?? null, sack, this.#run));
  }

  /** Gives the traversers, and starts afresh. */
  take(): Traverser[] {
    const taken = this.#traversers.map((traverser, i) => traverser.withBulk(this.#bulks[i]));
    this.#byHistory.clear();
    [this.#traversers, this.#bulks] = [[], []];
    return taken;
  }

  #positionOf({ item, history }: Traverser): number {
    if (history?.isWhole) return this.size;
    let positions = this.#byHistory.get(history);
    if (!positions) this.#byHistory.set(history, (positions = { vertices: new Map(), others: new Map() }));
    const isVertex = item instanceof VertexRef;
    const known: Map<GroupKey, number> = isVertex ? positions.vertices : positions.others;
    const key = isVertex ? item.id : exactKeyOf(item);
    if (key === undefined) return this.size;
    const position = known.get(key);
    if (position === undefined) known.set(key, this.size);
    return position ?? this.size;
  }
}

/** A key that tells 1 from 1.0. Items with parts have none, as equal ones may still differ. */
function exactKeyOf(item: Item): GroupKey | undefined {
  const type = typeOfItem(item);
  if (type === 'float') return `\0float${Object.is(item, -0) ? '-0' : String(keyOf(item))}`;
  return typeof item !== 'object' || item === null || type === 'edge' ? keyOf(item) : undefined;
}
