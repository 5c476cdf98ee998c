/**
 * Graph algorithms, on any backend. Each takes a graph, a transaction or a snapshot, and sees one state of it.
 * @module
 */
export { betweennessCentrality, type BetweennessOptions } from './centrality/betweenness.js';
export { closenessCentrality, type ClosenessOptions } from './centrality/closeness.js';
export { degreeCentrality } from './centrality/degree.js';
export { eigenvectorCentrality } from './centrality/eigenvector.js';
export { pageRank, type PageRankOptions } from './centrality/page-rank.js';
export { labelPropagation, type LabelPropagationOptions } from './community/label-propagation.js';
export { type Communities, type CommunityOptions, leiden, louvain } from './community/modularity.js';
export { stronglyConnectedComponents } from './community/strong-components.js';
export { clusteringCoefficient, triangleCount } from './community/triangles.js';
export { weaklyConnectedComponents } from './community/weak-components.js';
export type { Progress } from './job.js';
export type { AlgorithmOptions, IterationOptions, RunOptions, WeightedOptions } from './options.js';
export { aStar, type AStarOptions } from './paths/a-star.js';
export { allPairsShortestPaths, type PairCost } from './paths/all-pairs.js';
export { dfs } from './paths/depth-first.js';
export {
  bfs,
  dijkstra,
  type DijkstraOptions,
  kHopNeighborhood,
  type NeighborhoodOptions,
  type TraversalOptions,
} from './paths/reach.js';
export { anyPath, type AnyPathOptions, type Route, type RouteOptions, shortestPath } from './paths/route.js';
export { topologicalSort } from './paths/topological-sort.js';
export { algorithmsPlugin } from './plugin.js';
export { releaseProjections } from './projection/cache.js';
export {
  type JaccardOptions,
  jaccardSimilarity,
  kNearestNeighbors,
  type NearestOptions,
  type SimilarPair,
} from './similarity/jaccard.js';
export {
  matchTriples,
  type RankedTriple,
  type RankOptions,
  rankTriples,
  type Triple,
  type TriplePattern,
} from './triples.js';
export type { Groups, VertexValue, VertexValues } from './vertex-values.js';
