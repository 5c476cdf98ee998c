import { describe } from 'vitest';
import { places } from '../../../test/graphs.js';
import { hasPostgres } from '../../../test/postgres-server.js';
import { scaled } from '../../../test/soak/scale.js';
import { testTck } from '../../test/tck.js';

const { freshBackend } = places();

// Each scenario makes and drops its tables, and most of those on expressions never read them.
describe.runIf(hasPostgres)(
  'PostgreSQL',
  () => void testTck(() => freshBackend('postgres'), scaled('clauses', '')),
);
