import { memory } from '@edgewise/memory';
import { testTck } from '../../test/tck.js';

testTck(() => memory());
