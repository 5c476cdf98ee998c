import { QueryError } from '../../../errors/query-error.js';
import { andThen } from '../../../runtime/maybe-promise.js';
import type { EdgeRef } from '../../../values/references.js';
import { Operator as Operators } from '../builder/tokens.js';
import { mapOf, onlyBy } from '../execution/by.js';
import type { TraversalCompiler } from '../execution/compiler.js';
import { readEnds } from '../execution/elements.js';
import { collectingBarrier, emitAny, mapping, passing, type StepOperator } from '../execution/stage.js';
import { BYTES_PER_TRAVERSER } from '../execution/traverser.js';
import { EdgeSet, isList, type Item, ItemSet } from '../items/item.js';
import { operatorOf } from '../items/operators.js';
import { sizeOfItem } from '../items/stored.js';
import { BAGS } from '../items/types.js';
import { invalidTraversal, stringArgument, tokenArgument } from '../tree/arguments.js';
import { orNull, Param, rest, token } from '../tree/signatures.js';
import type { Step } from '../tree/step.js';
import { Trait } from '../tree/traits.js';
import type { StepTable } from './descriptor.js';
import { addingAll, wrongSideEffect } from './groups.js';
import { reducingBarrier, repeatedly } from './reductions.js';

function aggregate(step: Step, compiler: TraversalCompiler): StepOperator {
  const { run } = compiler;
  const { values } = run.sideEffects;
  const name = stringArgument(step, step.args[0]);
  const operator = run.settings.sideEffects?.get(name)?.operator;
  const itemsOf = onlyBy(compiler, step);
  const bag: Item[] = [];
  BAGS.add(bag);
  run.sideEffects.declare(name, bag);

  function addAll(items: Item[]): void {
    const current = values.get(name) ?? null;
    if (operator === Operators.assign) values.set(name, items);
    else if (operator && operator !== Operators.addAll) {
      values.set(
        name,
        items.reduce((total, item) => operatorOf(operator)(total, item, run), current),
      );
    } else if (current instanceof ItemSet) items.forEach((item) => current.add(item));
    else if (isList(current)) items.forEach((item) => (current as Item[]).push(item));
    else throw wrongSideEffect(step, name, current);
  }

  return collectingBarrier(run, (all, frame) =>
    andThen(itemsOf(all, frame), (found) => {
      const items: Item[] = [];
      found.forEach((item, i) => {
        if (item === undefined) return;
        run.reserve(all[i].bulk * (8 + sizeOfItem(item)));
        repeatedly(run, all[i].bulk, () => items.push(item));
      });
      addAll(items);
      return all;
    }),
  );
}

function subgraph(step: Step, { run }: TraversalCompiler): StepOperator {
  const name = stringArgument(step, step.args[0]);
  run.sideEffects.declare(name, new EdgeSet());
  const graph = run.sideEffects.values.get(name);
  if (!(graph instanceof EdgeSet)) throw wrongSideEffect(step, name, graph);
  return addingAll(run, async (batch) => {
    const before = graph.edges.size;
    (await readEnds(run, step.name, batch)).forEach((ends, i) => {
      if (!ends) return;
      graph.edges.add((batch[i].item as EdgeRef).id);
      graph.vertices.add(ends.source).add(ends.target);
    });
    run.reserve(BYTES_PER_TRAVERSER * (graph.edges.size - before));
  });
}

function cap(step: Step, { run }: TraversalCompiler): StepOperator {
  const names = step.args.map((name) => stringArgument(step, name));
  const read = (): Item => {
    const values = names.map((name) => {
      const value = run.sideEffects.values.get(name);
      if (value === undefined)
        throw invalidTraversal(`There is no side effect named ${JSON.stringify(name)}`);
      return value;
    });
    return names.length === 1 ? values[0] : mapOf(names, values);
  };
  return reducingBarrier(run, () => ({
    add: () => undefined,
    result: () => andThen(run.sideEffects.flush(), read),
  }));
}

function sack(step: Step, compiler: TraversalCompiler): StepOperator {
  if (step.args.length === 0) return mapping((batch) => batch.map((traverser) => traverser.sack ?? null));
  const combine = operatorOf(tokenArgument(step, 'Operator', step.args[0]));
  const itemsOf = onlyBy(compiler, step);
  return (emit, frame) => ({
    push: (batch) =>
      andThen(itemsOf(batch, frame), (items) => {
        const changed = items.flatMap((item, i) =>
          item === undefined ? [] : [batch[i].withSack(combine(batch[i].sack ?? null, item, compiler.run))],
        );
        return emitAny(emit, changed);
      }),
  });
}

function fail(step: Step): StepOperator {
  const message = stringArgument(step, step.args.at(0) ?? 'A traverser has reached fail()');
  return passing(() => {
    throw new QueryError('SemanticError', message);
  });
}

export const EFFECT_STEPS = {
  aggregate: {
    signatures: [[Param.string]],
    modulators: { by: 1 },
    traits: Trait.stateful | Trait.effects,
    compile: aggregate,
  },
  subgraph: { signatures: [[Param.string]], traits: Trait.stateful | Trait.effects, compile: subgraph },
  cap: {
    signatures: [[Param.string, rest(Param.string)]],
    traits: Trait.stateful | Trait.readsNames,
    compile: cap,
  },
  sack: { signatures: [[], [token('Operator')]], modulators: { by: 1 }, compile: sack },
  fail: { signatures: [[], [orNull(Param.string)]], traits: Trait.effects, compile: fail },
} satisfies Partial<StepTable>;
