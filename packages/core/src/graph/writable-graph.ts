import { invalidArgument, MutationError } from '../errors/errors.js';
import { findEdgesAt, findElements } from '../kernel/find.js';
import { loadEdges, loadVertices } from '../kernel/load-elements.js';
import { allFound } from '../kernel/reader.js';
import type { GraphWriter, NewEdges } from '../kernel/writer.js';
import type { ElementKind } from '../storage/contract.js';
import { showValue } from '../values/describe.js';
import type { Edge, Vertex } from '../values/elements.js';
import { equals } from '../values/equality.js';
import { mapToRecord } from '../values/property-record.js';
import type { ValueMap } from '../values/value.js';
import { idArgument, labelArgument, labelsArgument, propertiesArgument, whereArgument } from './arguments.js';
import { CONTEXT } from './context.js';
import { WritableSchema } from './graph-schema.js';
import { ReadableGraph } from './readable-graph.js';

/**
 * Properties as a program writes them: a plain object of values. A `Date` is accepted, a null removes its key,
 * and a key that is `undefined` is passed over.
 */
export type PropertiesInput = object;

/** What a {@link Graph} and a {@link Transaction} both can do: read and write. Each call is atomic. */
export abstract class WritableGraph extends ReadableGraph {
  /** The indexes, constraints and declared types, and the calls that change them. */
  override get schema(): WritableSchema {
    return new WritableSchema(this[CONTEXT]);
  }

  /**
   * Adds a vertex with one label, several or none.
   *
   * @example
   * ```ts
   * const ada = await db.addVertex('Person', { name: 'Ada', born: 1815 });
   * ```
   */
  async addVertex(labels: string | readonly string[], properties?: PropertiesInput): Promise<Vertex> {
    const list = labelsArgument(labels, 'addVertex');
    const record = mapToRecord(this.#properties(properties, 'addVertex'));
    return await this.#writeVertex(async (writer) => (await writer.addVertices([list], [record]))[0]);
  }

  /**
   * Adds an edge. It may be a self-loop, or parallel to another.
   * @throws StorageError `VERTEX_NOT_FOUND`
   */
  async addEdge(
    sourceId: number,
    targetId: number,
    label: string,
    properties?: PropertiesInput,
  ): Promise<Edge> {
    const edge = edgeArguments(sourceId, targetId, label, 'addEdge');
    const record = mapToRecord(this.#properties(properties, 'addEdge'));
    return await this.#writeEdge(async (writer) => (await writer.addEdges(edge, [record]))[0]);
  }

  /**
   * Merges properties into those of a vertex. A null removes its key.
   * @throws StorageError `VERTEX_NOT_FOUND`
   */
  async updateVertex(id: number, properties: PropertiesInput): Promise<Vertex> {
    return await this.#writeVertex(this.#update('vertex', id, properties, 'updateVertex'));
  }

  /**
   * Merges properties into those of an edge. A null removes its key.
   * @throws StorageError `EDGE_NOT_FOUND`
   */
  async updateEdge(id: number, properties: PropertiesInput): Promise<Edge> {
    return await this.#writeEdge(this.#update('edge', id, properties, 'updateEdge'));
  }

  /**
   * Puts labels on a vertex, after those that it has.
   * @throws StorageError `VERTEX_NOT_FOUND`
   */
  async addLabels(id: number, labels: string | readonly string[]): Promise<Vertex> {
    return await this.#relabel(idArgument(id, 'addLabels'), labelsArgument(labels, 'addLabels'), false);
  }

  /**
   * Takes labels off a vertex, if it has them.
   * @throws StorageError `VERTEX_NOT_FOUND`
   */
  async removeLabels(id: number, labels: string | readonly string[]): Promise<Vertex> {
    return await this.#relabel(idArgument(id, 'removeLabels'), labelsArgument(labels, 'removeLabels'), true);
  }

  /**
   * Removes a vertex with its edges.
   * @throws StorageError `VERTEX_NOT_FOUND`
   */
  async removeVertex(id: number): Promise<void> {
    const ids = [idArgument(id, 'removeVertex')];
    await this[CONTEXT].scope.write(async (writer) => {
      allFound('vertex', ids, await writer.view.vertexLabels(ids));
      await writer.removeVertices(ids);
    });
  }

  /**
   * Removes an edge.
   * @throws StorageError `EDGE_NOT_FOUND`
   */
  async removeEdge(id: number): Promise<void> {
    const ids = [idArgument(id, 'removeEdge')];
    await this[CONTEXT].scope.write(async (writer) => {
      allFound('edge', ids, await writer.view.edgeEnds(ids));
      await writer.removeEdges(ids);
    });
  }

  /**
   * Merges properties into the vertex that has a label and the properties of `key`, or adds such a vertex.
   * @throws MutationError `AMBIGUOUS_MATCH` if there are several.
   *
   * @example
   * ```ts
   * await db.upsertVertex('Person', { email: 'ada@example.com' }, { name: 'Ada' });
   * ```
   */
  async upsertVertex(label: string, key: PropertiesInput, properties?: PropertiesInput): Promise<Vertex> {
    const name = labelArgument(label, 'upsertVertex');
    const where = keyArgument(whereArgument(key, this[CONTEXT].settings.integers, 'upsertVertex'));
    const changes = this.#properties(properties, 'upsertVertex');
    const describe = (): string => `vertices with the label ${name} and the key ${showValue(where)}`;
    return await this.#writeVertex(async (writer) => {
      const id = await onlyMatch(writer, findElements(writer, 'vertex', name, where), describe);
      if (id === undefined)
        return (await writer.addVertices([[name]], [mapToRecord(new Map([...where, ...changes]))]))[0];
      await writer.updateProperties('vertex', [id], [changes]);
      return id;
    });
  }

