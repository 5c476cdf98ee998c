import type { ElementKind } from '../../storage/contract.js';
import { patchRecord, propertyOf, type PropertyRecord } from '../../values/property-record.js';
import type { Value } from '../../values/value.js';
import type { Catalog } from '../catalog/catalog.js';
import type { ElementStates } from '../changes.js';
import { rulesOf } from './label-rules.js';
import { withFloats } from './property-type.js';

/**
 * Properties as the declared types of their labels want them stored: with floats where floats are declared,
 * and if the labels are new to the elements, with defaults. A record that needs nothing is passed on itself.
 */
export function completed(
  catalog: Catalog,
  kind: ElementKind,
  { labels, properties }: ElementStates,
  labelsAreNew: boolean,
): readonly PropertyRecord[] {
  if (catalog.data.types.length === 0) return properties;
  return properties.map((record, i) => {
    let changes: Map<string, Value> | undefined;
    for (const label of labels[i]) {
      for (const rule of rulesOf(catalog, kind, label).completing) {
        const given = changes?.get(rule.key) ?? propertyOf(record, rule.key);
        const value = withFloats(given ?? (labelsAreNew ? rule.default : null), rule.type ?? []);
        if (!Object.is(value, given)) (changes ??= new Map()).set(rule.key, value);
      }
    }
    return changes ? patchRecord(record, changes) : record;
  });
}
