// These statements have no ORDER BY, which would sort a whole supernode for each page. CROSS JOIN fixes the
// order of the loops, and INDEXED BY the order within a vertex.
import type { EdgeDirection, NeighborBatch, NeighborRun } from '@edgewise/core/storage';
import type { AnyConnection, Query } from './connection.js';
import type { Tables } from './layout.js';
import { FIRST_PAGE_SIZE, LIMIT, nextPageSize } from './paging.js';

interface Queries {
  /** The first edges of many vertices. */
  readonly start: Query;
  /** The edges of one vertex that come after a given one. */
  readonly resume: Query;
  readonly degrees: Query;
}

/** The labels are left out where just one was asked for, as writing and parsing them takes a quarter of the time. */
type Page = [inputs: number[], labels: string[] | null, others: number[], edges: number[]];

const FILTERS = {
  all: '',
  one: 'AND label = @labels',
  some: 'AND label IN (SELECT value FROM json_each(@labels))',
};

function queriesFor(direction: EdgeDirection, filter: string): Queries {
  const [own, other] = direction === 'out' ? ['source', 'target'] : ['target', 'source'];
  const edges = (tables: Tables): string => `${tables.edges} e INDEXED BY ${tables[direction]}`;
  const labels = filter === FILTERS.one ? "'null'" : 'json_group_array(label)';
  const page = (rows: string): string => `
    SELECT json_group_array(input), ${labels}, json_group_array(other), json_group_array(edge)
    FROM (${rows} ${LIMIT})`;
  const columns = `label, ${other} AS other, e.id AS edge`;
  const rest = (tables: Tables, condition: string): string =>
    `SELECT 0 AS input, ${columns} FROM ${edges(tables)} WHERE ${own} = @vertex AND ${condition}`;
  return {
    start: (tables) =>
      page(`SELECT asked.key AS input, ${columns}
            FROM json_each(@ids) asked CROSS JOIN ${edges(tables)} ON ${own} = asked.value ${filter}`),
    resume: (tables) =>
      page(`${rest(tables, `label = @label AND ${other} = @other AND e.id > @edge`)}
            UNION ALL ${rest(tables, `label = @label AND ${other} > @other`)}
            UNION ALL ${rest(tables, filter ? LATER_OF_SOME : 'label > @label')}`),
    degrees: (tables) => `
      SELECT json_group_array((SELECT count(*) FROM ${edges(tables)} WHERE ${own} = asked.value ${filter}))
      FROM json_each(@ids) asked`,
  };
}

const LATER_OF_SOME = 'label IN (SELECT value FROM json_each(@later))';

const byFilter = (direction: EdgeDirection): Record<keyof typeof FILTERS, Queries> => ({
  all: queriesFor(direction, FILTERS.all),
  one: queriesFor(direction, FILTERS.one),
  some: queriesFor(direction, FILTERS.some),
});

const QUERIES = { out: byFilter('out'), in: byFilter('in') };

/** The statements for a direction and some labels, and the value of their parameter `labels`. */
function choose(direction: EdgeDirection, labels?: readonly string[]): [Queries, string | undefined] {
  const { all, one, some } = QUERIES[direction];
  if (labels === undefined) return [all, undefined];
  return labels.length === 1 ? [one, labels[0]] : [some, JSON.stringify(labels)];
}

export function degreesOf(
  connection: AnyConnection,
  ids: readonly number[],
  direction: EdgeDirection,
  wanted?: readonly string[],
): number[] {
  const [{ degrees }, labels] = choose(direction, wanted);
  return JSON.parse(
    connection.prepared(degrees).get({ ids: JSON.stringify(ids), labels }) as string,
  ) as number[];
}

export function* neighborPages(
  connection: AnyConnection,
  ids: readonly number[],
  direction: EdgeDirection,
  wanted?: readonly string[],
): Generator<NeighborBatch, void> {
  const [{ start, resume }, labels] = choose(direction, wanted);
  let limit = FIRST_PAGE_SIZE;
  let position = 0;
  /** The last edge that was given, if the vertex at `position` may have more. */
  let after: { label: string; other: number; edge: number; later: string } | undefined;
  while (position < ids.length) {
    const asked = ids.slice(position, position + (after ? 1 : limit));
    const row = after
      ? connection.prepared(resume).get({ ...after, vertex: asked[0], limit })
      : connection.prepared(start).get({ ids: JSON.stringify(asked), labels, limit });
    const page = (row as string[]).map((column): unknown => JSON.parse(column)) as Page;
    const [inputs, names, others, edges] = page;
    const labelAt = (row: number): string => (names ? names[row] : (labels as string));
    if (inputs.length > 0) yield batchOf(page, position, labelAt);
    if (inputs.length < limit) {
      position += asked.length;
      after = undefined;
    } else {
      const last = limit - 1;
      const later = JSON.stringify(wanted?.slice(wanted.indexOf(labelAt(last)) + 1) ?? []);
      position += inputs[last];
      after = { label: labelAt(last), other: others[last], edge: edges[last], later };
    }
    limit = nextPageSize(limit);
  }
}

function batchOf(
  [inputs, labels, others, edges]: Page,
  offset: number,
  labelAt: (row: number) => string,
): NeighborBatch {
  const batch = { inputs: [] as number[], runs: [] as NeighborRun[] };
  for (let start = 0, end = 1; start < inputs.length; end++) {
    if (end < inputs.length && inputs[end] === inputs[start] && labels?.[end] === labels?.[start]) continue;
    batch.inputs.push(offset + inputs[start]);
    batch.runs.push({
      label: labelAt(start),
      others: others.slice(start, end),
      edges: edges.slice(start, end),
    });
    start = end;
  }
  return batch;
}
