/**
 * The LevelDB backend.
 * @module
 */
export { level, type LevelOptions } from './level.js';
