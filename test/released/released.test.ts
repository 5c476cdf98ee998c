// A program that was written against a release keeps working.
import { runConformance } from '@edgewise/conformance';
import { describe, expect, it } from 'vitest';
import { shippedDeclarations, testSamples } from '../manual-project.js';
import { apiBreaks } from './api-breaks.js';
import { releases } from './releases.js';

describe.each(releases())('release $version', ({ samples, declarations }) => {
  it('has lost no export, member or signature', () => {
    expect(apiBreaks(declarations, shippedDeclarations())).toEqual([]);
  });

  const scriptOf = testSamples(samples);

  describe('its example backend', () => {
    const example = samples.find(({ file }) => file === 'map-backend.ts');
    const backend = async () => (await import(scriptOf(example))).mapBackend();
    runConformance({ backend, runner: { describe, it } });
  });
});
