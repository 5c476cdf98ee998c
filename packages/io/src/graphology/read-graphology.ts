import type { Value, ValueMap } from '@edgewise/core/internal';
import { expected, type FileEdge, type FileVertex } from '../elements/element.js';
import { asId, asObject, asOptionalObject, isArray, isObject, warnOfOthers } from '../json/fields.js';
import type { JsonItem } from '../json/json-items.js';

/** The attributes that hold the labels of a node, and the label of an edge. */
export const LABEL_ATTRIBUTES = { vertex: 'labels', edge: 'label' } as const;

/** The attribute of the graph in which our exports name those two. */
export const OUR_ATTRIBUTE = 'edgewise';

const MEMBERS = new Set(['key', 'attributes', 'source', 'target', 'undirected']);

/** Reads a node or an edge of what graphology's `export()` gives. */
export function readGraphology(
  { value, line, section, header }: JsonItem,
  warn: (message: string) => void,
): [FileVertex | FileEdge] {
  if (!section) throw expected('an object with nodes and edges', value);
  const item = asObject(value, section === 'vertex' ? 'a node' : 'an edge');
  warnOfOthers(item, MEMBERS, warn);
  const ours = ourNames(header);
  const name = ours?.get(section);
  const attribute = typeof name === 'string' ? name : LABEL_ATTRIBUTES[section];
  const properties = new Map(asOptionalObject(item.get('attributes'), 'the attributes'));
  const given = properties.get(attribute);
  const common = { line, isOurs: ours !== undefined, properties };

  if (section === 'vertex') {
    const labels = isStrings(given) && properties.delete(attribute) ? given : [];
    return [{ kind: 'vertex', ...common, id: asId(item.get('key'), 'the key of the node'), labels }];
  }
  const label = typeof given === 'string' && properties.delete(attribute) ? given : undefined;
  const [source, target] = ['source', 'target'].map((end) => asId(item.get(end), `the ${end} of the edge`));
  const key = item.get('key') ?? null;
  const isGenerated = typeof key === 'string' && key.startsWith('geid_');
  return [{ kind: 'edge', ...common, id: isGenerated ? null : key, label, source, target }];
}

function ourNames(header: ValueMap): ValueMap | undefined {
  const attributes = header.get('attributes');
  const names = isObject(attributes) ? attributes.get(OUR_ATTRIBUTE) : undefined;
  return isObject(names) ? names : undefined;
}

function isStrings(value: Value | undefined): value is readonly string[] {
  return isArray(value) && value.every((item) => typeof item === 'string');
}
