import type { Command } from 'commander';

/** One of the things that `edgewise` does. Its action imports what is heavy, so that the others start quickly. */
export interface Subcommand {
  readonly name: string;
  readonly description: string;
  /** Command lines without the leading `edgewise`. The first is also shown in the main help. */
  readonly examples: readonly string[];
  /** Adds the arguments, the options and the action. What the action throws is a failure. */
  define(command: Command): void;
}
