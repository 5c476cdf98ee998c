import { sqlite } from '@edgewise/sqlite';
import { testGremlin } from '../../test/gremlin.js';

testGremlin((path) => sqlite(path));
