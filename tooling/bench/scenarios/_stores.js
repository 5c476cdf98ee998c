import { join } from 'node:path';

/** The number of vertices that the figures are for, unless a scenario says that it takes ten times as many. */
export const N = Number(process.env.N ?? 100_000);

export const BACKENDS = process.env.BACKENDS?.split(',') ?? ['memory', 'sqlite', 'level'];

export const urlOf = (backend, folder, name) =>
  backend === 'memory' ? 'memory:' : `${backend}:${join(folder, `${name}.${backend}`)}`;

export const ratio = (name, value, target) => ({ name, value, unit: '×', target });
export const time = (name, value) => ({ name, value, unit: 'ms' });
