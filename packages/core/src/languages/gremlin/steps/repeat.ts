// A repeat() goes round by round: all traversers pass its body once before any passes it again. So results that
// need fewer rounds come first, equal traversers are merged between rounds, and a limit() or order() in the
// body works on one round.
import { MemoryReservation } from '../../../engine/execution/run.js';
import { LimitError } from '../../../errors/errors.js';
import { andThen, type MaybePromise } from '../../../runtime/maybe-promise.js';
import { BulkSet, mayBulk } from '../execution/bulking.js';
import type { TraversalCompiler } from '../execution/compiler.js';
import type { Frame } from '../execution/frame.js';
import {
  type Condition,
  emitAny,
  inParts,
  type Push,
  sizeOfBatch,
  type StepOperator,
} from '../execution/stage.js';
import type { TraversalRun } from '../execution/traversal-run.js';
import { BYTES_PER_TRAVERSER, type Traverser, type TraverserBatch } from '../execution/traverser.js';
import { childArgument, integerArgument, invalidTraversal, stringArgument } from '../tree/arguments.js';
import { loopPartOf } from '../tree/modulators.js';
import { Param } from '../tree/signatures.js';
import type { Modulator, Step } from '../tree/step.js';
import { arePure, isStateful, Trait } from '../tree/traits.js';
import type { StepTable } from './descriptor.js';
import { conditionOf } from './filters.js';

/** Where the order of rounds does not show, this many traversers go ahead of the rest of theirs. */
const ADVANCE_SIZE = 8192;

/** The more traversers start together, the more are merged. The first few go at once, in case they are enough. */
const GROWTH = 64;
const MAX_WAITING = 2 ** 19;

/** Tells which traversers pass. One answer stands for all. */
type LoopCondition = (batch: TraverserBatch, frame: Frame) => ReturnType<Condition> | boolean;

/** The `until()` or `times()`, and the `emit()`, that stand on one side of the body. */
interface Checkpoint {
  readonly until: LoopCondition | undefined;
  readonly emit: LoopCondition | undefined;
}

interface Loop {
  readonly run: TraversalRun;
  readonly name: string | undefined;
  readonly body: StepOperator;
  readonly before: Checkpoint;
  readonly after: Checkpoint;
  readonly maxRounds: number;
  readonly merges: boolean;
  readonly goesAhead: boolean;
}

function loopConditionOf(
  modulator: Modulator | undefined,
  compiler: TraversalCompiler,
): LoopCondition | undefined {
  if (!modulator) return undefined;
  if (modulator.args.length === 0) return () => true;
  if (modulator.name !== 'times') return conditionOf(modulator, compiler, modulator.args[0]);
  const times = integerArgument(modulator, modulator.args[0]);
  return (_, { loop }) => (loop?.count ?? 0) >= times;
}

function repeat(step: Step, compiler: TraversalCompiler): StepOperator {
  const { run } = compiler;
  const steps = childArgument(step, step.args.at(-1));
  if (steps.some(({ name }) => name === 'inject')) {
    throw invalidTraversal('The parent of inject()-step can not be repeat()-step');
  }
  const checkpoint = (isLeading: boolean): Checkpoint => {
    const here = step.modulators.filter((modulator) => (modulator.isLeading ?? false) === isLeading);
    return {
      until: loopConditionOf(
        here.find((modulator) => loopPartOf(modulator) === 'exit'),
        compiler,
      ),
      emit: loopConditionOf(
        here.find((modulator) => loopPartOf(modulator) === 'emit'),
        compiler,
      ),
    };
  };
  const isCounted = step.modulators.some(({ name }) => name === 'times');
  const needsAll = steps.some(isStateful);
  const merges = mayBulk(compiler);
  const loop: Loop = {
    run,
    name: step.args.length > 1 ? stringArgument(step, step.args[0]) : undefined,
    body: compiler.chain(steps),
    before: checkpoint(true),
    after: checkpoint(false),
    maxRounds: isCounted ? Infinity : run.limits.pathHops,
    merges,
    goesAhead: isCounted && step.modulators.length === 1 && !needsAll && !merges,
  };
  const growth = merges && arePure([step]) ? GROWTH : 0;
  return (emit, frame) => {
    const rounds = new Rounds(loop, emit, frame);
    const reservation = new MemoryReservation(run);
    let waiting: Traverser[] = [];
    let enough = needsAll ? Infinity : 0;
    const startWaiting = (): MaybePromise<boolean> => {
      const batch = waiting;
      waiting = [];
      enough = growth * batch.length;
      reservation.release();
      return batch.length === 0 || rounds.start(batch);
    };
    return {
      push(batch) {
        reservation.add(sizeOfBatch(batch));
        for (const traverser of batch) waiting.push(traverser);
        return waiting.length < Math.min(enough, needsAll ? Infinity : MAX_WAITING) || startWaiting();
      },
      end: startWaiting,
    };
  };
}

