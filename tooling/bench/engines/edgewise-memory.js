import { createAdapter } from './_edgewise.js';

export const notes = 'In memory; its cold start includes reading the CSV files.';
export const { load, open } = createAdapter(() => 'memory:', { persistent: false });
