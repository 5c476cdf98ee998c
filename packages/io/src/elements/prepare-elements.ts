import { encodeValue, invalidArgument, type Value } from '@edgewise/core/internal';
import { DEFAULT_EDGE_LABEL, EdgeQueue } from '../import/edge-queue.js';
import type { Preparation, PreparedFile } from '../import/formats.js';
import { type Key, keyOf } from '../import/id-map.js';
import { ID_PROPERTY } from '../import/key-spaces.js';
import type { Loader } from '../import/loader.js';
import { VertexQueue } from '../import/vertex-queue.js';
import type { ElementReader, FileEdge, FileElement, FileVertex } from './element.js';
import { NumberedQueue } from './numbered-queue.js';
import { freeName, recordMaker } from './records.js';

/** What a first pass over a file finds. */
interface Survey {
  hasVertices: boolean;
  hasEdges: boolean;
  edgesComeLast: boolean;
  isOurs: boolean;
  /** The properties whose names might be wanted for the file's own ids. */
  readonly idLike: Record<'vertex' | 'edge', Set<string>>;
}

const ID_LIKE = /^_*id$/;

/**
 * Readies a file of vertices and edges in any order. It is read through once here, so that a malformed or
 * truncated file is refused before anything is written.
 * @param sharedGroup - Set if the ids hold across files.
 */
export async function prepareElements(
  preparation: Preparation,
  read: ElementReader,
  sharedGroup?: string,
): Promise<PreparedFile> {
  const survey = await surveyOf(preparation, read);
  const load = async (loader: Loader): Promise<void> => {
    // The ids of a file are its own, unless it has no vertices or is merged into those of the graph.
    const group = sharedGroup ?? (survey.hasVertices && !loader.upserts ? `\0${preparation.file.name}` : '');
    if (survey.isOurs && loader.upserts)
      throw invalidArgument(
        `The option upsert needs keys, and ${preparation.file.name} is an export with none`,
      );
    const addVertex = survey.hasVertices ? vertexAdder(preparation, loader, survey, group) : undefined;
    const addEdge = edgeAdder(preparation, loader, survey, group);
    const passes: FileElement['kind'][][] = survey.edgesComeLast
      ? [['vertex', 'edge', 'fault']]
      : [['vertex', 'fault'], ['edge']];
    for (const kinds of passes) {
      for await (const elements of read()) {
        for (const element of elements) {
          if (!kinds.includes(element.kind)) continue;
          if (element.kind === 'fault') await loader.reject(element);
          else if (element.kind === 'edge') addEdge(element);
          else addVertex?.(element);
          if (loader.isFull) await loader.flush();
        }
      }
    }
  };
  return { onlyEdges: !survey.hasVertices, load };
}

async function surveyOf({ cancellation }: Preparation, read: ElementReader): Promise<Survey> {
  const idLike = { vertex: new Set<string>(), edge: new Set<string>() };
  const survey = { hasVertices: false, hasEdges: false, edgesComeLast: true, isOurs: false, idLike };
  for await (const elements of read()) {
    for (const element of elements) {
      if (element.kind === 'fault') continue;
      if (element.kind === 'vertex' && survey.hasEdges) survey.edgesComeLast = false;
      survey[element.kind === 'vertex' ? 'hasVertices' : 'hasEdges'] = true;
      if (element.isOurs) survey.isOurs = true;
      for (const key of element.properties.keys()) if (ID_LIKE.test(key)) idLike[element.kind].add(key);
    }
    await cancellation.pause();
  }
  return survey;
}

function vertexAdder(
  preparation: Preparation,
  loader: Loader,
  survey: Survey,
  group: string,
): (vertex: FileVertex) => void {
  const recordOf = recordMaker();
  const fallback = [...new Set([preparation.options.label ?? []].flat())];
  const labelsOf = ({ labels }: FileVertex): readonly string[] =>
    labels.length > 0 ? [...new Set(labels)] : fallback;
  const property = idProperty(preparation, survey, 'vertex');
  const key = { kind: 'own', group, property: property ?? ID_PROPERTY, isLocal: true } as const;
  if (property === undefined) {
    const queue = loader.queue(new NumberedQueue(key));
    return (vertex) => {
      const { line, id, properties } = vertex;
      queue.add({ line, id: keyFor(id), labels: labelsOf(vertex), record: recordOf(properties) });
    };
  }
  const queue = loader.queue(new VertexQueue(key));
  return (vertex) => queue.add(vertex.line, labelsOf(vertex), recordOf(withId(vertex, property)));
}

function edgeAdder(
  preparation: Preparation,
  loader: Loader,
  survey: Survey,
  group: string,
): (edge: FileEdge) => void {
  const recordOf = recordMaker();
  const { label } = preparation.options;
  const fallback = (!survey.hasVertices && [label].flat()[0]) || DEFAULT_EDGE_LABEL;
  const property = idProperty(preparation, survey, 'edge');
  const end = { reference: { kind: 'own', group } } as const;
  const queue = loader.queue(new EdgeQueue({ source: end, target: end }, preparation.options.createVertices));
  return (edge) => {
    const record = recordOf(property === undefined ? edge.properties : withId(edge, property));
    queue.add(edge.line, edge.label ?? fallback, keyFor(edge.source), keyFor(edge.target), record);
  };
}

/** The property in which the file's own ids are kept, if they are. */
function idProperty({ file }: Preparation, survey: Survey, kind: 'vertex' | 'edge'): string | undefined {
  if (survey.isOurs) return undefined;
  const name = freeName(ID_PROPERTY, survey.idLike[kind]);
  if (name !== ID_PROPERTY)
    file.warn(
      `A ${kind} property is named ${ID_PROPERTY}, so the file's own ${kind} ids are kept as ${name}`,
    );
  return name;
}

function withId({ id, properties }: FileVertex | FileEdge, property: string): Map<string, Value> {
  return new Map([[property, scalarOf(id)], ...properties]);
}

function keyFor(id: Value): Key {
  return keyOf(scalarOf(id) ?? '');
}

/** Some databases have ids that are maps or lists. */
function scalarOf(id: Value): Value {
  return id instanceof Map || Array.isArray(id) ? encodeValue(id) : id;
}
