import type { ElementKind } from '../../storage/contract.js';
import { describeValue } from '../../values/describe.js';
import { propertyOf, type PropertyRecord } from '../../values/property-record.js';
import type { Catalog } from '../catalog/catalog.js';
import { type PropertyRule, rulesOf } from './label-rules.js';
import { fits, formatPropertyType } from './property-type.js';
import { type Violation, violationOf, spell } from './violation.js';

/** An element with all that can be judged without reading more. */
export interface Subject {
  readonly kind: ElementKind;
  readonly id: number;
  readonly labels: readonly string[];
  readonly record: PropertyRecord;
}

/** Adds to `found` what is wrong with an element's labels and properties, uniqueness apart. */
export function findPropertyViolations(catalog: Catalog, subject: Subject, found: Violation[]): void {
  const { kind, id, labels } = subject;
  for (const label of labels) {
    const rules = rulesOf(catalog, kind, label);
    for (const rule of rules.ofConstraints) judge(rule, subject, found);
    if (catalog.validation === 'none') continue;
    for (const rule of rules.ofTypes) judge(rule, subject, found);
    if (rules.closedBy) findUndeclared(catalog, rules.closedBy.label, subject, found);
    if (catalog.validation === 'closed' && rules.types.length === 0) {
      const message = `The schema is closed, and the ${kind} ${id} has the label ${spell(label)}, for which no type is declared`;
      found.push({ message, kind, id, label });
    }
  }
}

function judge(rule: PropertyRule, { kind, id, record }: Subject, found: Violation[]): void {
  const { label, constraint, key, type } = rule;
  const value = propertyOf(record, key);
  if (value === null ? !rule.required : !type || fits(value, type, constraint === undefined)) return;
  const fault =
    value === null
      ? `lacks the required property ${spell(key)}`
      : `has ${describeValue(value)} as its ${spell(key)}, which must be of the type ${formatPropertyType(type ?? [])}`;
  found.push(
    violationOf({ kind, id, label, property: key, ...(constraint !== undefined && { constraint }) }, fault),
  );
}

/** A property may be declared by the type of any of the element's labels. */
function findUndeclared(catalog: Catalog, label: string, subject: Subject, found: Violation[]): void {
  const { kind, id, labels, record } = subject;
  record.keys.forEach((key, i) => {
    if (labels.some((other) => rulesOf(catalog, kind, other).ofTypes.some((rule) => rule.key === key)))
      return;
    const fault = `has ${describeValue(record.values[i])} as its ${spell(key)}, which is not a declared property`;
    found.push(violationOf({ kind, id, label, property: key }, fault));
  });
}
