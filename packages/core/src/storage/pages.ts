/** Elements with neighbouring ids share a page, in the read cache and in the memory backend. */
export const PAGE_SIZE = 256;

/** The page of an id. Ids reach 2^53, so this cannot be a shift. */
export function pageOf(id: number): number {
  return Math.floor(id / PAGE_SIZE);
}
