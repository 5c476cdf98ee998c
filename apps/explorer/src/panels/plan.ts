import { duration, grouped } from '../../../cli/src/amounts.js';
import type { PlanLine } from '../../../cli/src/explore/protocol.js';
import { element, fill, part } from '../dom.js';

const FIGURES: readonly (readonly [
  heading: string,
  field: 'estimatedRows' | 'rows' | 'time',
  text: (value: number) => string,
])[] = [
  ['Estimated rows', 'estimatedRows', (rows) => grouped(Math.round(rows))],
  ['Rows', 'rows', grouped],
  ['Time', 'time', duration],
];

export function showPlan(lines: readonly PlanLine[]): void {
  if (lines.length === 0)
    return fill(part('plan'), element('p', 'empty', 'There is no plan for this query.'));
  const figures = FIGURES.filter(([, field]) => lines.some((line) => line[field] !== undefined));
  const rows = lines.map((line) => {
    const operator = element('td', line.depth > 0 ? 'operator fed' : 'operator', line.operator);
    operator.style.setProperty('--depth', String(line.depth));
    const index = line.index === undefined ? undefined : element('span', 'badge', `index ${line.index}`);
    const cells = figures.map(([, field, text]) => {
      const value = line[field];
      return element(
        'td',
        'numeric',
        element('span', 'value integer', value === undefined ? '' : text(value)),
      );
    });
    return element(
      'tr',
      '',
      operator,
      element('td', 'filler', element('span', 'value other', line.details), index),
      ...cells,
    );
  });
  const headings = [
    element('th', '', 'Operator'),
    element('th', '', 'Details'),
    ...figures.map(([heading]) => element('th', 'numeric', heading)),
  ];
  const isProfile = figures.some(([, field]) => field === 'rows');
  fill(
    part('plan'),
    element('table', '', element('thead', '', element('tr', '', ...headings)), element('tbody', '', ...rows)),
    element(
      'p',
      'aside',
      `Rows flow upwards.${isProfile ? '' : ' PROFILE, or profile() in Gremlin, counts and times them.'}`,
    ),
  );
}
