import { QueryError } from '../../../errors/query-error.js';
import { showName, suggest } from '../../../errors/suggest.js';

/** Edgewise's optimisations. They are on unless `withoutStrategies()` names them, and change no answer. */
export const OPTIMISATIONS = [
  'AdjacentVertexStrategy',
  'ElementSourceStrategy',
  'StoredCountStrategy',
  'DegreeStrategy',
  'BulkingStrategy',
  'OrderLimitStrategy',
  'BatchedChildStrategy',
] as const;

export type Optimisation = (typeof OPTIMISATIONS)[number];

/** The strategies that change what a traversal means, or refuse it. */
const MEANINGFUL = [
  'ReadOnly',
  'Subgraph',
  'Partition',
  'ProductiveBy',
  'Seed',
  'EdgeLabelVerification',
  'ReservedKeysVerification',
  'VertexProgram',
  'VertexProgramRestriction',
];

/** TinkerPop's strategies that have nothing to do here. */
const IDLE = [
  'AdjacentToIncident',
  'ByModulatorOptimization',
  'ComputerFinalization',
  'ComputerVerification',
  'Connective',
  'Count',
  'EarlyLimit',
  'ElementId',
  'FilterRanking',
  'GraphFilter',
  'HaltedTraverser',
  'IdentityRemoval',
  'IncidentToAdjacent',
  'InlineFilter',
  'LambdaRestriction',
  'LazyBarrier',
  'MatchAlgorithm',
  'MatchPredicate',
  'MessagePassingReduction',
  'Options',
  'PathProcessor',
  'PathRetraction',
  'Profile',
  'ReferenceElement',
  'RepeatUnroll',
  'StandardVerification',
];

const KNOWN = new Set([...OPTIMISATIONS, ...[...MEANINGFUL, ...IDLE].map((name) => `${name}Strategy`)]);

export function checkStrategyName(name: string): void {
  if (!KNOWN.has(name))
    throw new QueryError('SyntaxError', `Unknown strategy ${showName(name)}.${suggest(name, KNOWN)}`);
}
