import { Run } from '../../../engine/execution/run.js';
import type { GraphReader } from '../../../kernel/reader.js';
import type { GraphWriter } from '../../../kernel/writer.js';
import type { CancellationToken } from '../../../runtime/cancellation.js';
import type { MaybePromise } from '../../../runtime/maybe-promise.js';
import type { Edge, Vertex } from '../../../values/elements.js';
import type { ValueMap } from '../../../values/value.js';
import type { Item } from '../items/item.js';
import type { Binding } from '../tree/convert.js';
import type { Settings } from '../tree/settings.js';
import { SideEffects } from './side-effects.js';
import { type PathNode, Traverser } from './traverser.js';

const NO_PARAMS: ValueMap = new Map();

/** Reading the clock costs as much as a few traversers do, so it is read only after this many. */
const WORK_BETWEEN_PAUSES = 256;

/** The state of one run of a traversal. */
export class TraversalRun extends Run {
  readonly settings: Settings;
  /** What a new traverser's path starts with. */
  initialHistory: PathNode | undefined;
  /** The elements that `drop()` has removed, as they were, in case they are among the results. */
  dropped: { readonly vertex: Map<number, Vertex>; readonly edge: Map<number, Edge> } | undefined;
  #sideEffects: SideEffects | undefined;
  #work = 0;

  constructor(
    binding: Binding,
    settings: Settings,
    cancellation: CancellationToken,
    reader: GraphReader,
    writer?: GraphWriter,
  ) {
    const { text = '', integers, limits } = binding;
    super({ text, params: NO_PARAMS, integers, limits }, cancellation, reader, writer);
    this.settings = settings;
  }

  get sideEffects(): SideEffects {
    return (this.#sideEffects ??= new SideEffects(this.settings.sideEffects));
  }

  /** Pauses, if enough work has been done since the last time. */
  afterWork(amount: number): MaybePromise<void> {
    this.#work += amount;
    if (this.#work < WORK_BETWEEN_PAUSES) return undefined;
    this.#work = 0;
    return this.pause();
  }

  /** A traverser without a past. */
  start(item: Item, bulk = 1): Traverser {
    const blank = new Traverser(item, bulk, this.initialHistory, this.settings.sack?.initial, 0);
    return this.initialHistory ? blank.to(item) : blank;
  }
}
