/**
 * Opens a graph by its URL, on any backend and with every plug-in. This is the main entry of `edgewise`, and
 * also exports all that `@edgewise/core` does.
 * @module
 */
export * from '@edgewise/core';
export type { LocateOptions } from './locate.js';
export { type Graphs, graphs, type GraphsOptions } from './many/graphs.js';
export { drop, exists, open, type OpenOptions } from './open.js';
export type { BackendResolver } from './schemes.js';
