import { invalidTraversal, stringArgument } from './arguments.js';
import { Child, mapChildren, type NewStep, type Step, type Steps } from './step.js';

const isInfix = ({ name, args }: Step): boolean => args.length === 0 && (name === 'and' || name === 'or');

/** `a.and().b.or().c` becomes `or(and(a, b), c)`. The start of a whole traversal stays outside. */
export function withoutInfixes(steps: Steps, isRoot: boolean, newStep: NewStep): Steps {
  if (!steps.some(isInfix)) return steps;
  const start = isRoot ? steps.findIndex((step, i) => i > 0 && step.name !== 'as') : 0;
  return [...steps.slice(0, start), ...joined(steps.slice(start), 'or', newStep)];
}

function joined(steps: Steps, name: 'and' | 'or', newStep: NewStep): Steps {
  const parts: Step[][] = [[]];
  for (const step of steps) {
    if (step.name === name && isInfix(step)) parts.push([]);
    else parts[parts.length - 1].push(step);
  }
  const operands = parts.map((part) => (name === 'or' ? joined(part, 'and', newStep) : part));
  if (operands.length === 1) return operands[0];
  return [
    newStep(
      name,
      operands.map((operand) => new Child(operand)),
      steps[0].offset,
    ),
  ];
}

/** A pattern of `where()` or `match()`: some steps, and the labels that stand before and after them. */
export interface Pattern {
  readonly start: string | undefined;
  readonly steps: Steps;
  readonly end: string | undefined;
}

export function patternOf(steps: Steps): Pattern {
  const labelOf = (step: Step | undefined): string | undefined => {
    if (step?.name !== 'as') return undefined;
    if (step.args.length > 1)
      throw invalidTraversal('The start and the end of a pattern have one label each');
    return stringArgument(step, step.args[0]);
  };
  const start = labelOf(steps[0]);
  const rest = start === undefined ? steps : steps.slice(1);
  const end = labelOf(rest.at(-1));
  return { start, steps: end === undefined ? rest : rest.slice(0, -1), end };
}

/** In `where()`, a label at either end of a traversal stands for the object that already has it. */
export function withBoundLabels(steps: Steps, newStep: NewStep): Steps {
  const [first, ...others] = steps;
  if (steps.length > 0 && (first.name === 'and' || first.name === 'or' || first.name === 'not')) {
    steps = [mapChildren(first, (inner) => withBoundLabels(inner, newStep)), ...others];
  }
  const { start, steps: between, end } = patternOf(steps);
  if (start === undefined && end === undefined) return steps;
  return [newStep('bound', [start ?? null, new Child(between), end ?? null], first.offset)];
}
