import { runConformance } from '@edgewise/conformance';
import { describe, it } from 'vitest';
import { memory } from './index.js';

runConformance({ backend: () => memory(), runner: { describe, it } });
