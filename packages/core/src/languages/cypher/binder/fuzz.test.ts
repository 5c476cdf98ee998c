import fc from 'fast-check';
import { expect, test } from 'vitest';
import { check } from '../../../../test/bind.js';
import { DEFAULT_LIMITS } from '../../../engine/limits.js';
import { EdgewiseError } from '../../../errors/errors.js';
import { splitScript } from '../syntax/script.js';

const VALID = [
  "MATCH p = (a:A|!B {k: 1})-[r:R*1..3]->(b WHERE b.k IN [1, $x]) WHERE NOT (a)--(b) RETURN p, r[0..1], 'a' || b.k",
  'MATCH p = ALL SHORTEST TRAIL (a) ((x)-[r]->(y) WHERE x.k < y.k < 9){1,3} (b)<-+(c) RETURN x, b {.*, .k, c}',
  'UNWIND [1, 2.5e1] AS k MERGE (n:N {k: k}) ON CREATE SET n += {a: -k}, n:M ON MATCH SET n[$key] = null FINISH',
  'MATCH (a) OPTIONAL CALL (a) { MATCH (a)-->(b) RETURN b UNION RETURN 1 AS b } WITH DISTINCT * SKIP 1 RETURN b',
  'MATCH (n) RETURN n.k AS k, count(*) + sum(n.j) AS c GROUP BY k HAVING c > 1 ORDER BY n.k DESC LIMIT 2 NEXT RETURN c',
  'FOR x IN [1] LET y = CASE x WHEN > 1, IS NULL THEN 1 ELSE reduce(s = 0, i IN [x] | s + i) END FILTER y IS :: INT | LIST<ANY> INSERT (:A)',
  'MATCH (a), (b) RETURN [(a)-->(c) WHERE c:A|B | c.k], COLLECT { MATCH (a)--(d) RETURN d }, shortestPath((a)-[*]-(b))',
  "EXPLAIN CALL db.labels() YIELD label AS `l` WHERE all(c IN [l] WHERE c =~ 'a') FOREACH (i IN [1] | CREATE p = (a)-[:R]->(a) DETACH DELETE a)",
  "MATCH (a) USING INDEX a:A(k) WHERE exists(a.k) AND EXISTS { (a)->() } REMOVE a:A, a.k RETURN trim(BOTH 'x' FROM a.k);",
];

const tokensOf = (text: string) =>
  text.match(/\d\.\d\w*|\$?\w+|'[^']*'|`[^`]*`|\.\.|\|\||::|[+=]=|=~|\S/g) ?? [];
const ODD = [
  '\\',
  "'",
  '`',
  '/*',
  '//',
  '$',
  '\ud800',
  '0x',
  '1e999',
  '__proto__',
  'constructor',
  '?',
  '%',
  '&',
];
const token = fc.constantFrom(...new Set(VALID.flatMap(tokensOf)), ...ODD);

function isValid(text: string): boolean {
  try {
    splitScript(text, DEFAULT_LIMITS);
    check(text);
    return true;
  } catch (error) {
    if (error instanceof EdgewiseError) return false;
    throw error;
  }
}

test.each(VALID)('accepts %s', (text) => {
  expect(check(tokensOf(text).join(' ')).steps).not.toHaveLength(0);
});

test('token soup gives only results and EdgewiseErrors', () => {
  const start = fc.constantFrom('', 'RETURN ', 'MATCH ', 'MATCH (a) RETURN a ', 'MATCH (a)', 'CREATE (');
  const soup = fc.tuple(start, fc.array(token, { maxLength: 8 }), fc.constantFrom(' ', ''));
  const texts = fc
    .sample(soup, { seed: 1, numRuns: 3000 })
    .map(([first, rest, gap]) => first + rest.join(gap));
  expect(new Set(texts.map(isValid))).toEqual(new Set([true, false]));
});

test('mutated queries give only results and EdgewiseErrors', () => {
  const edit = fc.tuple(fc.nat(999), fc.nat(2), fc.array(token, { maxLength: 1 }));
  const mutation = fc.tuple(fc.constantFrom(...VALID), fc.array(edit, { minLength: 1, maxLength: 2 }));
  const texts = fc.sample(mutation, { seed: 2, numRuns: 5000 }).map(([text, edits]) => {
    const tokens = tokensOf(text);
    for (const [at, removed, added] of edits) tokens.splice(at % tokens.length, removed, ...added);
    return tokens.join(' ');
  });
  expect(new Set(texts.map(isValid))).toEqual(new Set([true, false]));
});
