import { memory } from '@edgewise/memory';
import { testGremlin } from '../../test/gremlin.js';

testGremlin(() => memory());
