import type { QueryResult } from '@edgewise/core';
import { counted } from './amounts.js';

type Stats = QueryResult['stats'];

const WORDS: readonly (readonly [stat: keyof Stats, singular: string, plural: string, verb: string])[] = [
  ['verticesCreated', 'vertex', 'vertices', 'created'],
  ['verticesRemoved', 'vertex', 'vertices', 'removed'],
  ['edgesCreated', 'edge', 'edges', 'created'],
  ['edgesRemoved', 'edge', 'edges', 'removed'],
  ['propertiesSet', 'property', 'properties', 'set'],
  ['propertiesRemoved', 'property', 'properties', 'removed'],
  ['labelsAdded', 'label', 'labels', 'added'],
  ['labelsRemoved', 'label', 'labels', 'removed'],
];

/** Such as `2 vertices created, 1 property set`. Empty if no element changed. */
export function writeSummary(results: readonly QueryResult[]): string {
  return WORDS.flatMap(([stat, singular, plural, verb]) => {
    const total = results.reduce((sum, { stats }) => sum + stats[stat], 0);
    return total > 0 ? [`${counted(total, singular, plural)} ${verb}`] : [];
  }).join(', ');
}
