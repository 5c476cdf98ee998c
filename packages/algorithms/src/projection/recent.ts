/** Makes an entry the latest of a map, and drops the oldest ones beyond a limit. */
export function keepRecent<Key, Item>(map: Map<Key, Item>, key: Key, item: Item, limit: number): Item {
  map.delete(key);
  map.set(key, item);
  for (const oldest of map.keys()) {
    if (map.size <= limit) break;
    map.delete(oldest);
  }
  return item;
}
