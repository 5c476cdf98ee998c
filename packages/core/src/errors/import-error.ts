import { brandError, EdgewiseError } from './errors.js';

/** Where in which file an import went wrong. */
export interface ImportLocation {
  /** The path of the file, as it was given. */
  readonly file: string;
  /** The line, counted from 1. */
  readonly line?: number;
  /** The column, counted from 1: of the table in a CSV file, and of the line in any other. */
  readonly column?: number;
}

/** A file could not be imported. The message starts with the place. */
export class ImportError extends EdgewiseError {
  static {
    brandError(this, 'ImportError');
  }

  /** The path of the file, as it was given. */
  readonly file: string;
  /** The line, counted from 1, unless the fault is with the file as a whole. */
  readonly line: number | undefined;
  /** The column, counted from 1, unless the fault is with the line as a whole. */
  readonly column: number | undefined;
  /** With `commitEvery`, how much was committed before the error. */
  declare readonly committed?: { readonly vertices: number; readonly edges: number };

  constructor(code: string, message: string, { file, line, column }: ImportLocation, options?: ErrorOptions) {
    const place = [file];
    if (line !== undefined) place.push(`line ${line}`);
    if (column !== undefined) place.push(`column ${column}`);
    super(code, `${place.join(', ')}: ${message}`, options);
    this.file = file;
    this.line = line;
    this.column = column;
  }
}
