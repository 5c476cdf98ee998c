import { requirePeer } from '../modules.js';
import { createAdapter } from './_kuzu-family.js';

export const notes = 'On disk, sync API, COPY FROM CSV. The algo extension is linked in.';
export const { load, open } = createAdapter(requirePeer('kuzu'), {
  hasAlgorithms: true,
  overrides: {
    oneHop: 'MATCH (a:Person {uid: $uid})-[:KNOWS*1..1]->(b:Person) RETURN b.name',
    twoHop: 'MATCH (a:Person {uid: $uid})-[:KNOWS*2..2]->(c) RETURN count(DISTINCT id(c))',
  },
});
