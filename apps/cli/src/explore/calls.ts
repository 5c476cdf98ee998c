// The explorer's side of the graph. It also runs in the playground, so it uses nothing of Node.
import { EdgewiseError, StorageError } from '@edgewise/core';
import { nameText } from '../formats/value-text.js';
import { type Access, answer } from './answer.js';
import { cellOf, listingOf } from './cells.js';
import { PictureBuilder } from './picture.js';
import {
  BOUNDS,
  type Calls,
  type Expansion,
  type Inspection,
  type Listing,
  type Name,
  type Overview,
} from './protocol.js';

type Input = Readonly<Record<string, unknown>>;

export const CALLS: {
  [Call in keyof Calls]: (access: Access, input: Input) => Promise<Calls[Call]['gives']>;
} = {
  overview,
  query: (access, { text }) => answer(access, typeof text === 'string' ? text : refuse('text', 'a string')),
  expand: (access, input) => expand(access, wholeNumber(input, 'id'), wholeNumber(input, 'skip')),
  inspect: (access, input) =>
    (input.kind === 'edge' ? inspectEdge : inspectVertex)(access, wholeNumber(input, 'id')),
};

async function overview({ db, isWritable }: Access): Promise<Overview> {
  const { backend, location, vertexCount, edgeCount, ...info } = await db.info();
  const constraints = (await db.schema.constraints()).map((rule) => ({ ...rule, labels: [rule.label] }));
  const rules = [...info.indexes.filter(({ unique }) => !unique), ...constraints];
  return {
    backend,
    location,
    isWritable,
    vertexCount,
    edgeCount,
    vertexLabels: labelsOf(info.vertexLabels),
    edgeLabels: labelsOf(info.edgeLabels),
    keys: listingOf(info.propertyKeys, (name) => ({ name, quoted: nameText(name) })),
    rules: listingOf(rules, ({ name, type, labels, properties }) => ({
      name,
      text: `${type} on ${labels.join('|')}(${properties.join(', ')})`,
    })),
  };
}

function labelsOf(counts: Record<string, number>): Listing<Name> {
  const largestFirst = Object.entries(counts).sort(([, a], [, b]) => b - a);
  return listingOf(largestFirst, ([name, count]) => ({ name, quoted: nameText(name), count }));
}

async function expand({ db, signal }: Access, id: number, skip: number): Promise<Expansion> {
  const { rows } = await db.query(
    'MATCH (v)-[edge]-(other) WHERE id(v) = $id RETURN edge, other SKIP $skip LIMIT $limit',
    { id: BigInt(id), skip: BigInt(skip), limit: BigInt(BOUNDS.expansion + 1) },
    { signal },
  );
  const taken = rows.slice(0, BOUNDS.expansion);
  const picture = new PictureBuilder();
  picture.add(taken);
  return {
    picture: await picture.finish(db),
    reached: skip + taken.length,
    degree: rows.length > taken.length ? await db.degree(id) : undefined,
  };
}

async function inspectVertex({ db }: Access, id: number): Promise<Inspection> {
  const vertex = await db.getVertex(id);
  if (!vertex) throw new StorageError('VERTEX_NOT_FOUND', `The vertex ${id} is no longer there`);
  const degree = {
    out: await db.degree(id, { direction: 'out' }),
    in: await db.degree(id, { direction: 'in' }),
  };
  return { labels: vertex.labels, properties: propertiesOf(vertex.properties), degree };
}

async function inspectEdge({ db }: Access, id: number): Promise<Inspection> {
  const edge = await db.getEdge(id);
  if (!edge) throw new StorageError('EDGE_NOT_FOUND', `The edge ${id} is no longer there`);
  const { label, properties, source, target } = edge;
  return { labels: [label], properties: propertiesOf(properties), ends: { source, target } };
}

function propertiesOf(properties: object): Inspection['properties'] {
  return listingOf(Object.entries(properties), ([key, value]) => [key, cellOf(value, BOUNDS.propertyText)]);
}

function wholeNumber(input: Input, name: string): number {
  const value = input[name];
  return typeof value === 'number' && Number.isSafeInteger(value) && value >= 0
    ? value
    : refuse(name, 'a whole number');
}

function refuse(name: string, expected: string): never {
  throw new EdgewiseError('INVALID_ARGUMENT', `The field ${name} must be ${expected}`);
}
