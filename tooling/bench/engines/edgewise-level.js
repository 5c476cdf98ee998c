import { createAdapter } from './_edgewise.js';

export const notes = 'LevelDB folder, default durability and cache.';
export const { load, open } = createAdapter((dir) => `level:${dir}/graph`, { persistent: true });
