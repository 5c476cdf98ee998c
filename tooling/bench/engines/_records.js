/** Yields [record(0), ..., record(count - 1)] in arrays of at most `size`. */
export function* batches(count, size, record) {
  for (let start = 0; start < count; start += size) {
    yield Array.from({ length: Math.min(size, count - start) }, (_, i) => record(start + i));
  }
}

/** The ten best [uid, score] pairs: highest score first, ties by lowest uid. */
export function topTen() {
  const best = [];
  return {
    best,
    add(uid, score) {
      if (best.length === 10 && score < best[9][1]) return;
      best.push([uid, score]);
      best.sort((a, b) => b[1] - a[1] || a[0] - b[0]);
      if (best.length > 10) best.pop();
    },
  };
}
