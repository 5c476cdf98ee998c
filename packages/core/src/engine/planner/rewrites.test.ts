import { Graph, type PlanNode, toJson } from '@edgewise/core';
import { level } from '@edgewise/level';
import { memory } from '@edgewise/memory';
import { sqlite } from '@edgewise/sqlite';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { Random, randomGraph, randomParams, randomQuery } from '../../../test/random-queries.js';
import { without } from '../../../test/without-rewrites.js';
import { REWRITES } from './rewrite-names.js';

const FIRST_SEED = Number(process.env.EDGEWISE_SEED ?? 0);
const GRAPHS = Number(process.env.EDGEWISE_GRAPHS ?? 25);
const QUERIES = 40;

const folder = mkdtempSync(join(tmpdir(), 'edgewise-rewrites-'));
afterAll(() => rmSync(folder, { recursive: true }));

const operatorsIn = (node: PlanNode): string[] => [node.operator, ...node.children.flatMap(operatorsIn)];

it('gives the same answers with rewrites on and off, on every backend, and from a cached plan', async () => {
  const operators = new Set<string>();
  let answered = 0;
  for (let seed = FIRST_SEED; seed < FIRST_SEED + GRAPHS; seed++) {
    const random = new Random(seed);
    const script = randomGraph(random);
    const backends = [memory(), sqlite(join(folder, `${seed}.db`)), level(join(folder, `${seed}`))];
    const graphs = await Promise.all(backends.map((backend) => Graph.open(backend, { durability: 'off' })));
    for (const graph of graphs) await graph.execute(script);

    for (let i = 0; i < QUERIES; i++) {
      const { text, isOrdered } = randomQuery(random);
      for (const name of operatorsIn((await graphs[0].query(`EXPLAIN ${text}`)).plan!)) operators.add(name);
      for (const params of [randomParams(random), randomParams(random)]) {
        const about = `seed ${seed}\n${script}\n\n${text}\n${JSON.stringify(params)}\n`;
        const rowsOf = async (graph: Graph, off?: readonly (typeof REWRITES)[number][]) =>
          (await (off ? without(off, graph) : graph).query(text, params)).rows.map((row) => toJson(row));
        const answer = (rows: string[]) => (isOrdered ? rows : rows.toSorted());

        const expected = answer(await rowsOf(graphs[0], REWRITES));
        const rows = await rowsOf(graphs[0]);
        expect(answer(rows), about).toEqual(expected);
        const some = REWRITES.filter(() => random.chance(0.4));
        expect(answer(await rowsOf(graphs[0], some)), `${about}without ${some}`).toEqual(expected);
        // Backends agree even on the order of rows for which none is promised.
        for (const other of graphs.slice(1)) expect(await rowsOf(other), about).toEqual(rows);
        if (rows.length > 0) answered++;
      }
    }
    for (const graph of graphs) await graph.close();
  }

  expect(answered).toBeGreaterThan((GRAPHS * QUERIES * 2) / 3);
  expect([...operators]).toEqual(
    expect.arrayContaining(
      'IdSeek IndexSeek HashJoin Product Intersect ExpandInto EdgeEnds Repeat FrontierSearch ShortestPath AllShortestPaths ShortestByDeepening Degree StoredCount Top'.split(
        ' ',
      ),
    ),
  );
}, 600_000);
