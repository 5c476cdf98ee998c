// Questions of the kinds that LDBC's interactive workload and its subgraph benchmark ask. A pair has Edgewise's
// text first, and then the peers', where their dialect differs.

export const PARAMS = {
  person: 4398046511333,
  other: 7e14 + 8796093022220,
  comment: 206158430253,
  tag: 'Carl_Gustaf_Emil_Mannerheim',
  from: 1270000000000,
  until: 1290000000000,
};

const FRIENDS = 'MATCH (p:person {id: $person})-[:knows*1..2]-(f:person) WHERE f.id <> p.id WITH DISTINCT f';
const MESSAGES = `RETURN f.id, f.firstName, m.id AS id, coalesce(m.content, m.imageFile), m.creationDate AS date
  ORDER BY date DESC, id LIMIT 20`;
const TWO_STEPS = `MATCH (a:person)-[:knows]-(b:person)-[:knows]-(c:person)-[:hasInterest]->(:tag)
  WHERE a.id <> c.id`;

const nearNamesakes = (path, length) => `
  MATCH (p:person {id: $person}), (f:person {firstName: 'John'}) WHERE p.id <> f.id
  MATCH ${path} WITH f, min(${length}) AS distance ORDER BY distance, f.id LIMIT 20
  MATCH (f)-[:isLocatedIn]->(c:place) OPTIONAL MATCH (f)-[:workAt]->(o:organisation)
  RETURN f.id AS id, distance, c.name, count(o) ORDER BY distance, id`;

