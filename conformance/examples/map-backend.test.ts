import { runConformance } from '@edgewise/conformance';
import { readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { mapBackend } from './map-backend.js';

runConformance({ backend: mapBackend, runner: { describe, it } });

const read = (path) => readFileSync(new URL(path, import.meta.url), 'utf8');

it('is the example in the manual', () => {
  expect(read('../../docs/writing-a-backend.md')).toContain(`\n${read('map-backend.ts')}\`\`\`\n`);
});
