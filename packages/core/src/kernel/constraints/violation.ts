import { SchemaError } from '../../errors/errors.js';
import { lazyPattern } from '../../errors/lazy-pattern.js';
import type { ElementKind } from '../../storage/contract.js';

const plainName = lazyPattern(String.raw`^[\p{L}_][\p{L}\p{N}_]*$`, 'u');

/** Something that the validation mode `'warn'` has let through. */
export interface SchemaWarning {
  /** What is wrong, in a sentence. */
  readonly message: string;
  /** Whether it is about a vertex or an edge. */
  readonly kind: ElementKind;
  /** The id of the element. */
  readonly id: number;
  /** The label whose declared type the element breaks. */
  readonly label: string;
  /** The key of the property that is at fault, if one is. */
  readonly property?: string;
}

/** One way in which an element breaks a constraint or a declared type. */
export interface Violation extends SchemaWarning {
  /** The name of the constraint, if it is one that is broken. */
  readonly constraint?: string;
}

/** A label, key or name as a query would write it. */
export function spell(name: string): string {
  return plainName().test(name) ? name : `\`${name.replaceAll('`', '``')}\``;
}

/** @param fault - Follows the element's name: "lacks the property age". */
export function violationOf(facts: Omit<Violation, 'message'>, fault: string): Violation {
  const { kind, id, label, constraint } = facts;
  const rule = constraint === undefined ? 'type' : `constraint ${spell(constraint)} on`;
  return { message: `The ${rule} ${spell(label)} is violated: the ${kind} ${id} ${fault}`, ...facts };
}

export function violationError(message: string): SchemaError {
  return new SchemaError('CONSTRAINT_VIOLATION', message);
}
