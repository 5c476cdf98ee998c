import type { ElementKind } from '../../storage/contract.js';
import type { GraphReader } from '../reader.js';
import { rulesOf } from './label-rules.js';
import type { PropertyType } from './property-type.js';

/**
 * The type that a property of a label must have, by a constraint or a declared type, inherited ones included.
 * `undefined` if it may be anything.
 * @experimental
 */
export function declaredType(
  { catalog }: GraphReader,
  kind: ElementKind,
  label: string,
  key: string,
): PropertyType | undefined {
  const { ofConstraints, ofTypes } = rulesOf(catalog, kind, label);
  return [...ofConstraints, ...ofTypes].find(
    (rule) => rule.key === key && rule.type?.[0] && rule.type[0].name !== 'any',
  )?.type;
}
