// Whatever a parser is given, only Edgewise's own errors come out. `-t 'fuzzing CSV'` picks one parser, and
// EDGEWISE_FUZZ_SECONDS shortens its full run.
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { CORPORA } from './fuzz/corpora.js';
import { type Budget, type Finding, Fuzzer } from './fuzz/fuzzer.js';
import { report, scaled, SEED } from './scale.js';

const SECONDS = Number(process.env.EDGEWISE_FUZZ_SECONDS ?? 600);

/** An import takes many times as long as any other call. */
const OF_FILES = ['CSV', 'JSON', 'GraphML', 'backup'];

/** The whole input, as an expression in which long repetitions are folded. */
function show({ signature, variant, text, detail = '' }: Finding) {
  const parts = text.split(/(([^]{1,100}?)\2{19,})/).flatMap((part, i, all) => {
    if (i % 3 === 1) return [];
    return JSON.stringify(part) + (i % 3 === 2 ? `.repeat(${all[i - 1].length / part.length})` : '');
  });
  return `${signature}\nVariant ${variant} of ${parts.join(' + ')}\n${detail}\n`;
}

describe('fuzzing', () => {
  let fuzzer: Fuzzer;
  beforeAll(async () => {
    fuzzer = await Fuzzer.start(new URL('fuzz/targets.ts', import.meta.url), 5);
    return () => fuzzer.stop();
  });

  test.for(Object.keys(CORPORA))('%s', { timeout: scaled(120_000, SECONDS * 20_000) }, async (name) => {
    const budget = scaled<Budget>({ inputs: OF_FILES.includes(name) ? 50 : 100 }, { seconds: SECONDS });
    const corpus = await CORPORA[name](fuzzer);
    const [[, ofSeed]] = await fuzzer.try(name, [{ text: corpus.seeds[0], variant: 0 }]);
    // It is accepted, unless the machine is too busy.
    expect(ofSeed.signature).toMatch(/^$|^TIMEOUT /);

    const { figures, findings } = await fuzzer.run(name, corpus, budget, SEED);
    report(`Fuzzing ${name}`, { ...figures, findings: findings.length });
    for (const finding of findings) console.error(show(finding));
    expect(findings.map(({ signature }) => signature)).toEqual([]);
  });
});

describe('the fuzzer', () => {
  let fuzzer: Fuzzer;
  beforeAll(async () => {
    fuzzer = await Fuzzer.start(new URL('fuzz/faulty-targets.ts', import.meta.url), 0.5);
  });
  afterAll(() => fuzzer.stop());

  test('finds a fault that no seed shows', async () => {
    const { findings } = await fuzzer.run('sums', { seeds: ['1 + 2'] }, { inputs: 300 }, 1);
    expect(findings).toHaveLength(1);
    expect(show(findings[0])).toMatch(/^SyntaxError: Cannot convert .*\nVariant \d+ of ".*\d\.\d/);
  });

  test.for([
    ['refuses', 'refused', /^INVALID_ARGUMENT/],
    ['wraps', 'finding', /^INVALID_ARGUMENT wraps RangeError/],
    ['rejects', 'finding', /^Unhandled rejection/],
    ['crashes', 'finding', /^Crash/],
    ['hangs', 'finding', /^Hang/],
  ] as const)('tells which input %s', async ([text, kind, signature]) => {
    const inputs = ['fine', text, 'fine'].map((text) => ({ text, variant: 0 }));
    const outcomes = await fuzzer.try('faults', inputs);
    expect(outcomes.filter(([, outcome]) => outcome.kind !== 'accepted')).toMatchObject([
      [{ text }, { kind, signature: expect.stringMatching(signature) }],
    ]);
  });
});
