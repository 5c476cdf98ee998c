import {
  __,
  Cardinality,
  Column,
  defineSchema,
  type Edge,
  Graph,
  Merge,
  Order,
  P,
  Pop,
  type PropertyValue,
  Scope,
  T,
  TextP,
  type Traversal,
  type TraversalPath,
  type Vertex,
} from '@edgewise/core';
import { memory } from '@edgewise/memory';

type Same<A, B> = (<X>() => X extends A ? 1 : 2) extends <X>() => X extends B ? 1 : 2 ? true : false;
declare function gives<Expected>(): <Actual>(
  traversal: { toList(): Promise<Actual[]> },
  proof: Same<Actual, Expected>,
) => void;
declare function takes<V>(value: V): void;

const { g } = await Graph.open(memory());
gives<Vertex>()(g.V().outE().inV(), true);
gives<Edge>()(g.V().has('Person', 'age', P.gt(3)).outE('KNOWS').has('since'), true);
gives<number>()(g.V().out().count(), true);
gives<PropertyValue>()(g.V().values('name'), true);
gives<string>()(g.V().values<string>('name'), true);
gives<string[]>()(g.V().label().fold(), true);
gives<Vertex>()(g.V().fold().unfold(), true);
gives<TraversalPath>()(g.V().path().by('name'), true);
gives<Vertex>()(
  g
    .V()
    .repeat(__.out().simplePath())
    .until(__.has('name', TextP.containing('a'))),
  true,
);
gives<Vertex | Edge>()(g.V().union(__.outE(), __.has('name')), true);
gives<Vertex>()(g.V().fold().coalesce(__.unfold<Vertex>(), __.addV('Person')), true);
gives<number>()(g.V().local(__.outE().count()), true);
gives<Vertex>()(g.V().as('a').out().select('a').out(), true);
gives<Edge>()(
  g
    .addE('KNOWS')
    .from_(__.V(1))
    .to(await g.V().one())
    .property('since', 1),
  true,
);
takes<Vertex | undefined>(await g.V().first());
for await (const edge of g.E()) takes<Edge>(edge);
takes(g.V().order().by('age', Order.desc).by(T.id).limit(2).project('a').by(__.values('a').fold()));
takes(g.V().groupCount().by(T.label).order(Scope.local).by(Column.values).select(Pop.all, 'a'));
takes(
  g
    .mergeV(new Map([[T.label, 'A']]))
    .option(Merge.onCreate, { a: 1 })
    .property(Cardinality.single, 'a', 2),
);
takes(
  g
    .V()
    .has(T.label, P.within('a', 'b'))
    .has('a', P.within([1, 2]))
    .valueMap(true, 'a')
    .where(__.select('a')),
);
let narrowed = g.V();
narrowed = narrowed.hasLabel('Person').has('age', 3).out();
takes<Traversal<Vertex>>(narrowed);

// @ts-expect-error An edge has no edges.
g.E().out();
// @ts-expect-error A vertex has no ends.
g.V().inV();
// @ts-expect-error A number has no properties.
g.V().count().values('name');
// @ts-expect-error The same holds in a child.
__.outE().outE();
// @ts-expect-error Only some steps start a traversal.
g.out();

const schema = defineSchema({
  vertices: { Person: { properties: { name: { type: 'string', required: true }, age: 'integer' } } },
  edges: { KNOWS: { properties: { since: 'integer' } } },
});
const db = await Graph.open(memory(), { schema });
takes<Graph>(db);
gives<string>()(db.g.V().hasLabel('Person').values('name'), true);
gives<number>()(db.g.V().has('Person', 'name', 'Ada').values('age'), true);
gives<string | number>()(db.g.V().hasLabel('Person').has('age', P.gt(3)).values(), true);
gives<number>()(db.g.V().outE('KNOWS').values('since'), true);
takes<string>((await db.g.addV('Person').property('name', 'Ada').one()).properties.name);
await db.transaction(async (tx) =>
  takes<string[]>(await tx.g.V().hasLabel('Person').values('name').toList()),
);

// @ts-expect-error There is no such label.
db.g.V().hasLabel('Persn');
// @ts-expect-error There is no such label.
db.g.V().out('KNOW');
// @ts-expect-error There is no such label.
db.g.addV('Persn');
// @ts-expect-error There is no such key.
db.g.V().hasLabel('Person').values('nme');
// @ts-expect-error An age is a number.
db.g.V().has('Person', 'age', 'old');
// @ts-expect-error An age is a number.
db.g.V().hasLabel('Person').has('age', P.gt('old'));
// @ts-expect-error A name is a string.
db.g.addV('Person').property('name', 1);
