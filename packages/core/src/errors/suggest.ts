const LONGEST_NAME = 64;

/** A sentence to add to a message, ` Did you mean …?`, or nothing if no candidate is near the name. */
export function suggest(name: string, candidates: Iterable<string>): string {
  if (name.length > LONGEST_NAME) return '';
  const wanted = name.toLowerCase();
  let nearest: string | undefined;
  let bound = Math.min(Math.floor((name.length + 1) / 3), 3) + 1;
  for (const candidate of candidates) {
    if (candidate === name || Math.abs(candidate.length - name.length) >= bound) continue;
    const distance = editDistance(wanted, candidate.toLowerCase());
    if (distance >= bound) continue;
    nearest = candidate;
    bound = distance;
  }
  return nearest === undefined ? '' : ` Did you mean ${showName(nearest)}?`;
}

/** Shows a name, or another piece of a query, in a message. */
export function showName(name: string): string {
  return `\`${name.length > LONGEST_NAME ? `${name.slice(0, LONGEST_NAME).toWellFormed()}…` : name}\``;
}

/** Counts insertions, removals, replacements and swaps of neighbours. */
function editDistance(left: string, right: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: right.length + 1 }, (_, j) => j);
  for (let i = 1; i <= left.length; i++) {
    const row = [i];
    for (let j = 1; j <= right.length; j++) {
      const replaced = previous[j - 1] + (left[i - 1] === right[j - 1] ? 0 : 1);
      const isSwap = i > 1 && j > 1 && left[i - 1] === right[j - 2] && left[i - 2] === right[j - 1];
      row.push(Math.min(replaced, previous[j] + 1, row[j - 1] + 1, isSwap ? older[j - 2] + 1 : Infinity));
    }
    older = previous;
    previous = row;
  }
  return previous[right.length];
}
