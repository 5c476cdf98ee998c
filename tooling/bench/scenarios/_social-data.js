// The small sample of LDBC's social network in the public test data, made larger.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, join } from 'node:path';
import { fileURLToPath } from 'node:url';

const DATA =
  process.env.EDGEWISE_TEST_DATA ?? fileURLToPath(new URL('../../../../shared/data', import.meta.url));

/** Places, tags and organisations are shared by all copies. */
const COPIED = new Set(['person', 'forum', 'post', 'comment']);
const IDS_PER_COPY = 1e14;

/**
 * Writes copies of the people and of all that they have written. Every other friendship leads to another copy.
 * Gives the files, those of vertices first, each with its label, its columns, and for edges the labels of their ends.
 */
export function writeSocialNetwork(folder, copies) {
  mkdirSync(folder);
  const files = ['static', 'dynamic'].flatMap((part) =>
    readdirSync(join(DATA, 'ldbc-snb', part)).map((name) => {
      const [first, label, last] = basename(name, '_0_0.csv').split('_');
      const [header, ...rows] = readFileSync(join(DATA, 'ldbc-snb', part, name), 'utf8')
        .trimEnd()
        .split('\n');
      const owners = label ? [first, last] : [first];
      const lines = [header];
      for (let copy = 0; copy < (COPIED.has(first) ? copies : 1); copy++) {
        rows.forEach((row, i) => {
          const shift = label === 'knows' && i % 2 === 1 ? i : 0;
          const cells = row.split('|');
          owners.forEach((owner, end) => {
            if (COPIED.has(owner))
              cells[end] = Number(cells[end]) + IDS_PER_COPY * ((copy + end * shift) % copies);
          });
          lines.push(cells.join('|'));
        });
      }
      const path = join(folder, name);
      writeFileSync(path, `${lines.join('\n')}\n`);
      return { path, label: label ?? first, columns: header.split('|'), ends: label && owners };
    }),
  );
  return files.toSorted((a, b) => Boolean(a.ends) - Boolean(b.ends));
}
