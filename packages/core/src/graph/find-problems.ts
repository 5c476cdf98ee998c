import { rebuildIndexes } from '../kernel/catalog/commands.js';
import { examineGraph } from '../kernel/integrity/examine.js';
import { damageBehind, Findings } from '../kernel/integrity/findings.js';
import { recount } from '../kernel/integrity/recount.js';
import type { CancellationToken } from '../runtime/cancellation.js';
import { guard } from '../storage/failure.js';
import type { Context } from './context.js';

/** Each is a transaction of its own, so that one that cannot be done does not undo the other. */
const REPAIRS = { counts: recount, indexes: rebuildIndexes };

export async function findProblems(
  context: Context,
  repair: boolean,
  cancellation: CancellationToken,
): Promise<string[]> {
  const { openStore, registry } = context;
  const findings = new Findings();
  if (repair) await repairGraph(context, cancellation, findings);
  await findings.examine('The store', async (report) => {
    const problems = await guard(() => openStore.store.check?.(cancellation.signal) ?? []);
    for (const problem of problems) report(problem);
  });
  await findings.examine('The graph', () =>
    openStore.access.directly((view) => examineGraph(view, registry, cancellation, findings), cancellation),
  );
  return findings.problems;
}

async function repairGraph(
  { openStore }: Context,
  cancellation: CancellationToken,
  findings: Findings,
): Promise<void> {
  // The cache may hold what the store had before it was damaged.
  openStore.access.cache?.clear();
  for (const [name, rebuild] of Object.entries(REPAIRS)) {
    try {
      await openStore.pipeline.autocommit(rebuild, cancellation);
    } catch (error) {
      findings.problems.push(`The ${name} cannot be rebuilt: ${damageBehind(error)}`);
    }
  }
}
