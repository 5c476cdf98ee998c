/**
 * Data in and out: files, and a writer for large amounts.
 * @module
 */
export type { EndColumn, TableColumn, TableOptions } from './csv/options.js';
export type { ImportLimits } from './files/limits.js';
export type { ImportFormat } from './import/formats.js';
export { importFiles } from './import/import-files.js';
export type {
  FileOptions,
  ImportOptions,
  ImportProgress,
  ImportResult,
  ImportSource,
} from './import/options.js';
export { bulk, type BulkKey, type BulkTarget, type BulkWriter } from './bulk/bulk.js';
export type { BulkFailure, BulkOptions, BulkProgress, BulkResult } from './bulk/options.js';
export { ioPlugin, type IoPluginOptions } from './plugin.js';
export { copyGraph, type CopyOptions, type CopyResult } from './copy/copy-graph.js';
export { csvLine } from './csv-export/spreadsheet-cells.js';
export { exportGraph, type ExportOptions, type ExportResult } from './export/export-graph.js';
export { exportQuery, type ExportQueryOptions } from './export/export-query.js';
export type { ExportFormat } from './export/formats.js';
export type { ExportProgress, SelectionOptions } from './export/options.js';
export {
  fromGraphology,
  type GraphologyData,
  type GraphologySource,
  toGraphology,
} from './graphology/convert.js';
