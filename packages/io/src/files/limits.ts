import { ImportError, type ImportLocation } from '@edgewise/core';

/** Bounds on what a file may ask for. Past one of them the import fails with the code `TOO_LARGE`. */
export interface ImportLimits {
  /** The bytes of one field. Default: 16 MiB. */
  readonly fieldSize: number;
  /** The bytes of one row. Default: 64 MiB. */
  readonly rowSize: number;
  /** The cells of one row. Default: 16,384. */
  readonly columns: number;
  /** How deeply JSON or XML may be nested. Past it, the code is `TOO_DEEP`. Default: 512. */
  readonly depth: number;
  /** How many times its own size a gzip file may grow to, once it is past 16 MiB. Default: 200. */
  readonly gzipRatio: number;
  /** The bad rows that `onError: 'skip'` collects. Default: 100,000. */
  readonly badRows: number;
}

export const DEFAULT_LIMITS: ImportLimits = {
  fieldSize: 2 ** 24,
  rowSize: 2 ** 26,
  columns: 2 ** 14,
  depth: 512,
  gzipRatio: 200,
  badRows: 100_000,
};

/** The refusal at a limit. `what` is a sentence with no full stop. */
export function pastLimit(limit: keyof ImportLimits, what: string, place: ImportLocation): ImportError {
  return new ImportError(
    limit === 'depth' ? 'TOO_DEEP' : 'TOO_LARGE',
    `${what}. The option limits.${limit} allows more`,
    place,
  );
}
