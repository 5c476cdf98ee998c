import { allocateList, allocateText } from '../../../engine/functions/allocation.js';
import { countCodePoints, sliceCodePoints } from '../../../engine/functions/code-points.js';
import { splitText } from '../../../engine/functions/text-search.js';
import { QueryError } from '../../../errors/query-error.js';
import { andThen, mapSequentially } from '../../../runtime/maybe-promise.js';
import { ByRing, combineColumns, operand } from '../execution/by.js';
import type { StepCompiler, TraversalCompiler } from '../execution/compiler.js';
import { readValues } from '../execution/elements.js';
import { type Evaluator, mapping, mappingItems, type StepOperator } from '../execution/stage.js';
import type { TraversalRun } from '../execution/traversal-run.js';
import { isElement, type Item, membersOf } from '../items/item.js';
import { describeItem, textOfItem } from '../items/text.js';
import { integerArgument, stringArgument } from '../tree/arguments.js';
import { either, NO_ARGUMENTS, orNull, Param, rest } from '../tree/signatures.js';
import type { Argument, Step } from '../tree/step.js';
import { Trait } from '../tree/traits.js';
import type { StepDescriptor, StepTable } from './descriptor.js';

type OnText = (text: string) => Item;

/** A step on a string, or with `Scope.local` on each string of a list. A null stays null. */
function onStrings(
  prepare: (step: Step, run: TraversalRun) => OnText,
  signatures = NO_ARGUMENTS,
): StepDescriptor {
  const compile: StepCompiler = (step, { run }) => {
    const change = prepare(step, run);
    const one = (item: Item): Item => {
      if (item === null || typeof item === 'string') return item === null ? null : change(item);
      const rule = step.isLocal
        ? `The ${step.name}(local) step can only take string or list of strings`
        : `The ${step.name}() step can only take string as argument`;
      throw new QueryError('TypeError', `${rule}, encountered ${describeItem(item)}`);
    };
    return mappingItems((item) => (step.isLocal ? membersOf(item)?.map(one) : undefined) ?? one(item));
  };
  return { signatures, takesScope: true, compile };
}

function stringOrNull(step: Step, given: Argument): string | null {
  return given === null ? null : stringArgument(step, given);
}

function replace(step: Step, run: TraversalRun): OnText {
  const [old, replacement] = step.args.map((given) => stringOrNull(step, given));
  if (!old || replacement === null) return (text) => text;
  return (text) => {
    const parts = splitText(text, old);
    allocateText(run, text.length + parts.length * replacement.length);
    return parts.join(replacement);
  };
}

/** A null splits at white space, and the empty string into characters. No part is empty. */
function split(step: Step, run: TraversalRun): OnText {
  const separator = stringOrNull(step, step.args[0]);
  return (text) => {
    if (separator === '') {
      allocateList(run, text.length);
      return Array.from(text);
    }
    return (separator === null ? text.split(/\s+/) : splitText(text, separator)).filter(
      (part) => part !== '',
    );
  };
}

/** A negative position counts from the end. */
function substring(step: Step): OnText {
  const [from, to = Infinity] = step.args.map((given) => integerArgument(step, given));
  return (text) => {
    const length = countCodePoints(text);
    const [start, end] = [from, to].map((at) => (at < 0 ? Math.max(0, length + at) : Math.min(at, length)));
    return sliceCodePoints(text, start, Math.max(0, end - start));
  };
}

export function joinText(run: TraversalRun, parts: readonly string[], separator = ''): string {
  allocateText(
    run,
    parts.reduce((length, part) => length + part.length + separator.length, 0),
  );
  return parts.join(separator);
}

function concat(step: Step, compiler: TraversalCompiler): StepOperator {
  const operands = step.args.map((given) => operand(step, compiler, given));
  const join = (items: readonly (Item | undefined)[]): Item => {
    const parts = items.filter((item) => item !== null && item !== undefined);
    const other = parts.find((part) => typeof part !== 'string');
    if (other === undefined) return parts.length > 0 ? joinText(compiler.run, parts as string[]) : null;
    throw new QueryError(
      'TypeError',
      `String concat() can only take string as argument, encountered ${describeItem(other)}`,
    );
  };
  return mapping((batch, frame) =>
    andThen(
      mapSequentially(operands, (evaluate) => evaluate(batch, frame)),
      (columns) => batch.map(({ item }, i) => join([item, ...columns.map((column) => column[i])])),
    ),
  );
}

/** `%{name}` is a property, or else what the name stands for; `%{_}` is what the next `by()` gives. */
function format(step: Step, compiler: TraversalCompiler): StepOperator {
  const { run } = compiler;
  const pieces = stringArgument(step, step.args[0]).split(/(?<!%)%\{([^{}]*)\}/);
  const ring = new ByRing(compiler, step);
  const named =
    (name: string): Evaluator =>
    async (batch) => {
      const elements = batch.filter(({ item }) => isElement(item));
      const values = elements.length > 0 ? await readValues(run, step.name, elements, name) : [];
      let next = 0;
      return batch.map(
        (traverser) =>
          (isElement(traverser.item) ? values[next++] : undefined) ?? run.sideEffects.lookUp(traverser, name),
      );
    };
  let used = 0;
  const fields = pieces
    .filter((_, i) => i % 2 === 1)
    .map((name) => (name === '_' ? ring.at(used++) : named(name)));
  const fill = (row: readonly Item[]): string =>
    joinText(
      run,
      pieces.map((piece, i) => (i % 2 === 0 ? piece : textOfItem(row[(i - 1) / 2]))),
    );
  return mapping((batch, frame) =>
    andThen(
      mapSequentially(fields, (evaluate) => evaluate(batch, frame)),
      (columns) => combineColumns(batch, columns, fill),
    ),
  );
}

const STRING_OR_NULL = orNull(Param.string);

export const STRING_STEPS = {
  length: onStrings(() => countCodePoints),
  toLower: onStrings(() => (text) => text.toLowerCase()),
  toUpper: onStrings(() => (text) => text.toUpperCase()),
  trim: onStrings(() => (text) => text.trim()),
  lTrim: onStrings(() => (text) => text.trimStart()),
  rTrim: onStrings(() => (text) => text.trimEnd()),
  replace: onStrings(replace, [[STRING_OR_NULL, STRING_OR_NULL]]),
  split: onStrings(split, [[STRING_OR_NULL]]),
  substring: onStrings(substring, [[Param.integer], [Param.integer, Param.integer]]),
  concat: { signatures: [[rest(either(STRING_OR_NULL, Param.traversal))]], compile: concat },
  format: {
    signatures: [[Param.string]],
    modulators: { by: Infinity },
    traits: Trait.readsNames,
    compile: format,
  },
} satisfies Partial<StepTable>;
