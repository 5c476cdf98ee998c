import { runConformance } from '@edgewise/conformance';
import { afterAll, describe, it } from 'vitest';
import { startPostgres } from '../../../test/postgres-server.js';
import { postgres } from './index.js';

const server = await startPostgres();
afterAll(() => server.stop());

runConformance({ backend: () => postgres(server.freshUrl()), runner: { describe, it } });
