import type { Case } from './case.js';
import { BATCH_CASES } from './contract/batches.js';
import { ELEMENT_CASES } from './contract/elements.js';
import { ISOLATION_CASES } from './contract/isolation.js';
import { KEYSPACE_CASES } from './contract/keyspace.js';
import { LARGE_TRANSACTION_CASES } from './contract/large-transactions.js';
import { LIFECYCLE_CASES } from './contract/lifecycle.js';
import { NEIGHBOR_CASES } from './contract/neighbors.js';
import { RANDOM_CASES } from './contract/random.js';
import { SHARING_CASES } from './contract/sharing.js';
import { TRANSACTION_CASES } from './contract/transactions.js';
import { VALUE_CASES } from './contract/values.js';
import { DIRECT_CALL_CASES } from './graph/direct-calls.js';
import { GRAPH_ISOLATION_CASES } from './graph/isolation.js';
import { GRAPH_LIFECYCLE_CASES } from './graph/lifecycle.js';
import { QUERY_CASES } from './graph/queries.js';
import { CONSTRAINT_CASES } from './schema/constraints.js';
import { INDEX_CASES } from './schema/indexes.js';
import { RANDOM_SCHEMA_CASES } from './schema/random.js';
import { TYPE_CASES } from './schema/types.js';

/** The whole suite. The simplest topics come first, so that the first failure is the one to look at. */
export const TOPICS: Readonly<Record<string, readonly Case[]>> = {
  'storage: vertices and edges': ELEMENT_CASES,
  'storage: values and names': VALUE_CASES,
  'storage: neighbours': NEIGHBOR_CASES,
  'storage: the ordered keyspace': KEYSPACE_CASES,
  'storage: transactions': TRANSACTION_CASES,
  'storage: isolation': ISOLATION_CASES,
  'storage: opening and closing': LIFECYCLE_CASES,
  'storage: several openers': SHARING_CASES,
  'storage: batches and cursors': BATCH_CASES,
  'storage: large transactions': LARGE_TRANSACTION_CASES,
  'storage: random work': RANDOM_CASES,
  'graph: direct calls': DIRECT_CALL_CASES,
  'graph: queries': QUERY_CASES,
  'graph: isolation': GRAPH_ISOLATION_CASES,
  'graph: opening and closing': GRAPH_LIFECYCLE_CASES,
  'schema: indexes': INDEX_CASES,
  'schema: constraints': CONSTRAINT_CASES,
  'schema: declared types': TYPE_CASES,
  'schema: random work': RANDOM_SCHEMA_CASES,
};