export const SOCIAL_QUERIES = {
  'latest messages, with their threads': `
    MATCH (:person {id: $person})<-[:hasCreator]-(m) WITH m ORDER BY m.creationDate DESC, m.id LIMIT 10
    MATCH (m)-[:replyOf*0..]->(p:post)-[:hasCreator]->(a:person)
    RETURN m.id AS id, p.id, a.firstName ORDER BY id`,
  friends: `
    MATCH (:person {id: $person})-[k:knows]-(f:person)
    RETURN f.id AS id, f.firstName, k.creationDate AS date ORDER BY date DESC, id`,
  'forum of a comment': `
    MATCH (:comment {id: $comment})-[:replyOf*0..]->(:post)<-[:containerOf]-(f:forum)-[:hasModerator]->(m:person)
    RETURN f.id, m.id`,
  'near people of one name': [
    nearNamesakes('path = shortestPath((p)-[:knows*1..3]-(f))', 'length(path)'),
    nearNamesakes('(p)-[path:knows* SHORTEST 1..3]-(f)', 'length(path)'),
  ],
  "friends' latest messages": `
    MATCH (:person {id: $person})-[:knows]-(f:person)<-[:hasCreator]-(m) WHERE m.creationDate <= $until ${MESSAGES}`,
  'travellers to two countries': `
    ${FRIENDS} MATCH (x:place {name: 'India'}), (y:place {name: 'China'})
    MATCH (f)<-[:hasCreator]-(m)-[:isLocatedIn]->(c:place)
    WHERE (c = x OR c = y) AND m.creationDate >= $from AND m.creationDate < $until
    RETURN f.id AS id, sum(CASE WHEN c = x THEN 1 ELSE 0 END) AS n ORDER BY n DESC, id LIMIT 20`,
  "friends' topics": `
    MATCH (:person {id: $person})-[:knows]-(f:person), (f)<-[:hasCreator]-(post:post)-[:hasTag]->(t:tag)
    WITH DISTINCT t, post WITH t, sum(CASE WHEN post.creationDate >= $from THEN 1 ELSE 0 END) AS n
    RETURN t.name AS name, n ORDER BY n DESC, name LIMIT 10`,
  'forums that friends have joined': `
    ${FRIENDS} MATCH (f)<-[m:hasMember]-(forum:forum) WHERE m.joinDate > $from
    OPTIONAL MATCH (f)<-[:hasCreator]-(post:post)<-[:containerOf]-(forum)
    RETURN forum.id AS id, count(post) AS n ORDER BY n DESC, id LIMIT 20`,
  'tags that go with a tag': `
    ${FRIENDS} MATCH (f)<-[:hasCreator]-(post:post), (post)-[:hasTag]->(t:tag {name: $tag}), (post)-[:hasTag]->(o:tag)
    WHERE o.id <> t.id RETURN o.name AS name, count(post) AS n ORDER BY n DESC, name LIMIT 10`,
  'latest likers': `
    MATCH (p:person {id: $person})<-[:hasCreator]-(m)<-[l:likes]-(k:person) WITH p, k, max(l.creationDate) AS date
    RETURN k.id AS id, date, NOT EXISTS { MATCH (k)-[:knows]-(p) } ORDER BY date DESC, id LIMIT 20`,
  'latest messages within two steps': `
    ${FRIENDS} MATCH (f)<-[:hasCreator]-(m) WHERE m.creationDate < $until ${MESSAGES}`,
  'people to recommend': `
    MATCH (p:person {id: $person})-[:knows*2..2]-(f:person) WHERE f.id <> p.id AND NOT (f)-[:knows]-(p)
    WITH DISTINCT p, f OPTIONAL MATCH (f)<-[:hasCreator]-(post:post)
    WITH f, sum(CASE WHEN EXISTS { MATCH (post)-[:hasTag]->(:tag)<-[:hasInterest]-(p) } THEN 1 ELSE 0 END) AS n
    RETURN f.id AS id, n ORDER BY n DESC, id LIMIT 10`,
  'experts on a class of tags': `
    MATCH (t:tag)-[:hasType|isSubclassOf*0..]->(:tagclass {name: 'Athlete'}) WITH collect(t.id) AS tags
    MATCH (:person {id: $person})-[:knows]-(f:person)<-[:hasCreator]-(c:comment)-[:replyOf]->(:post)-[:hasTag]->(t:tag)
    WHERE t.id IN tags RETURN f.id AS id, count(DISTINCT c) AS n ORDER BY n DESC, id LIMIT 20`,
  'distance of two people': [
    'MATCH (a:person {id: $person}), (b:person {id: $other}), p = shortestPath((a)-[:knows*]-(b)) RETURN length(p)',
    'MATCH (a:person {id: $person})-[p:knows* SHORTEST 1..30]-(b:person {id: $other}) RETURN length(p)',
  ],
  'count of a long chain': `
    MATCH (:place)<-[:isPartOf]-(:place)<-[:isLocatedIn]-(:person)<-[:hasMember]-(:forum)-[:containerOf]->(:post)
      <-[:replyOf]-(:comment)-[:hasTag]->(:tag)-[:hasType]->(:tagclass) RETURN count(*)`,
  'count of replies between friends': `
    MATCH (a:person)-[:knows]-(b:person), (a)<-[:hasCreator]-(:comment)-[:replyOf]->(:post)-[:hasCreator]->(b)
    RETURN count(*)`,
  'count of triangles within a country': `
    MATCH (a:person)-[:isLocatedIn]->(:place)-[:isPartOf]->(country:place)
    MATCH (b:person)-[:isLocatedIn]->(:place)-[:isPartOf]->(country)
    MATCH (c:person)-[:isLocatedIn]->(:place)-[:isPartOf]->(country)
    MATCH (a)-[:knows]-(b)-[:knows]-(c)-[:knows]-(a) RETURN count(*)`,
  'count of interests two steps away': `${TWO_STEPS} RETURN count(*)`,
  'the same, of strangers': `${TWO_STEPS} AND NOT (a)-[:knows]-(c) RETURN count(*)`,
  'count with optional likes and replies': `
    MATCH (:tag)<-[:hasTag]-(m:post)-[:hasCreator]->(:person)
    OPTIONAL MATCH (m)<-[:likes]-(:person) OPTIONAL MATCH (m)<-[:replyOf]-(:comment) RETURN count(*)`,
  'count of replies with other tags': `
    MATCH (a:tag)<-[:hasTag]-(m)<-[:replyOf]-(c:comment)-[:hasTag]->(b:tag)
    WHERE a.id <> b.id AND NOT (c)-[:hasTag]->(a) RETURN count(*)`,
};
