import { cpSync, existsSync, mkdirSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { isDeepStrictEqual } from 'node:util';
import { expect, it } from 'vitest';
import { Random } from '../../conformance/src/suite/harness/random.js';
import { scratchFolder } from '../command.js';
import { startChild } from './damage/child-process.js';
import { harm } from './damage/harms.js';
import { report, scaled, SEED } from './scale.js';

const DAMAGES_EACH = scaled(5, 1000);
const ENDINGS = scaled(['killed'], ['closed', 'closed', 'killed', 'killed in a transaction']);

type Outcomes = Record<string, { value?: unknown; code?: string; message?: string }>;

interface Examination {
  readonly steps: Outcomes;
  /** A digest of what each query gives, if the graph opens. */
  readonly reads?: Outcomes;
}

/** What is done with a damaged graph, and what its last commits would give. */
interface Case extends Examination {
  readonly file: string;
  /** SQLite takes a higher number in one byte of its header for a later format, which it may only read. */
  readonly isMarkedReadOnly: boolean;
  readonly states: readonly Outcomes[];
}

const WRITE_VERSION = 18;

const OUR_CODES = ['CORRUPTED', 'INVALID_FORMAT'];

/** Where records contradict each other, a query may meet a reference to nothing, or a value that breaks a rule. */
const CODES_OF_CONTRADICTION = [
  'ENTITY_NOT_FOUND',
  'VERTEX_NOT_FOUND',
  'EDGE_NOT_FOUND',
  'CONSTRAINT_VIOLATION',
];

/** Damage to these files can change what a read gives, as the guarantees say. */
const UNGUARDED = {
  /** SQLite has no checksums in its main file, and LevelDB skips a damaged part of its log. */
  anyChange: /^graph$|\.log$/,
  lostCommits: /-wal$|JOURNAL$/,
};

function filesIn(folder: string) {
  const names = readdirSync(folder, { recursive: true, encoding: 'utf8' }).sort();
  const files = names.filter((name) => statSync(join(folder, name)).isFile());
  // Those that hold the data are picked more often.
  return files.flatMap((name) =>
    Array(/^graph(-wal|\/(\d|JOURNAL|MANIFEST).*)?$/.test(name) ? 4 : 1).fill(name),
  );
}

const differs = (reads: Outcomes, state: Outcomes) =>
  Object.keys(reads).some((name) => !reads[name].code && reads[name].value !== state[name].value);

function classOf({ steps, reads, states }: Case) {
  if (!reads) return 'noticed at opening';
  if (Object.values(reads).some(({ code }) => code)) return 'noticed by a read';
  if (!isDeepStrictEqual(steps.check.value, [])) return 'noticed by check';
  if (!differs(reads, states.at(-1)!)) return 'harmless';
  return states.some((state) => !differs(reads, state)) ? 'silently lost commits' : 'silently different';
}

/** Says how a case breaks the guarantees. */
function* violationsIn(found: Case) {
  const { file, steps, reads, states } = found;
  const isContradictory = UNGUARDED.anyChange.test(file) && !isDeepStrictEqual(steps.check?.value, []);
  const codes = isContradictory ? [...OUR_CODES, ...CODES_OF_CONTRADICTION] : OUR_CODES;
  for (const [name, { code, message }] of Object.entries({ ...steps, ...reads })) {
    if (code === 'READ_ONLY' && found.isMarkedReadOnly) continue;
    const mustSucceed =
      ['check', 'repair'].includes(name) || (name === 'drop' && /^graph\/(?!EDGEWISE)/.test(file));
    if (code && (mustSucceed || !codes.includes(code))) yield `${name} fails with ${code}: ${message}`;
  }
  if (!reads) return;
  const outcome = classOf(found);
  if (outcome === 'noticed by a read' && isDeepStrictEqual(steps.check.value, []))
    yield 'check finds nothing';
  if (
    outcome === 'harmless' &&
    !UNGUARDED.anyChange.test(file) &&
    Object.values(steps).some(({ code }) => code)
  ) {
    yield `a step fails: ${JSON.stringify(steps)}`;
  }
  if (UNGUARDED.anyChange.test(file)) return;
  const admitted = UNGUARDED.lostCommits.test(file) ? states : states.slice(-1);
  if (admitted.every((state) => differs(reads, state))) yield `a read gives a wrong answer (${outcome})`;
}

it.each(['level', 'sqlite'])(
  'damage to the files of %s gives only our errors, and no wrong answer but where the guarantees say',
  async (kind) => {
    const folder = scratchFolder();
    const urlIn = (place: string) => `${kind}:${join(place, 'graph')}`;
    const originals = new Map<string, Outcomes[]>();
    for (const ending of new Set(ENDINGS)) {
      mkdirSync(join(folder, ending));
      const builder = startChild();
      const states = await builder.run<Outcomes[]>('build', { url: urlIn(join(folder, ending)), ending });
      await builder.kill();
      expect(states.flatMap(Object.values).filter(({ code }) => code)).toEqual([]);
      originals.set(ending, states);
    }

    const random = new Random(Math.imul(SEED, 0x9e3779b1));
    const counts: Record<string, number> = {};
    const violations: string[] = [];
    let child = startChild();
    for (let number = 1; number <= DAMAGES_EACH; number++) {
      const ending = random.pick(ENDINGS);
      const place = join(folder, String(number));
      cpSync(join(folder, ending), place, { recursive: true });
      const file = random.pick(filesIn(place));
      const title = `${number}, ${harm(join(place, file), random)} in ${file} (${ending})`;
      const path = join(place, file);
      const isMarkedReadOnly = file === 'graph' && existsSync(path) && readFileSync(path)[WRITE_VERSION] > 2;
      try {
        const input = { url: urlIn(place), backup: join(place, 'backup') };
        const found = {
          ...(await child.run<Examination>('examine', input)),
          file,
          isMarkedReadOnly,
          states: originals.get(ending)!,
        };
        counts[classOf(found)] = (counts[classOf(found)] ?? 0) + 1;
        for (const violation of violationsIn(found)) violations.push(`${title}: ${violation}`);
      } catch (error) {
        violations.push(`${title}: ${error}`);
        await child.kill();
        child = startChild();
      }
      rmSync(place, { recursive: true });
    }
    report(`Damages on ${kind}`, counts);
    expect(violations).toEqual([]);
  },
  scaled(120_000, 3_600_000),
);
