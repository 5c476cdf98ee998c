import { rebuildIndexes } from '../kernel/catalog/commands.js';
import { examineGraph } from '../kernel/integrity/examine.js';
import { damageBehind, Findings } from '../kernel/integrity/findings.js';
import { recount } from '../kernel/integrity/recount.js';
import type { Watch } from '../runtime/cancellation.js';
import { guard } from '../storage/failure.js';
import type { GraphScope } from '../transactions/graph-scope.js';
import type { Context } from './context.js';

/** Each is a transaction of its own, so that one that cannot be done does not undo the other. */
const REPAIRS = { counts: recount, indexes: rebuildIndexes };

export async function findProblems(
  context: Context<GraphScope>,
  repair: boolean,
  watch: Watch,
): Promise<string[]> {
  const { connection, registry } = context;
  const findings = new Findings();
  if (repair) await repairGraph(context, watch, findings);
  await findings.examine('The store', async (report) => {
    for (const problem of await guard(() => connection.store.check?.() ?? [])) report(problem);
  });
  await findings.examine('The graph', () =>
    connection.access.directly((view) => examineGraph(view, registry, watch, findings)),
  );
  return findings.problems;
}

async function repairGraph(
  { scope, connection }: Context<GraphScope>,
  watch: Watch,
  findings: Findings,
): Promise<void> {
  // The cache may hold what the store had before it was damaged.
  connection.access.cache?.clear();
  for (const [name, rebuild] of Object.entries(REPAIRS)) {
    try {
      await scope.writeUnder(watch, rebuild);
    } catch (error) {
      findings.problems.push(`The ${name} cannot be rebuilt: ${damageBehind(error)}`);
    }
  }
}
