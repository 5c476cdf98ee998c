/**
 * A regular expression that is made when it is first used. As a literal, one with Unicode classes takes up to a
 * millisecond of each start, even if it is never used.
 */
export function lazyPattern(source: string, flags: string): () => RegExp {
  let pattern: RegExp | undefined;
  return () => (pattern ??= new RegExp(source, flags));
}
