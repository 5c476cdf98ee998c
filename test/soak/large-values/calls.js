// Makes each call on a graph that is larger than the heap, and prints the answer or the error's code.
import { open } from 'edgewise';
import { copyGraph, exportGraph, importFiles } from 'edgewise/io';
import { join } from 'node:path';

const { url, otherUrl, folder, names } = JSON.parse(process.argv[2]);
const OPTIONS = { durability: 'off' };
const GREMLIN = { language: 'gremlin' };

async function count(items) {
  let found = 0;
  for await (const item of items) if (item) found++;
  return found;
}

const first = (text, options) => async (db) => Object.values((await db.query(text, {}, options)).rows[0])[0];
const streamed = (text, options) => (db) => count(db.stream(text, {}, options));

/** Counts the documents that some work puts into a graph which is emptied afterwards. */
async function filled(fill) {
  const other = await open(otherUrl, OPTIONS);
  await fill(other);
  const { stats } = await other.query('MATCH (n) DETACH DELETE n');
  await other.close();
  return stats.verticesRemoved - 1;
}

const exported = (name) => async (db) => {
  await exportGraph(db, join(folder, name));
  return filled((other) => importFiles(other, join(folder, name)));
};

const CALLS = {
  filter: first("MATCH (d:Doc) WHERE d.text ENDS WITH 'x' RETURN count(*)"),
  hop: first("MATCH (:Hub)-->(d) WHERE d.text ENDS WITH 'x' RETURN count(*)"),
  path: first("MATCH (:Hub)(()-->(d) WHERE d.text ENDS WITH 'x'){1,2}() RETURN count(*)"),
  smallKey: first('MATCH (:Hub)-->(d) RETURN count(d.k)'),
  sortedStream: streamed('MATCH (d:Doc) RETURN d ORDER BY d.k DESC'),
  vertices: (db) => count(db.vertices({ label: 'Doc' })),
  has: first("g.V().hasLabel('Hub').out().has('text', endingWith('x')).count()", GREMLIN),
  valueMap: streamed("g.V().hasLabel('Hub').out().valueMap()", GREMLIN),
  traversal: streamed("g.V().hasLabel('Hub').out()", GREMLIN),
  update: first('MATCH (d:Doc) SET d.seen = true, d:Seen RETURN count(*)'),
  index: async (db) => {
    await db.query('CREATE INDEX FOR (d:Doc) ON (d.k)');
    return first('MATCH (d:Doc) WHERE d.k >= 0 RETURN count(d.text)')(db);
  },
  check: async (db) => (await db.check()).ok,
  repair: async (db) => (await db.check({ repair: true })).ok,
  backup: async (db) => {
    const target = `${url.startsWith('level:') ? 'level' : 'sqlite'}:${join(folder, 'copy')}`;
    await db.backup(target);
    const copy = await open(target);
    return CALLS.filter(copy).finally(() => copy.close());
  },
  copy: (db) => filled((other) => copyGraph(db, other)),
  jsonl: exported('graph.jsonl'),
  json: exported('graph.json'),
  graphml: exported('graph.graphml'),
  allRows: first('MATCH (d:Doc) RETURN d'),
  oneRow: first('MATCH (d:Doc) RETURN collect(d)'),
  oneList: first('MATCH (d:Doc) WITH collect(d) AS all RETURN size([d IN all | d.text])'),
  sort: first('MATCH (d:Doc) RETURN d.k ORDER BY d.text'),
  allResults: first('g.V()', GREMLIN),
  fold: first("g.V().values('text').fold().count(local)", GREMLIN),
};

const db = await open(url, OPTIONS);
for (const name of names) console.log(name, await CALLS[name](db).catch((error) => error.code ?? error));
await db.close();
