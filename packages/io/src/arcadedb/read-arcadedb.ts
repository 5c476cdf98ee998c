import { expected } from '../elements/element.js';
import { asId, asLabels, asObject, asOptionalObject } from '../json/fields.js';
import type { ItemReader } from '../json/prepare-json.js';

/** Reads a line of ArcadeDB's JSONL export: `t` says what it is, and `c` has its content. */
export const readArcadeDb: ItemReader = ({ value, line }, warn) => {
  const item = asObject(value, 'a record');
  const type = item.get('t');
  if (type === 'schema') warn("ArcadeDB's types and indexes are not imported, only its records");
  if (type === 'info' || type === 'db' || type === 'schema') return [];
  if (type !== 'v' && type !== 'd' && type !== 'e') throw expected('a record of the type v, d or e', type);

  const content = asObject(item.get('c'), 'the content of the record');
  const id = asId(content.get('r'), 'the id of the record');
  const labels = asLabels(content.get('t'));
  const properties = asOptionalObject(content.get('p'), 'the properties');
  if (type !== 'e') return [{ kind: 'vertex', line, id, labels, properties }];
  const source = asId(content.get('o'), 'the vertex that the edge leaves');
  const target = asId(content.get('i'), 'the vertex that the edge points to');
  return [{ kind: 'edge', line, id, label: labels.at(0), source, target, properties }];
};
