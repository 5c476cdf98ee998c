import { sequence } from '../projection/adjacency.js';
import { Tally } from '../tally.js';
import { innerWeights, type Level, massesOf, type Optimisation, shuffled } from './level.js';

/** A gain below this share of a node's mass may be rounding, on which a node could move back and forth. */
const LEAST_GAIN = 1e-10;

/** Moves nodes, in place, to the community in which each adds most modularity, until none gains by it. */
export async function moveNodes(
  { job, expectation, random }: Optimisation,
  level: Level,
  communities: Int32Array,
): Promise<void> {
  const { edges, masses } = level;
  const size = masses.length;
  const totals = massesOf(level, communities);
  const members = new Int32Array(size);
  for (const community of communities) members[community]++;
  const unused = Array.from(sequence(size).filter((community) => members[community] === 0));
  const links = new Tally(size);
  const queue = shuffled(size, random);
  const isQueued = new Uint8Array(size).fill(1);

  function bestCommunity(node: number): number {
    const gainIn = (community: number): number =>
      links.sums[community] - expectation * masses[node] * totals[community];
    let best = communities[node];
    let bestGain = gainIn(best) + LEAST_GAIN * masses[node];
    for (let i = 0; i < links.size; i++) {
      const gain = gainIn(links.keys[i]);
      if (gain <= bestGain) continue;
      best = links.keys[i];
      bestGain = gain;
    }
    return bestGain < 0 && members[communities[node]] > 1 ? (unused.pop() ?? best) : best;
  }

  for (let head = 0, queued = size; queued > 0;) {
    const node = queue[head];
    head = (head + 1) % size;
    queued--;
    isQueued[node] = 0;
    if (job.spend(4 + edges.offsets[node + 1] - edges.offsets[node])) await job.pause();

    const own = communities[node];
    links.clear();
    links.addEdges(edges, node, communities);
    totals[own] -= masses[node];
    const best = (communities[node] = bestCommunity(node));
    totals[best] += masses[node];
    if (best === own) continue;
    members[best]++;
    if (--members[own] === 0) unused.push(own);
    for (let slot = edges.offsets[node]; slot < edges.offsets[node + 1]; slot++) {
      const other = edges.targets[slot];
      if (isQueued[other] || communities[other] === best) continue;
      isQueued[other] = 1;
      queue[(head + queued++) % size] = other;
    }
  }
}

/**
 * Leiden's refinement: splits communities into connected parts. A node that is still alone joins the part of
 * its community in which it gains most, if both are well connected to the rest of that community.
 */
export async function refine(
  { job, expectation, random }: Optimisation,
  level: Level,
  communities: Int32Array,
): Promise<Int32Array> {
  const { edges, masses } = level;
  const totals = massesOf(level, communities);
  // A part has the number of the node that it began with, which never leaves it.
  const parts = sequence(masses.length);
  const partMasses = masses.slice();
  const toRest = await innerWeights(job, edges, communities);
  const hasGrown = new Uint8Array(masses.length);
  const links = new Tally(masses.length);
  const isWellConnected = (part: number): boolean =>
    toRest[part] >= expectation * partMasses[part] * (totals[communities[part]] - partMasses[part]);

  for (const node of shuffled(masses.length, random)) {
    if (job.spend(4 + edges.offsets[node + 1] - edges.offsets[node])) await job.pause();
    if (hasGrown[node] || !isWellConnected(node)) continue;
    links.clear();
    links.addEdges(edges, node, parts);
    let bestGain = 0;
    for (let i = 0; i < links.size; i++) {
      const part = links.keys[i];
      const gain = links.sums[part] - expectation * masses[node] * partMasses[part];
      if (gain < bestGain || communities[part] !== communities[node] || !isWellConnected(part)) continue;
      parts[node] = part;
      bestGain = gain;
    }
    const part = parts[node];
    if (part === node) continue;
    hasGrown[part] = 1;
    partMasses[part] += masses[node];
    toRest[part] += toRest[node] - 2 * links.sums[part];
  }
  return parts;
}
