// The rules that tie edges to vertices: the allowed ends of an edge type, and that documents have no edges.
import type { Catalog } from '../catalog/catalog.js';
import type { TypeData } from '../catalog/schema-data.js';
import { allFound, type GraphReader } from '../reader.js';
import { rulesOf } from './label-rules.js';
import { type Violation, violationOf, spell } from './violation.js';

const SIDES = [
  { end: 'source', allowed: 'from', verb: 'leaves' },
  { end: 'target', allowed: 'to', verb: 'points to' },
] as const;

/** The types whose ends are checked. */
export function typesWithEnds(catalog: Catalog): TypeData[] {
  if (catalog.validation === 'none') return [];
  return catalog.data.types.filter(({ from, to }) => from.length + to.length > 0);
}

function hasDocuments(catalog: Catalog): boolean {
  return catalog.validation !== 'none' && catalog.data.types.some(({ document }) => document);
}

function documentLabel(catalog: Catalog, labels: readonly string[]): string | undefined {
  return labels.find((label) => catalog.type('vertex', label)?.document);
}

/** Adds to `found` what is wrong with the ends of some edges, which must be there. */
export async function findEndViolations(
  reader: GraphReader,
  ids: readonly number[],
  found: Violation[],
): Promise<void> {
  const { catalog, view } = reader;
  if (typesWithEnds(catalog).length === 0 && !hasDocuments(catalog)) return;
  const edges = allFound('edge', ids, await view.edgeEnds(ids));
  for (const { end, allowed, verb } of SIDES) {
    const labelLists = await view.vertexLabels(edges.map((edge) => edge[end]));
    edges.forEach((edge, i) => {
      const labels = labelLists[i] ?? [];
      const report = (label: string, why: string): void => {
        const fault = `(${spell(edge.label)}) ${verb} the vertex ${edge[end]} (${listLabels(labels, ', ')}), ${why}`;
        found.push(violationOf({ kind: 'edge', id: ids[i], label }, fault));
      };
      const document = documentLabel(catalog, labels);
      if (document !== undefined) report(document, 'and a document may have no edges');
      for (const type of rulesOf(catalog, 'edge', edge.label).types) {
        if (isAllowed(catalog, labels, type[allowed])) continue;
        report(type.label, `and its ${end} must have the label ${listLabels(type[allowed], ' or ')}`);
      }
    });
  }
}

/** Adds to `found` those of some vertices that are documents and have edges. */
export async function findLinkedDocuments(
  reader: GraphReader,
  ids: readonly number[],
  labelLists: readonly (readonly string[])[],
  found: Violation[],
): Promise<void> {
  if (!hasDocuments(reader.catalog)) return;
  const documents = ids.flatMap((id, i) => {
    const label = documentLabel(reader.catalog, labelLists[i]);
    return label === undefined ? [] : { kind: 'vertex' as const, id, label };
  });
  const degrees = await reader.degrees(
    documents.map(({ id }) => id),
    'both',
  );
  documents.forEach((document, i) => {
    if (degrees[i] > 0) found.push(violationOf(document, 'has an edge, and a document may have no edges'));
  });
}

function isAllowed(catalog: Catalog, labels: readonly string[], allowed: readonly string[]): boolean {
  if (allowed.length === 0) return true;
  return allowed.some((label) => catalog.family('vertex', label).some((member) => labels.includes(member)));
}

function listLabels(labels: readonly string[], separator: string): string {
  return labels.length === 0 ? 'no label' : labels.map(spell).join(separator);
}
