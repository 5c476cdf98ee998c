import { importProduct } from '../modules.js';
import { createAdapter, fill } from './_edgewise.js';

const { __, P, open: openGraph } = await importProduct('edgewise');

export const notes = 'In memory, through the fluent Gremlin API. Each call builds its traversal anew.';
export const { load } = createAdapter(() => 'memory:', { persistent: false });

export async function open({ csv }) {
  const db = await openGraph('memory:');
  await fill(db, csv);
  const person = ({ uid }) => db.g.V().has('Person', 'uid', uid);
  const ops = {
    pointLookup: (params) => person(params).values('name', 'age', 'city').toList(),
    oneHop: (params) => person(params).out('KNOWS').hasLabel('Person').values('name').toList(),
    twoHop: (params) => person(params).out('KNOWS').out('KNOWS').dedup().count().one(),
    threeHop: (params) =>
      person(params)
        .repeat(__.out('KNOWS'))
        .emit()
        .times(3)
        .dedup()
        .has('uid', P.neq(params.uid))
        .count()
        .one(),
  };
  return { ops, close: () => db.close() };
}
