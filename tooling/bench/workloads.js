// The workloads, in running order. Each has reference openCypher (where there is
// one), seeded parameters and the shape of answer an adapter must return.
//
// Every query has the same answer under walk semantics (Kuzu, Ladybug) and under
// relationship-uniqueness (openCypher): without self loops neither a 2-hop path
// nor a triangle can repeat an edge, and whatever a walk reaches within 3 hops a
// trail reaches too.
import { createRandom } from './graph.js';

export const CYPHER = {
  // -> [name, age, city]
  pointLookup: 'MATCH (a:Person {uid: $uid}) RETURN a.name, a.age, a.city',
  // -> names, in any order
  oneHop: 'MATCH (a:Person {uid: $uid})-[:KNOWS]->(b:Person) RETURN b.name',
  // -> number of nodes at the end of exactly two hops (may include the start)
  twoHop: 'MATCH (a:Person {uid: $uid})-[:KNOWS]->()-[:KNOWS]->(c) RETURN count(DISTINCT c)',
  // -> number of other nodes within three hops
  threeHop: 'MATCH (a:Person {uid: $uid})-[:KNOWS*1..3]->(c) WHERE c <> a RETURN count(DISTINCT c)',
  // -> [city, count, average age][], by city
  groupByCity:
    'MATCH (p:Person) WHERE p.age > $minAge RETURN p.city AS city, count(*) AS n, avg(p.age) AS age ORDER BY city',
  // -> [uid, in-degree][]
  topInDegree:
    'MATCH (b:Person)<-[:KNOWS]-() WITH b, count(*) AS n RETURN b.uid AS uid, n ORDER BY n DESC, uid LIMIT 10',
  // -> number of hops, or null
  shortestPath:
    'MATCH p = shortestPath((a:Person {uid: $src})-[:KNOWS*..15]->(b:Person {uid: $dst})) RETURN length(p)',
  insert: 'CREATE (:Person {uid: $uid, name: $name, age: $age, city: $city})',
  // -> number of directed 3-cycles, each counted once
  triangles:
    'MATCH (a:Person)-[:KNOWS]->(b:Person)-[:KNOWS]->(c:Person)-[:KNOWS]->(a) WHERE a.uid < b.uid AND a.uid < c.uid RETURN count(*)',
};

export const PAGE_RANK = { damping: 0.85, iterations: 20 };

/**
 * Returns { name, params(pass), normalise? }[]. One pass runs the operation once
 * for each entry of params(pass); `normalise` makes answers comparable.
 */
export function createWorkloads(n) {
  const random = createRandom(7);
  const uid = () => Math.floor(random() * n);
  const fixed = (length, make) => {
    const list = Array.from({ length }, make);
    return () => list;
  };
  const uids = (count) => fixed(count, () => ({ uid: uid() }));
  const once = fixed(1, () => ({}));
  const pair = () => {
    const src = uid();
    return { src, dst: (src + 1 + Math.floor(random() * (n - 1))) % n };
  };
  const newPeople = (firstUid) => (pass) =>
    Array.from({ length: 100 }, (_, i) => {
      const id = firstUid + pass * 100 + i;
      return { uid: id, name: `person${id}`, age: 18, city: 'city0' };
    });

  return [
    { name: 'pointLookup', params: uids(1000) },
    { name: 'oneHop', params: uids(300), normalise: (names) => names.toSorted() },
    { name: 'twoHop', params: uids(100) },
    { name: 'threeHop', params: uids(30) },
    {
      name: 'groupByCity',
      params: fixed(1, () => ({ minAge: 30 })),
      normalise: (rows) => rows.map(([city, count, age]) => [city, count, age.toFixed(6)]),
    },
    { name: 'topInDegree', params: once },
    { name: 'shortestPath', params: fixed(10, pair) },
    { name: 'pageRank', params: once }, // unweighted -> uids of the top 10, best first
    { name: 'wcc', params: once }, // -> [number of components, size of the largest]
    // One transaction per node. An adapter offers the durability levels its engine has.
    { name: 'insertFsync', params: newPeople(n), normalise: () => null },
    { name: 'insertNoFsync', params: newPeople(n + 1e6), normalise: () => null },
    { name: 'triangles', params: once }, // last, as it is the likeliest to time out
  ];
}
