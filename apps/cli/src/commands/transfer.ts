// What `export` and `copy` have in common.
import type { ExportProgress, SelectionOptions } from '@edgewise/io';
import type { Command } from 'commander';
import { elements } from '../amounts.js';
import { interruptibly } from '../terminal/interrupt.js';
import { printNote } from '../terminal/output.js';
import { ProgressBar } from '../terminal/progress-bar.js';

export function withLabelOptions(command: Command): Command {
  const add = (label: string, earlier: string[] = []): string[] => [...earlier, label];
  return command
    .option('--vertex-label <label>', 'only such vertices and the edges between them; may be repeated', add)
    .option('--edge-label <label>', 'only such edges; may be repeated', add);
}

/** Runs work under a progress bar, lets Ctrl-C stop it, and prints its warnings. */
export async function transfer<Result extends { readonly warnings: readonly string[] }>(
  work: (control: Pick<SelectionOptions, 'signal' | 'onProgress'>) => Promise<Result>,
): Promise<Result> {
  const bar = new ProgressBar();
  const onProgress = (progress: ExportProgress): void =>
    bar.update((progress.vertices + progress.edges) / progress.total, elements(progress));
  const result = await interruptibly((signal) => work({ signal, onProgress })).finally(() => bar.clear());
  for (const warning of result.warnings) printNote(`warning: ${warning}`);
  return result;
}
