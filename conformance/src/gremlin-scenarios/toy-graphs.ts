import { EdgewiseError, type Graph } from '@edgewise/core';
import { readFile } from 'node:fs/promises';
import { join } from 'node:path';

const FILES = new Map([
  ['modern', 'tinkerpop-modern-v3.json'],
  ['classic', 'tinkerpop-classic-v3.json'],
  ['sink', 'tinkerpop-sink-v3.json'],
  ['grateful', 'grateful-dead-v3.json'],
]);

/** A value of GraphSON 3, as far as the toy graphs use it. */
type Typed = string | { '@type': string; '@value': number };

interface VertexLine {
  id: Typed;
  label: string;
  properties?: Record<string, { value: Typed }[]>;
  outE?: Record<string, { id: Typed; inV: Typed; properties?: Record<string, Typed> }[]>;
}

function valueOf(typed: Typed): string | number | bigint {
  if (typeof typed === 'string') return typed;
  return typed['@type'].startsWith('g:Int') ? BigInt(typed['@value']) : typed['@value'];
}

function mapValues<T>(
  record: Record<string, T> | undefined,
  read: (value: T) => Typed,
): Record<string, unknown> {
  return Object.fromEntries(Object.entries(record ?? {}).map(([key, value]) => [key, valueOf(read(value))]));
}

/** Adds one of TinkerPop's toy graphs, in the order of its ids, to a graph that takes integers as `bigint`s. */
export async function loadToyGraph(graph: Graph, folder: string, name: string): Promise<void> {
  if (name === 'empty') return;
  const file = FILES.get(name);
  if (!file) throw new EdgewiseError('INVALID_ARGUMENT', `There is no toy graph named ${name}`);
  const text = await readFile(join(folder, 'graphson', file), 'utf8');
  const byId = (a: { id: Typed }, b: { id: Typed }): number => Number(valueOf(a.id)) - Number(valueOf(b.id));
  const vertices = text
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line) as VertexLine)
    .sort(byId);
  const edges = vertices.flatMap(({ id: outV, outE }) =>
    Object.entries(outE ?? {}).flatMap(([label, list]) => list.map((edge) => ({ ...edge, label, outV }))),
  );
  await graph.transaction(async (tx) => {
    const ids = new Map<unknown, number>();
    const idOf = (id: Typed): number => ids.get(valueOf(id)) ?? NaN;
    for (const { id, label, properties } of vertices) {
      ids.set(
        valueOf(id),
        (
          await tx.addVertex(
            label,
            mapValues(properties, ([{ value }]) => value),
          )
        ).id,
      );
    }
    for (const { outV, inV, label, properties } of edges.sort(byId)) {
      await tx.addEdge(
        idOf(outV),
        idOf(inV),
        label,
        mapValues(properties, (value) => value),
      );
    }
  });
}