/** One pass of a `repeat()`. */
class Rounds {
  readonly #loop: Loop;
  readonly #emit: Push;
  readonly #frame: Frame;
  #isWanted = true;

  constructor(loop: Loop, emit: Push, frame: Frame) {
    this.#loop = loop;
    this.#emit = (batch) => this.#isWanted && andThen(emit(batch), (more) => (this.#isWanted = more));
    this.#frame = frame;
  }

  start(batch: TraverserBatch): MaybePromise<boolean> {
    const frame = this.#frame.inLoop(this.#loop.name, 0);
    return andThen(this.#check(this.#loop.before, batch, frame), (entering) => this.#from(0, entering));
  }

  /** Runs all rounds from one on, for traversers that have passed the checkpoint before the body. */
  async #from(first: number, traversers: readonly Traverser[]): Promise<boolean> {
    const { run, name, body, before, after, maxRounds, merges, goesAhead } = this.#loop;
    const next = new BulkSet(run, merges);
    const reservation = new MemoryReservation(run);
    for (let count = first; traversers.length > 0 && this.#isWanted; count++) {
      const later = this.#frame.inLoop(name, count + 1);
      const keep = (staying: readonly Traverser[]): MaybePromise<boolean> => {
        const { size } = next;
        for (const traverser of staying) next.add(traverser);
        if (goesAhead && next.size >= ADVANCE_SIZE) return this.#from(count + 1, next.take());
        reservation.add(goesAhead ? 0 : BYTES_PER_TRAVERSER * (next.size - size));
        return this.#isWanted;
      };
      const { push, end } = body(
        (batch) => {
          if (count >= maxRounds) throw tooManyRounds(maxRounds);
          const staying = andThen(this.#check(after, batch, later), (rest) =>
            this.#check(before, rest, later),
          );
          return andThen(staying, keep);
        },
        this.#frame.inLoop(name, count),
      );

      await inParts(run, traversers, push);
      if (end) await end();
      traversers = next.take();
      reservation.release();
      reservation.add(BYTES_PER_TRAVERSER * traversers.length);
      const pause = run.afterWork(16);
      if (pause) await pause;
    }
    reservation.release();
    return this.#isWanted;
  }

  /** Emits the traversers that leave the loop here and those that are to be shown, and gives those that stay. */
  #check(
    { until, emit }: Checkpoint,
    batch: readonly Traverser[],
    frame: Frame,
  ): MaybePromise<readonly Traverser[]> {
    if (batch.length === 0 || (!until && !emit)) return batch;
    return andThen(until?.(batch, frame) ?? false, (leaves) => {
      const staying = leaves === false ? batch : batch.filter((_, i) => leaves !== true && !leaves[i]);
      return andThen(staying.length > 0 && emit ? emit(staying, frame) : false, (shows) => {
        let position = 0;
        const isShown = (): boolean => (typeof shows === 'boolean' ? shows : shows[position++]);
        const isAll = leaves === true || shows === true;
        const results = isAll ? batch : batch.filter((_, i) => (leaves !== false && leaves[i]) || isShown());
        return andThen(emitAny(this.#emit, results), () => staying);
      });
    });
  }
}

function tooManyRounds(limit: number): LimitError {
  const message = `A repeat() without times() goes on past the ${limit} rounds that limits.pathHops allows`;
  return new LimitError('TOO_DEEP', message);
}

export const REPEAT_STEPS = {
  repeat: {
    signatures: [[Param.traversal], [Param.string, Param.traversal]],
    modulators: { emit: 1, until: 1, times: 1 },
    traits: Trait.branches | Trait.unbatchable,
    compile: repeat,
  },
} satisfies Partial<StepTable>;
