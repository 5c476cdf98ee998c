import { runConformance } from '@edgewise/conformance';
import { describe, it } from 'vitest';
import { freshPath } from '../test/files.js';
import { sqlite } from './index.js';

runConformance({ backend: () => sqlite(freshPath()), runner: { describe, it } });
