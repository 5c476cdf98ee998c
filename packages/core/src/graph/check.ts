import type { Stoppable } from '../runtime/cancellation.js';
import type { GraphScope } from '../transactions/graph-scope.js';
import { ANYTHING, BOOLEAN, checkOptions } from '../values/options.js';
import type { Context } from './context.js';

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

export async function checkGraph(context: Context<GraphScope>, options?: CheckOptions): Promise<CheckResult> {
  const { repair = false, ...control } = checkOptions(options, RULES, 'check');
  const problems = await context.scope.run(
    async (cancellation) => (await import('./find-problems.js')).findProblems(context, repair, cancellation),
    control,
  );
  return { ok: problems.length === 0, problems };
}
