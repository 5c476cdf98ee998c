import { rebuildIndexes } from '../schema/declare/commands.js';
import { examineGraph } from '../schema/integrity/examine.js';
import { damageBehind, Findings } from '../schema/integrity/findings.js';
import { recount } from '../schema/integrity/recount.js';
import { guard } from '../storage/failure.js';
import type { Stoppable, Watch } from '../storage/watch.js';
import { ANYTHING, BOOLEAN, checkOptions } from '../values/options.js';
import type { Context } from './context.js';
import type { GraphScope } from './graph-scope.js';

/** How a graph is checked. */
export interface CheckOptions extends Stoppable {
  /** First rebuild the counts and the indexes from the data, and then report what is still wrong. Default: false. */
  readonly repair?: boolean;
}

/** What a check has found. */
export interface CheckResult {
  /** Whether there are no problems. */
  ok: boolean;
  /** A sentence for each problem, and at most 100 of one kind. The wording may change between releases. */
  problems: string[];
}

const RULES = { repair: BOOLEAN, timeout: ANYTHING, signal: ANYTHING };

/** Each is a transaction of its own, so that one that cannot be done does not undo the other. */
const REPAIRS = { counts: recount, indexes: rebuildIndexes };

export async function checkGraph(context: Context<GraphScope>, options?: CheckOptions): Promise<CheckResult> {
  const { repair, ...control } = checkOptions(options, RULES, 'check');
  const { scope, connection, registry } = context;
  const findings = new Findings();
  await scope.run(async (watch) => {
    if (repair) await repairGraph(context, watch, findings);
    await findings.examine('The store', async (report) => {
      for (const problem of await guard(() => connection.store.check?.() ?? [])) report(problem);
    });
    await findings.examine('The graph', () =>
      connection.access.directly((view) => examineGraph(view, registry, watch, findings)),
    );
  }, control);
  return { ok: findings.problems.length === 0, problems: findings.problems };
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
