import type { ElementKind } from '../../storage/contract.js';
import { batchesOf, partsOf } from '../../storage/cursors.js';
import { RECORDS_AT_ONCE } from '../../storage/record-sizes.js';
import { enforce, inspect } from '../constraints/inspect.js';
import { rulesOf } from '../constraints/label-rules.js';
import { mentionsFloat, withFloats } from '../constraints/property-type.js';
import type { GraphWriter } from '../writer.js';
import type { Catalog } from './catalog.js';

/** Holds the elements of each label to the writer's catalog, if that asks anything of them that `old` did not. */
export async function checkStoredData(writer: GraphWriter, old: Catalog): Promise<void> {
  for (const kind of ['vertex', 'edge'] as const) {
    const labels = [...(await writer.counts.all(kind)).keys()].filter((label) => {
      const known = demandsOn(old, kind, label);
      return demandsOn(writer.catalog, kind, label).some((demand) => !known.includes(demand));
    });
    for (const label of labels) {
      await fillRequired(writer, kind, label);
      await convertToFloats(writer, kind, label);
    }
    for await (const ids of partsOf(writer.scanAny(kind, labels), RECORDS_AT_ONCE)) {
      enforce(writer, await inspect(writer, kind, ids, await writer.states(kind, ids)));
      await writer.cancellation.pause();
    }
  }
}

/** All that a catalog asks of the elements of a label, uniqueness apart, as texts that can be compared. */
function demandsOn(catalog: Catalog, kind: ElementKind, label: string): string[] {
  const { types, ofConstraints, ofTypes, closedBy } = rulesOf(catalog, kind, label);
  const demands: unknown[] = [...ofConstraints];
  if (catalog.validation !== 'none') {
    const onlyWarns = catalog.validation === 'warn';
    const expand = (ends: readonly string[]): unknown => ends.map((end) => catalog.family('vertex', end));
    for (const { key, required, type } of ofTypes) demands.push([onlyWarns, key, required, type]);
    for (const { document, from, to } of types) demands.push([onlyWarns, document, expand(from), expand(to)]);
    // Which properties are allowed depends on the types of an element's other labels too.
    if (closedBy) demands.push([onlyWarns, catalog.data.types]);
  }
  if (catalog.validation === 'closed' && types.length === 0) demands.push('undeclared');
  return demands.map((demand) => JSON.stringify(demand));
}

/** Gives stored elements the defaults of the required properties that they lack. */
async function fillRequired(writer: GraphWriter, kind: ElementKind, label: string): Promise<void> {
  if (writer.catalog.validation === 'none') return;
  const { ofTypes } = rulesOf(writer.catalog, kind, label);
  for (const key of new Set(ofTypes.filter(({ required }) => required).map((rule) => rule.key))) {
    const value = ofTypes.find((rule) => rule.key === key && rule.default !== null)?.default;
    if (value === undefined) continue;
    const change = new Map([[key, value]]);
    for await (const ids of batchesOf(writer.scanAny(kind, [label]))) {
      const stored = await writer.view.property(kind, ids, key);
      const lacking = ids.filter((_, i) => stored[i] === null);
      await writer.updateProperties(kind, lacking, new Array<typeof change>(lacking.length).fill(change));
    }
  }
}

/** Makes floats of the stored integers where floats are declared, as the next write to their elements would. */
async function convertToFloats(writer: GraphWriter, kind: ElementKind, label: string): Promise<void> {
  for (const { key, type } of rulesOf(writer.catalog, kind, label).ofTypes) {
    if (!type || !mentionsFloat(type)) continue;
    for await (const ids of batchesOf(writer.scanAny(kind, [label]))) {
      const stored = await writer.view.property(kind, ids, key);
      const converted = stored.map((value) => withFloats(value, type));
      const differs = (_: unknown, i: number): boolean => !Object.is(converted[i], stored[i]);
      const changes = converted.filter(differs).map((value) => new Map([[key, value]]));
      await writer.updateProperties(kind, ids.filter(differs), changes);
    }
  }
}
