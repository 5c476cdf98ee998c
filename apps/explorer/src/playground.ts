// The page with a graph of its own in memory, for the documentation site.
import { Graph } from '@edgewise/core';
import { memory } from '@edgewise/memory';
import { CALLS } from '../../cli/src/explore/calls.js';
import type { Ask } from '../../cli/src/explore/protocol.js';
import { Page } from './page.js';
import sample from './sample.cypher';

const EXAMPLES = [
  { title: 'Who works on what?', text: 'MATCH (p:Person)-[w:WORKS_ON]->(project)\nRETURN p, w, project' },
  {
    title: 'From Aster to Willow',
    text: "MATCH path = allShortestPaths(\n  (:Person {name: 'Aster'})-[:KNOWS*]-(:Person {name: 'Willow'}))\nRETURN path",
  },
  {
    title: 'The commonest skills',
    text: 'MATCH (p:Person)-[:HAS]->(s:Skill)\nRETURN s.name AS skill, count(*) AS people, collect(p.name) AS who\nORDER BY people DESC',
  },
  {
    title: 'Friends of friends, in Gremlin',
    text: "g.V().has('Person', 'name', 'Aster')\n  .outE('KNOWS').inV().outE('KNOWS').inV().path()",
  },
  {
    title: 'Add someone',
    text: "MATCH (friend:Person {name: 'Fern'})\nCREATE path = (:Person {name: 'Zinnia'})-[:KNOWS]->(friend)\nRETURN path",
  },
];

async function play(): Promise<void> {
  const db = await Graph.open(memory(), { integers: 'bigint' });
  await db.execute(sample);
  const ask: Ask = (call, input, signal) => CALLS[call]({ db, isWritable: true, signal }, { ...input });
  await new Page({
    ask,
    title: 'Playground · a sample graph that lives in this tab',
    examples: EXAMPLES,
  }).start();
}

void play();
