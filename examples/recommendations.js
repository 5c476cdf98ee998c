// Recommends made-up books to a made-up reader in two ways: by a query, and by a random walk.
import { open } from 'edgewise';
import { pageRank } from 'edgewise/algorithms';

const LIKES = {
  Aster: ['Salt Roads', 'The Glass Orchard'],
  Birch: ['Salt Roads', 'The Glass Orchard', 'Winter Ferry'],
  Clover: ['The Glass Orchard', 'Winter Ferry', 'Nine Lanterns'],
  Dahlia: ['Nine Lanterns', 'A Map of Moss'],
  Elm: ['Tin Harvest'],
};

const db = await open();
await db.transaction(async (tx) => {
  for (const [name, titles] of Object.entries(LIKES)) {
    const reader = await tx.addVertex('Reader', { name });
    for (const title of titles) {
      const book = await tx.upsertVertex('Book', { title });
      await tx.addEdge(reader.id, book.id, 'LIKES');
    }
  }
});

// Each book that Aster shares with another reader is a vote for that reader's other books.
console.log('Readers like Aster also like:');
const { rows } = await db.query(
  `MATCH (me:Reader {name: $name})-[:LIKES]->(:Book)<-[:LIKES]-(:Reader)-[:LIKES]->(book)
   WHERE NOT (me)-[:LIKES]->(book)
   RETURN book.title AS title, count(*) AS votes ORDER BY votes DESC`,
  { name: 'Aster' },
);
for (const { title, votes } of rows) console.log(`  ${title} (${votes})`);

// Personalised PageRank also reaches books that are further away.
console.log('A random walk from Aster finds:');
const aster = await db.g.V().has('Reader', 'name', 'Aster').id().next();
const liked = new Set(await db.g.V(aster.value).out('LIKES').id().toList());
const ranks = await pageRank(db, { sources: [aster.value], direction: 'both' });
for (const { id, value } of ranks.top(10)) {
  const { labels, properties } = await db.getVertex(id);
  if (labels.includes('Book') && !liked.has(id) && value > 0) {
    console.log(`  ${properties.title} (${value.toFixed(3)})`);
  }
}
await db.close();
