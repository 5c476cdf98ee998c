import type { Durability, ImportError } from '@edgewise/core';
import { ANYTHING, BOOLEAN, checkOptions, OBJECT, oneOf, type Rule, STRING } from '@edgewise/core/internal';
import { TABLE_RULES, type TableOptions } from '../csv/options.js';
import { encodingNamed } from '../files/decoders.js';
import { DEFAULT_LIMITS, type ImportLimits } from '../files/limits.js';
import { FORMATS, type ImportFormat } from './formats.js';

/** How a file is read. Given to {@link importFiles} itself, these hold for each file that does not say otherwise. */
export interface FileOptions extends TableOptions {
  /** Default: what the file's name or its content says. */
  readonly format?: ImportFormat;
  /** A name that `TextDecoder` knows. Default: UTF-8, UTF-16 or Windows-1252, as the bytes show. */
  readonly encoding?: string;
}

/** A file, and how it is read. */
export interface ImportSource extends FileOptions {
  /** Where it is. It may be gzipped. */
  readonly path: string | URL;
}

/** How far an import has got. */
export interface ImportProgress {
  /** The file that is being read. */
  readonly file: string;
  /** The bytes on disk that have been read, of all files together. */
  readonly bytesRead: number;
  /** The bytes on disk of all files together. */
  readonly totalBytes: number;
  /** The vertices that have been written. */
  readonly vertices: number;
  /** The edges that have been written. */
  readonly edges: number;
}

/** The options of {@link importFiles}. */
export interface ImportOptions extends FileOptions {
  /** Commit after this many vertices and edges. Default: once, at the end, so that it is all or nothing. */
  readonly commitEvery?: number;
  /** Whether a bad row ends the import (`'fail'`, the default), or is left out and listed in `errors`. */
  readonly onError?: 'fail' | 'skip';
  /** Merge a row into the vertex that has its key, or the edge that has its label and ends, if there is one. */
  readonly upsert?: boolean;
  /** First remove all vertices and edges, in the same transaction. A backup then replaces the schema too. */
  readonly clear?: boolean;
  /** Check everything and give the result, but keep nothing. */
  readonly dryRun?: boolean;
  /** Overrides the graph's level. */
  readonly durability?: Durability;
  /** Bounds on what a file may ask for. */
  readonly limits?: Partial<ImportLimits>;
  /** Stops the import when it fires. */
  readonly signal?: AbortSignal;
  /** Called after each batch of rows. */
  readonly onProgress?: (progress: ImportProgress) => void;
}

/** What an import has done. */
export interface ImportResult {
  /** The vertices that were added or, by an upsert, merged into. */
  readonly vertices: number;
  /** The same for edges. */
  readonly edges: number;
  /** With `onError: 'skip'`, why each bad row was left out. */
  readonly errors: ImportError[];
  /** What was guessed or passed over, and the option that settles it. */
  readonly warnings: string[];
}

const COUNT: Rule = {
  expected: 'a whole number from 1 up',
  test: (value) => value === Infinity || (Number.isInteger(value) && (value as number) > 0),
};

/** The rules for options that `bulk` has too. */
export const WRITE_RULES = {
  commitEvery: COUNT,
  onError: oneOf('fail', 'skip'),
  durability: oneOf('full', 'normal', 'off'),
  signal: ANYTHING,
  onProgress: { expected: 'a function', test: (value: unknown) => typeof value === 'function' },
};

const fileRules = (): Record<keyof FileOptions, Rule> => ({
  ...TABLE_RULES,
  format: oneOf(...Object.keys(FORMATS)),
  encoding: STRING,
});

const PATH: Rule = {
  expected: 'a path or a file: URL',
  test: (value) => typeof value === 'string' || (value instanceof URL && value.protocol === 'file:'),
};

export function checkImportOptions(options: ImportOptions | undefined): ImportOptions {
  const rules = {
    ...fileRules(),
    ...WRITE_RULES,
    upsert: BOOLEAN,
    clear: BOOLEAN,
    dryRun: BOOLEAN,
    limits: OBJECT,
  };
  return checkOptions(options, rules, 'importFiles');
}

export function checkLimits(limits: Partial<ImportLimits> | undefined): ImportLimits {
  const rules = Object.fromEntries(Object.keys(DEFAULT_LIMITS).map((name) => [name, COUNT]));
  return { ...DEFAULT_LIMITS, ...checkOptions(limits, rules as Record<keyof ImportLimits, Rule>, 'limits') };
}

/** A source's own options, laid over those of the import. */
export function checkSource(
  source: string | URL | ImportSource,
  defaults: FileOptions,
): Partial<ImportSource> {
  const given = typeof source === 'string' || source instanceof URL ? { path: source } : source;
  const options = { ...defaults, ...checkOptions(given, { path: PATH, ...fileRules() }, 'a file to import') };
  return { ...options, encoding: options.encoding && encodingNamed(options.encoding) };
}
