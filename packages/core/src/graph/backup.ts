import { invalidArgument } from '../errors/errors.js';
import type { Stoppable } from '../runtime/cancellation.js';
import type { Backend } from '../storage/backend.js';
import type { GraphScope } from '../transactions/graph-scope.js';
import type { OpenStore } from '../transactions/open-store.js';
import { describeInput } from '../values/from-js.js';
import { ANYTHING, checkOptions } from '../values/options.js';
import { CONTEXT, type Context } from './context.js';
import type { ReadableGraph } from './readable-graph.js';

/** One letter before a colon is a Windows drive. */
const URL_START = /^[a-z][a-z0-9+.-]+:|:\/\//i;

const RULES = { timeout: ANYTHING, signal: ANYTHING };

/**
 * Tells a graph how to find the backend for a URL or a path that `backup` is given.
 * @experimental
 */
export function locateBackupsWith(
  graph: ReadableGraph,
  locate: (target: string, source: Backend) => Promise<Backend>,
): void {
  const { openStore } = graph[CONTEXT];
  openStore.locateBackup = (target) => locate(target, openStore.backend);
}

export async function backUp(
  { scope, openStore }: Context<GraphScope>,
  target: string | Backend,
  options?: Stoppable,
): Promise<void> {
  await scope.run(
    (cancellation) =>
      openStore.access.directly(async (view) => {
        const { writeBackup } = await import('../storage/backup.js');
        return writeBackup(
          view,
          await backendOf(target, openStore),
          openStore.settings.lockTimeout,
          cancellation,
        );
      }, cancellation),
    checkOptions(options, RULES, 'backup'),
    // A copy that is stopped has yet to be removed.
    openStore.pipeline.patience,
  );
}

async function backendOf(target: string | Backend, { backend, locateBackup }: OpenStore): Promise<Backend> {
  if (typeof target !== 'string' && typeof (target as Backend | undefined)?.open === 'function')
    return target;
  if (typeof target !== 'string' || target === '') {
    throw invalidArgument(`backup takes a path, a URL or a backend, not ${describeInput(target)}`);
  }
  if (locateBackup) return await locateBackup(target);
  if (backend.at && !URL_START.test(target)) return backend.at(target);
  throw invalidArgument(
    `On a graph from Graph.open, backup takes a backend such as sqlite(path)${backend.at ? ', or a path' : ''}. ` +
      'A graph from open() also takes any path or URL',
  );
}
