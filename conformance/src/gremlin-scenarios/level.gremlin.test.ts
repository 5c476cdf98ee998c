import { level } from '@edgewise/level';
import { testGremlin } from '../../test/gremlin.js';

testGremlin((path) => level(path));
