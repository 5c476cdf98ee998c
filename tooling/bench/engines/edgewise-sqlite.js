import { createAdapter } from './_edgewise.js';

export const notes = 'SQLite file, default durability and cache.';
export const { load, open } = createAdapter((dir) => `sqlite:${dir}/graph.db`, { persistent: true });
