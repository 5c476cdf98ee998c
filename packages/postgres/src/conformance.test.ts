import { runConformance } from '@edgewise/conformance';
import { describe, it } from 'vitest';
import { places } from '../../../test/graphs.js';
import { hasPostgres } from '../../../test/postgres-server.js';

const { freshBackend } = places();

describe.runIf(hasPostgres)('PostgreSQL', () => {
  runConformance({ backend: () => freshBackend('postgres'), runner: { describe, it } });
});
