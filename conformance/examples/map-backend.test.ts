import { runConformance } from '@edgewise/conformance';
import { describe, it } from 'vitest';
import { mapBackend } from './map-backend.js';

runConformance({ backend: mapBackend, runner: { describe, it } });
