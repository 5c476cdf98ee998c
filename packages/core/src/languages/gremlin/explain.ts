import { planNode } from '../../engine/explain/plan-tree.js';
import type { PlanNode } from '../../engine/result.js';
import type { StepProfile } from './execution/step-profile.js';
import { textOfItem } from './items/text.js';
import { type Argument, Child, childrenOf, PredicateNode, type Step, type Steps } from './tree/step.js';

const MAX_DETAILS = 200;

/** Describes some steps for `explain()` and `profile()`: the last one, with those before it under it. */
export function describeSteps(steps: Steps, stepProfile: StepProfile | undefined): PlanNode {
  return planNode({ operator: 'Result', details: '', children: chainOf(steps, stepProfile) });
}

function chainOf(steps: Steps, stepProfile: StepProfile | undefined): PlanNode[] {
  return steps.reduce<PlanNode[]>((input, step) => {
    const measure = stepProfile?.of(step);
    const details = detailsOf(step);
    const node = planNode({
      operator: step.name,
      details: details.length > MAX_DETAILS ? `${details.slice(0, MAX_DETAILS).toWellFormed()}…` : details,
      ...(step.source?.kind === 'index' && { index: step.source.index.name }),
      ...(measure && { rows: measure.rows, time: Math.round(measure.time * 1000) / 1000 }),
      children: [...input, ...childrenOf(step).flatMap((child) => chainOf(child.steps, stepProfile))],
    });
    return [node];
  }, []);
}

function detailsOf({ args, isLocal, modulators, source, top }: Step): string {
  if (source?.kind === 'labels') return `with the label ${source.labels.map(show).join(' or ')}`;
  if (source)
    return `by the index ${source.index.name} on ${source.index.label}(${source.index.keys.join(', ')})`;
  const own = [...(isLocal ? ['local'] : []), ...args.filter((given) => !(given instanceof Child)).map(show)];
  if (top !== undefined) own.push(`top ${top}`);
  const others = modulators.map((modulator) => `${modulator.name}(${modulator.args.map(show).join(', ')})`);
  return [own.join(', '), ...others].filter(Boolean).join(' ');
}

function show(argument: Argument): string {
  if (argument instanceof Child) return '…';
  if (!(argument instanceof PredicateNode))
    return typeof argument === 'string' ? JSON.stringify(argument) : textOfItem(argument);
  return `${argument.operator}(${(argument.parts.length > 0 ? argument.parts : [argument.operand]).map(show).join(', ')})`;
}
