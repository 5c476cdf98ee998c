// Builds graphs, and uses damaged ones. It is a process of its own, so that an abort or a hang is seen.
import { drop, open } from 'edgewise';
import { level } from 'edgewise/level';
import { createHash } from 'node:crypto';
import { on } from 'node:events';

const OPTIONS = { durability: 'off' };

/** After this many openings, LevelDB begins to compact as soon as it has one more table. */
const SESSIONS = 5;
const SMALL_COMMITS = 6;

const SCHEMA = `
  CREATE CONSTRAINT numbers FOR (p:Person) REQUIRE p.number IS UNIQUE;
  CREATE INDEX names FOR (p:Person) ON (p.name);
  CREATE (:Town {name: 'Rye', founded: date('1289-04-01'), place: [50.95, 0.73]})`;

const ADD = `
  MATCH (t:Town) UNWIND range($first, $first + $count - 1) AS n
  CREATE (p:Person {number: n, name: 'Person ' + toString(n), story: $story})-[:LIVES_IN {since: n * 0.5}]->(t)
  WITH p, n MATCH (q:Person {number: n / 2}) CREATE (p)-[:KNOWS]->(q)`;

const READS = {
  vertices: 'MATCH (v) RETURN v ORDER BY id(v)',
  labels: 'MATCH (p:Person) RETURN id(p) AS id ORDER BY id',
  edges: 'MATCH (a)-[e]->(b) RETURN id(a), e, id(b) ORDER BY id(e)',
  index: "MATCH (p:Person) WHERE p.name STARTS WITH 'Person' RETURN p.number AS number ORDER BY number",
  counts: 'MATCH (p:Person) RETURN count(p)',
  schema: 'SHOW INDEXES YIELD name RETURN name ORDER BY name',
  gremlinEdges: 'g.E().order().by(T.id).elementMap()',
  gremlinPaths: "g.V().order().by(T.id).local(__.in().values('name').order().fold())",
};

/** What a step gives, or how it fails. */
async function outcomeOf(step) {
  try {
    return { value: await step() };
  } catch (error) {
    return { code: error.code ?? error.name, message: error.message };
  }
}

async function digestOf(db, text) {
  const { rows } = await db.query(text, {}, { language: text.startsWith('g.') ? 'gremlin' : 'cypher' });
  const json = JSON.stringify(rows, (_, value) =>
    typeof value === 'bigint' ? `${value}n` : value instanceof Map ? [...value] : value,
  );
  return createHash('sha1').update(json).digest('base64');
}

async function readAll(db) {
  const reads = {};
  for (const [name, text] of Object.entries(READS)) reads[name] = await outcomeOf(() => digestOf(db, text));
  return reads;
}

/** The graph that is left open for the kill. */
let unclosed;

const JOBS = {
  /** Gives what the reads give after each commit of the last opening, and before the first of them. */
  async build({ url, ending }) {
    let first = 0;
    const add = async (db, count, length = 20) => {
      await db.query(ADD, { first, count, story: 'Once upon a time. '.padEnd(length, `${first} `) });
      first += count;
    };
    for (let session = 0; session < SESSIONS; session++) {
      const db = await open(url);
      if (session === 0) await db.execute(SCHEMA);
      await add(db, 20);
      await db.close();
    }
    unclosed = await open(url.startsWith('level:') ? level(url.slice(6), { spillSize: 100_000 }) : url);
    const states = [await readAll(unclosed)];
    if (ending === 'closed') return unclosed.close().then(() => states);
    // The first two go to LevelDB's log, and the others to the journal.
    for (let commit = 0; commit < SMALL_COMMITS; commit++) {
      await add(unclosed, 2, commit === 1 ? 35_000 : 20);
      states.push(await readAll(unclosed));
    }
    if (ending === 'killed in a transaction') await add(await unclosed.begin(), 40, 4000);
    return states;
  },

  async examine({ url, backup }) {
    let db;
    const steps = { open: await outcomeOf(async () => void (db = await open(url, OPTIONS))) };
    const reads = db && (await readAll(db));
    if (db) {
      steps.check = await outcomeOf(async () => (await db.check()).problems);
      steps.add = await outcomeOf(() => db.query(ADD, { first: 1000, count: 3, story: '' }).then(() => {}));
      const change = 'MATCH (p:Person) WHERE p.number < 4 SET p.name = "X" WITH p LIMIT 1 DETACH DELETE p';
      steps.change = await outcomeOf(() => db.query(change).then(() => {}));
      steps.repair = await outcomeOf(async () => (await db.check({ repair: true })).problems);
      steps.backup = await outcomeOf(() => db.backup(backup).then(() => {}));
      steps.close = await outcomeOf(() => db.close());
      steps.reopen = await outcomeOf(async () => {
        const again = await open(url, OPTIONS);
        await digestOf(again, READS.vertices).finally(() => again.close());
      });
    }
    steps.drop = await outcomeOf(() => drop(url).then(() => {}));
    return { steps, reads };
  },
};

process.on('disconnect', () => process.exit());
for await (const [{ job, ...input }] of on(process, 'message')) process.send(await JOBS[job](input));
