import type { Plugin } from '../../engine/plugin.js';
import { CYPHER } from './language.js';

/** It is not lazy, as nearly every program would have to wait for it. */
export const CYPHER_PLUGIN: Plugin = { name: '@edgewise/cypher', languages: [CYPHER] };
