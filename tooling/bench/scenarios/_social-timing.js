import { median, timed } from '../statistics.js';

const BUDGET_MS = 400;

/** For each query, its answer and the median time of at least three calls after the first. */
export async function measureEach(texts, prepare) {
  const results = [];
  for (const text of texts) {
    const ask = prepare(text);
    const answer = (await ask()).map((row) => Object.values(row).map(String));
    const times = [];
    for (let spent = 0; times.length < 3 || spent < BUDGET_MS; spent += times.at(-1))
      times.push(await timed(ask));
    results.push({ answer, ms: median(times) });
  }
  return results;
}
