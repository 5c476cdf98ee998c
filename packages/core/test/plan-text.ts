import type { Graph, PlanNode } from '@edgewise/core';

const linesOf = (node: PlanNode): string[] => [
  `${node.operator} ${node.details}`,
  ...node.children.flatMap(linesOf),
];

/** The plan of a query, with a line for each operator, the last first. */
export const planOf = async (db: Graph, text: string) =>
  linesOf((await db.query(`EXPLAIN ${text}`)).plan!).join('\n');
