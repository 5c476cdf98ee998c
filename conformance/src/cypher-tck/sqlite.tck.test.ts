import { sqlite } from '@edgewise/sqlite';
import { testTck } from '../../test/tck.js';

testTck((path) => sqlite(path));
