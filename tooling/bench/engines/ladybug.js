import { requirePeer } from '../modules.js';
import { createAdapter } from './_kuzu-family.js';

export const notes =
  'On disk, sync API, COPY FROM CSV. PageRank and WCC need an extension that is not in the npm package.';
export const { load, open } = createAdapter(requirePeer('@ladybugdb/core'), { hasAlgorithms: false });
