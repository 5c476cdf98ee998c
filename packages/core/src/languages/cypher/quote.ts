import { invalidArgument } from '../../errors/errors.js';

/**
 * Quotes a label, key or variable for the text of a query, where a parameter cannot stand. Whatever the
 * name holds, the result is read as that one name.
 *
 * @example
 * ```ts
 * await db.query(`MATCH (n:${quoteIdentifier(label)}) RETURN count(*) AS total`);
 * ```
 */
export function quoteIdentifier(name: string): string {
  if (typeof name !== 'string') throw invalidArgument(`quoteIdentifier() takes a string, not ${typeof name}`);
  return `\`${name.replaceAll('`', '``')}\``;
}
