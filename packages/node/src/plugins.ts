import type { LazyPlugin } from '@edgewise/core/plugin';

/** The plug-ins that `open` gives every graph. Each `load` is a dynamic import, so that none slows the start. */
export const PLUGINS: readonly LazyPlugin[] = [];