  /**
   * Merges properties into the edge that has these ends and this label, or adds such an edge.
   * @throws MutationError `AMBIGUOUS_MATCH` if there are several.
   */
  async upsertEdge(
    sourceId: number,
    targetId: number,
    label: string,
    properties?: PropertiesInput,
  ): Promise<Edge> {
    const edge = edgeArguments(sourceId, targetId, label, 'upsertEdge');
    const changes = this.#properties(properties, 'upsertEdge');
    const describe = (): string => `edges with the label ${label} from ${sourceId} to ${targetId}`;
    return await this.#writeEdge(async (writer) => {
      const id = await onlyMatch(
        writer,
        findEdgesAt(writer, edge.sources[0], edge.targets[0], label),
        describe,
      );
      if (id === undefined) return (await writer.addEdges(edge, [mapToRecord(changes)]))[0];
      await writer.updateProperties('edge', [id], [changes]);
      return id;
    });
  }

  #properties(properties: unknown, call: string): ValueMap {
    return propertiesArgument(properties, this[CONTEXT].settings.integers, call);
  }

  #update(kind: ElementKind, given: number, properties: unknown, call: string): Write {
    const id = idArgument(given, call);
    const changes = this.#properties(properties, call);
    return (writer) => writer.updateProperties(kind, [id], [changes]).then(() => id);
  }

  #relabel(id: number, labels: readonly string[], remove: boolean): Promise<Vertex> {
    return this.#writeVertex((writer) => writer.updateLabels([id], labels, remove).then(() => id));
  }

  #writeVertex(write: Write): Promise<Vertex> {
    const { scope, settings } = this[CONTEXT];
    return scope.write(async (writer) => {
      const ids = [await write(writer)];
      return allFound('vertex', ids, await loadVertices(writer, ids, settings.integers))[0];
    });
  }

  #writeEdge(write: Write): Promise<Edge> {
    const { scope, settings } = this[CONTEXT];
    return scope.write(async (writer) => {
      const ids = [await write(writer)];
      return allFound('edge', ids, await loadEdges(writer, ids, settings.integers))[0];
    });
  }
}

/** Writes one element, and gives its id. */
type Write = (writer: GraphWriter) => Promise<number>;

function edgeArguments(source: unknown, target: unknown, label: unknown, call: string): NewEdges {
  return {
    sources: [idArgument(source, call)],
    targets: [idArgument(target, call)],
    labels: [labelArgument(label, call)],
  };
}

/** A key that cannot find its own vertex again would add one at every call. */
export function keyArgument(key: ValueMap): ValueMap {
  if (key.size === 0) throw invalidArgument('upsertVertex takes a key of at least one property');
  for (const [name, value] of key) {
    if (!equals(value, value))
      throw invalidArgument(`The key ${name} of upsertVertex cannot be ${showValue(value)}`);
  }
  return key;
}

async function onlyMatch(
  { cancellation }: GraphWriter,
  batches: AsyncIterable<readonly number[]>,
  describe: () => string,
): Promise<number | undefined> {
  const found: number[] = [];
  for await (const ids of batches) {
    found.push(...ids.slice(0, 2));
    if (found.length > 1) {
      const message = `An upsert must match at most once, but there are several ${describe()}`;
      throw new MutationError('AMBIGUOUS_MATCH', `${message}, such as ${found[0]} and ${found[1]}`);
    }
    await cancellation.pause();
  }
  return found[0];
}
