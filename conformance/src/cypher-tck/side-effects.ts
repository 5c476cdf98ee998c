import type { Graph } from '@edgewise/core';
import { formatValue } from './format-value.js';

const METRICS = ['nodes', 'relationships', 'properties', 'labels'] as const;

/** What the TCK counts in a graph: elements, triples of element, key and value, and distinct labels. */
export type Observation = Record<(typeof METRICS)[number], Set<string>>;

/** Reads the graph with direct calls, so that a fault of the query engine cannot hide itself. */
export async function observe(graph: Graph): Promise<Observation> {
  const seen: Observation = {
    nodes: new Set(),
    relationships: new Set(),
    properties: new Set(),
    labels: new Set(),
  };
  const addProperties = (owner: string, properties: object): void => {
    for (const entry of Object.entries(properties)) seen.properties.add(`${owner} ${formatValue(entry)}`);
  };
  for await (const { id, labels, properties } of graph.vertices()) {
    seen.nodes.add(String(id));
    for (const label of labels) seen.labels.add(label);
    addProperties(`node ${id}`, properties);
  }
  for await (const { id, properties } of graph.edges()) {
    seen.relationships.add(String(id));
    addProperties(`relationship ${id}`, properties);
  }
  return seen;
}

/** The differences that are not zero, under the TCK's names, such as `+nodes`. */
export function sideEffects(before: Observation, after: Observation): Map<string, number> {
  const onlyIn = (one: Set<string>, other: Set<string>): number =>
    [...one].filter((item) => !other.has(item)).length;
  const counts = METRICS.flatMap((metric): [string, number][] => [
    [`+${metric}`, onlyIn(after[metric], before[metric])],
    [`-${metric}`, onlyIn(before[metric], after[metric])],
  ]);
  return new Map(counts.filter(([, count]) => count > 0));
}
