import { describe } from 'vitest';
import { places } from '../../../test/graphs.js';
import { hasPostgres } from '../../../test/postgres-server.js';
import { testTck } from '../../test/tck.js';

const { freshBackend } = places();

describe.runIf(hasPostgres)('PostgreSQL', () => void testTck(() => freshBackend('postgres')));
