// Builds a small graph of made-up people and their skills, and asks it a few questions.
// `npm start` runs it in memory. To keep the graph, give a URL: npm start -- sqlite:./tour.db
import { open } from 'edgewise';

const PEOPLE = [
  { name: 'Aster', team: 'Storage', skills: ['SQL', 'Rust'] },
  { name: 'Birch', team: 'Storage', skills: ['SQL', 'TypeScript'] },
  { name: 'Clover', team: 'Web', skills: ['TypeScript', 'Design'] },
  { name: 'Dahlia', team: 'Web', skills: ['TypeScript'] },
  { name: 'Elm', team: 'Research', skills: ['Statistics', 'SQL'] },
  { name: 'Fern', team: 'Research', skills: ['Statistics', 'Design'] },
];

const ACQUAINTANCES = [
  ['Aster', 'Birch'],
  ['Aster', 'Clover'],
  ['Birch', 'Dahlia'],
  ['Clover', 'Dahlia'],
  ['Birch', 'Elm'],
  ['Elm', 'Fern'],
];

const QUESTIONS = {
  'Which skills do we have?': `
    MATCH (p:Person)-[:HAS]->(s:Skill)
    RETURN s.name AS skill, count(*) AS people, count(DISTINCT p.team) AS teams
    ORDER BY people DESC, skill`,
  'Whom should Aster meet?': `
    MATCH (me:Person {name: 'Aster'})-[:KNOWS]-(friend)-[:KNOWS]-(other)
    WHERE NOT (me)-[:KNOWS]-(other)
    RETURN other.name AS name, collect(friend.name) AS through
    ORDER BY size(through) DESC`,
  'How can Clover reach someone who knows statistics?': `
    MATCH path = (:Person {name: 'Clover'})-[:KNOWS*1..4]-(expert)
    WHERE (expert)-[:HAS]->(:Skill {name: 'Statistics'})
    RETURN expert.name AS expert, [person IN nodes(path)[1..-1] | person.name] AS through
    ORDER BY size(through), through LIMIT 1`,
};

const db = await open(process.argv[2]);
try {
  // MERGE finds before it creates, so a second run on the same graph adds nothing.
  await db.transaction(async (tx) => {
    await tx.query(
      `UNWIND $people AS row
       MERGE (p:Person {name: row.name}) SET p.team = row.team
       WITH p, row UNWIND row.skills AS skill
       MERGE (s:Skill {name: skill})
       MERGE (p)-[:HAS]->(s)`,
      { people: PEOPLE },
    );
    await tx.query(
      `UNWIND $pairs AS pair
       MATCH (a:Person {name: pair[0]}), (b:Person {name: pair[1]})
       MERGE (a)-[:KNOWS]->(b)`,
      { pairs: ACQUAINTANCES },
    );
  });
  console.log(`The graph has ${await db.vertexCount()} vertices and ${await db.edgeCount()} edges.`);

  for (const [question, query] of Object.entries(QUESTIONS)) {
    console.log(`\n${question}${query}`);
    console.table((await db.query(query)).rows);
  }
} finally {
  await db.close();
}
