// Labels are stored as UTF-8 bytes: `text` cannot hold NUL, and sorts by the database's collation.
import { createHash } from 'node:crypto';

/** An entry of an index must fit in a third of a page. */
const MAX_WHOLE_BYTES = 512;

/**
 * What is indexed of a label: all of it, or for a long one its start and a hash. Keys sort as their labels do,
 * except among long labels with the same start.
 */
export function keyOfLabel(label: string): Buffer {
  const bytes = Buffer.from(label);
  if (bytes.length <= MAX_WHOLE_BYTES) return bytes;
  return Buffer.concat([bytes.subarray(0, MAX_WHOLE_BYTES), createHash('sha256').update(bytes).digest()]);
}

/** The value of the column `long_label`. */
export function longLabel(label: string): Buffer | null {
  return Buffer.byteLength(label) > MAX_WHOLE_BYTES ? Buffer.from(label) : null;
}

export const isKeyOfLongLabel = (hex: string): boolean => hex.length > 2 * MAX_WHOLE_BYTES;

/** Selects the whole label of an edge, for {@link labelFromHex}. */
export const WHOLE_LABEL = "encode(coalesce(long_label, label), 'hex')";

export const labelFromHex = (hex: string): string => Buffer.from(hex, 'hex').toString();
