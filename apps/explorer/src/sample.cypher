// A made-up company: its people, teams, projects and skills.
CREATE CONSTRAINT person_name FOR (p:Person) REQUIRE p.name IS UNIQUE;

UNWIND [
  ['Aster', 'Storage', '2019-03-11', ['Granary'], ['SQL', 'Rust']],
  ['Birch', 'Storage', '2020-07-01', ['Granary', 'Ferry'], ['SQL']],
  ['Cedar', 'Storage', '2022-01-17', ['Granary'], ['Rust']],
  ['Clover', 'Storage', '2023-09-04', ['Ferry'], []],
  ['Dahlia', 'Web', '2018-05-21', ['Lantern'], ['TypeScript']],
  ['Elm', 'Web', '2021-11-08', ['Lantern', 'Ferry'], ['TypeScript']],
  ['Fern', 'Web', '2024-02-12', ['Lantern'], ['Design']],
  ['Hazel', 'Web', '2022-06-27', ['Mosaic'], ['Design', 'TypeScript']],
  ['Iris', 'Research', '2017-10-02', ['Compass'], ['Statistics', 'SQL']],
  ['Juniper', 'Research', '2021-04-19', ['Compass'], ['Statistics']],
  ['Laurel', 'Research', '2023-01-30', ['Compass', 'Almanac'], ['Writing']],
  ['Maple', 'Research', '2020-08-24', ['Almanac'], ['Statistics']],
  ['Olive', 'Support', '2019-12-09', ['Almanac'], ['Writing']],
  ['Poppy', 'Support', '2024-05-06', ['Mosaic'], ['Design']],
  ['Rowan', 'Support', '2022-10-10', ['Mosaic'], []],
  ['Willow', 'Support', '2021-02-15', [], ['Writing']]
] AS row
CREATE (p:Person {name: row[0], joined: date(row[2])})
MERGE (team:Team {name: row[1]})
CREATE (p)-[:MEMBER_OF]->(team)
FOREACH (name IN row[3] | MERGE (project:Project {name: name}) CREATE (p)-[:WORKS_ON]->(project))
FOREACH (name IN row[4] | MERGE (skill:Skill {name: name}) CREATE (p)-[:HAS]->(skill));

UNWIND [
  ['Aster', 'Birch', 2020], ['Aster', 'Cedar', 2022], ['Aster', 'Iris', 2019], ['Birch', 'Clover', 2023],
  ['Birch', 'Elm', 2021], ['Elm', 'Dahlia', 2021], ['Dahlia', 'Fern', 2024], ['Fern', 'Hazel', 2024],
  ['Hazel', 'Poppy', 2024], ['Poppy', 'Rowan', 2024], ['Rowan', 'Willow', 2022], ['Iris', 'Juniper', 2021],
  ['Iris', 'Maple', 2020], ['Juniper', 'Laurel', 2023], ['Maple', 'Olive', 2020], ['Olive', 'Willow', 2021],
  ['Laurel', 'Willow', 2023]
] AS row
MATCH (a:Person {name: row[0]}), (b:Person {name: row[1]})
CREATE (a)-[:KNOWS {since: row[2]}]->(b);
