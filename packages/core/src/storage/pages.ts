/** Elements with neighbouring ids share a page, in the read cache and in the memory backend. */
export const PAGE_SIZE = 256;

/** The number of an id's page. */
export function pageOf(id: number): number {
  return id <= 0x7fffffff ? id >> 8 : Math.floor(id / PAGE_SIZE);
}

/** The position of an id in its page. */
export function slotOf(id: number): number {
  // The low bits are right even for an id that is too large for bit operations.
  return id & 0xff;
}
