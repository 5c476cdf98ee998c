// Gathers the passages that answer a question, as one would for a language model. Search finds where to
// start, and the graph adds what belongs with that but is worded otherwise. The notes are made up.
import { open } from 'edgewise';
import { createTextIndex, createVectorIndex, hybridSearch } from 'edgewise/search';

const NOTES = [
  { text: 'The ferry to Skerry stops sailing in a storm.', about: ['Ferry', 'Skerry'] },
  { text: 'A causeway leads to the island at low tide.', about: ['Skerry'] },
  { text: 'Tickets for cancelled crossings are refunded.', about: ['Ferry'] },
  { text: 'The bakery opens at six.', about: ['Bakery'] },
  { text: 'Rye bread is sold out by noon.', about: ['Bakery'] },
];
const QUESTION = 'How do I reach Skerry in a storm?';
const DIMENSIONS = 256;

/** Counts runs of three letters, which needs no download. A real program calls an embedding model here. */
function embed(text) {
  const vector = new Float32Array(DIMENSIONS);
  const letters = text.toLowerCase();
  for (let i = 0; i + 3 <= letters.length; i++) {
    const hash = [...letters.slice(i, i + 3)].reduce((sum, letter) => 31 * sum + letter.codePointAt(0), 0);
    vector[hash % DIMENSIONS]++;
  }
  return vector;
}

const db = await open();
await createTextIndex(db, { name: 'words', label: 'Note', properties: ['text'] });
await createVectorIndex(db, { name: 'vectors', label: 'Note', property: 'vector', dimensions: DIMENSIONS });
await db.query(
  `UNWIND $notes AS row
   CREATE (note:Note {text: row.text, vector: row.vector})
   WITH note, row UNWIND row.about AS name
   MERGE (topic:Topic {name: name})
   CREATE (note)-[:ABOUT]->(topic)`,
  { notes: NOTES.map((note) => ({ ...note, vector: embed(note.text) })) },
);

const [{ vertex: best }] = await hybridSearch(db, {
  textIndex: 'words',
  text: QUESTION,
  vectorIndex: 'vectors',
  vector: embed(QUESTION),
  k: 1,
});
const { rows } = await db.query(
  `MATCH (best)-[:ABOUT]->(topic)<-[:ABOUT]-(note) WHERE id(best) = $id
   RETURN topic.name AS topic, note.text AS text ORDER BY topic`,
  { id: best.id },
);

console.log(QUESTION);
console.log(`  Found by search: ${best.properties.text}`);
for (const { topic, text } of rows) console.log(`  Also about ${topic}: ${text}`);
await db.close();
