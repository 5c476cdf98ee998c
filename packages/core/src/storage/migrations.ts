import type { View, Writes } from './view.js';

/** Rewrites what core keeps in a store, from one format to the next. The header's first byte is set for it. */
export type Migration = (view: View, writes: Writes) => Promise<void>;

/** The first leads from format 1 to 2, and so on. To add one is to declare a new format. */
export const MIGRATIONS: readonly Migration[] = [];
