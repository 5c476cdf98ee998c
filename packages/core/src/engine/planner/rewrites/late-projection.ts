// Before: project p.name and p.age, sort by age, limit 10
// After:  project p.age, sort by age, limit 10, project p.name
// Only reads of stored properties move, as they can neither fail nor have an effect.
import type { Expression } from '../../ir/expression.js';
import type { Binding } from '../../ir/step.js';
import { intrinsicOf } from '../expressions.js';
import type { Plan } from '../operation.js';
import { mentionsAny, positionAfter } from './stretch.js';

export function lateProjection(plan: Plan): Plan {
  const result = [...plan];
  for (let position = 0; position < result.length; position++) {
    const project = result[position];
    if (project.kind !== 'project' || result.at(position + 1)?.kind !== 'sort') continue;
    const end = positionAfter(result, position + 1, (kind) => kind === 'project');
    const slice = result.at(end);
    if (slice?.kind !== 'slice' || !slice.limit) continue;
    const between = result.slice(position + 1, end);
    const canWait = ({ variable, value }: Binding): boolean =>
      variable.kind === 'value' && isStoredRead(value) && !mentionsAny(between, [variable]);
    const late = project.items.filter(canWait);
    if (late.length === 0) continue;
    const early = project.items.filter((item) => !late.includes(item));
    result.splice(end + 1, 0, { kind: 'project', items: late, rows: slice.rows });
    result.splice(position, 1, ...(early.length > 0 ? [{ ...project, items: early }] : []));
  }
  return result;
}

function isStoredRead(expression: Expression): boolean {
  if (expression.kind === 'call') {
    const isHarmless = (argument: Expression): boolean =>
      argument.kind === 'literal' || isStoredRead(argument);
    return intrinsicOf(expression) === 'firstNonNull' && expression.args.every(isHarmless);
  }
  if (expression.kind !== 'property') return false;
  return expression.subject.kind === 'variable' && expression.subject.variable.kind !== 'value';
}
