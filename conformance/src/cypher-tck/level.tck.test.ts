import { level } from '@edgewise/level';
import { testTck } from '../../test/tck.js';

testTck((path) => level(path));
