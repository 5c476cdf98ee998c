import { postgres } from '@edgewise/postgres';
import { afterAll } from 'vitest';
import { startPostgres } from '../../../test/postgres-server.js';
import { testTck } from '../../test/tck.js';

const server = await startPostgres();
afterAll(() => server.stop());

testTck(() => postgres(server.freshUrl()));
