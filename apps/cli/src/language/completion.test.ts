import { expect, test } from 'vitest';
import { nameText } from '../formats/value-text.js';
import { complete } from './completion.js';

const NAMES = { vertexLabels: ['Person', 'Part Two'], edgeLabels: ['KNOWS'], keys: ['name', 'age'] };

test.each([
  ['mat', ['MATCH']],
  ['MATCH (p:', ['Person', '`Part Two`']],
  ['MATCH (p)-[e:', ['KNOWS']],
  ['MATCH (p)-[:A|k', ['KNOWS']],
  ['MATCH (p)-[:KNOWS]->(:pe', ['Person']],
  ['MATCH (p {n', ['name']],
  ["MATCH (p {name: 'a', ", ['name', 'age']],
  ['MATCH (p1)\nRETURN p1.a', ['age']],
  ['RETURN {a:', []],
  ['RETURN 1.', []],
  ["RETURN 'mat", []],
  ['g.V().hasL', ['hasLabel']],
  ["g.V().out('K", ['KNOWS']],
])('completes %j', (text, options) => {
  expect(complete(text, NAMES, nameText).options).toEqual(options);
});
