import { drop, open } from '@edgewise/node';
import { cpSync, readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import pg from 'pg';
import { describe, expect, it, onTestFinished } from 'vitest';
import { ROOT, scratchFolder } from '../command.js';
import { CLEAN, kept, places, STORED } from '../graphs.js';
import { answersOf } from './sample.js';

const { server } = places();

const FORMATS = join(ROOT, 'test/formats');
const names = readdirSync(FORMATS).filter((name) => !name.endsWith('.ts'));

async function copyOf(folder: string, kind: string) {
  if (kind !== 'postgres') {
    const path = join(scratchFolder(), 'graph');
    cpSync(join(folder, kind === 'sqlite' ? 'sqlite.db' : kind), path, { recursive: true });
    return `${kind.split('-')[0]}:${path}`;
  }
  const { url } = await server();
  const client = new pg.Client(url);
  await client.connect();
  await client.query(readFileSync(join(folder, 'postgres.sql'), 'utf8')).finally(() => client.end());
  onTestFinished(() => drop(url));
  return url;
}

describe.each(names)('a stored graph of format %s', (name) => {
  const folder = join(FORMATS, name);
  const answers = JSON.parse(readFileSync(join(folder, 'answers.json'), 'utf8'));

  it.each([...STORED, 'level-unclosed'])(
    'opens on %s, gives the answers that it gave, and can be written',
    async (kind) => {
      const db = await kept(open(await copyOf(folder, kind)));
      // The check derives every index key anew, so it fails if their encoding has changed.
      expect(await db.check()).toEqual(CLEAN);
      expect(await answersOf(db, Object.keys(answers))).toEqual(answers);
      await expect(db.addVertex('Person', { name: 'Ada', age: 1 })).rejects.toMatchObject({
        code: 'CONSTRAINT_VIOLATION',
      });
      await db.query('MATCH (v) DETACH DELETE v');
      expect(await db.check()).toEqual(CLEAN);
    },
  );
});
