import type { InputFile } from '../files/input-file.js';
import { formatOf, type ImportFormat } from './formats.js';

const SAMPLE_BYTES = 4096;

/** The first heading of a CSV export, at the start of a line. */
const CSV_EXPORT = /^[ "]*:(?:START_)?ID\{edgewise:1\}/im;

/** Tells the format of a file by its name and, where that leaves it open, by how it starts. */
export async function recognise(file: InputFile): Promise<ImportFormat> {
  const named = formatOf(file.name);
  const name = file.name.toLowerCase().replace(/\.gz$/, '');
  if (/\.(?:cypher|cql)$/.test(name)) {
    const message = 'An openCypher script is run, not imported: use db.execute, or edgewise query --file';
    throw file.error('INVALID_FORMAT', message);
  }
  const start = (await file.start(SAMPLE_BYTES)).bytes.toString('utf8', 0, SAMPLE_BYTES).trimStart();
  if (CSV_EXPORT.test(start)) return 'csv-export';
  if (named) return named;
  if (/^<[?!a-z]/i.test(start)) return 'graphml';
  if (!/^(?:\{|\[\s*[{[\]])/.test(start) && !/\.(?:nd)?jsonl?$/.test(name)) return 'csv';
  return (await import('../json/dialect.js')).dialectOf(file);
}
