import fc from 'fast-check';
import { expect, it } from 'vitest';
import { CommitBuffer } from './commit-buffer.js';
import { type KeySpan, spanAfter } from './key-spans.js';
import { WriteBuffer } from './write-buffer.js';

type Entries = Map<string, Uint8Array>;

const key = fc.string({ unit: fc.constantFrom('\0', 'a', '\xff'), maxLength: 3 });
const value = fc.uint8Array({ maxLength: 2 });
const step = fc.oneof(
  { weight: 5, arbitrary: fc.record({ key, value: fc.option(value, { freq: 3 }) }) },
  { weight: 2, arbitrary: fc.record({ from: key, to: key, reverse: fc.boolean() }) },
  { weight: 1, arbitrary: fc.constantFrom('keep', 'undo') },
);

it('reads narrow and wide spans amid very many additions', () => {
  const buffer = new WriteBuffer();
  const keyOf = (i: number) => String((i * 7919) % 30_000).padStart(5, '0');
  const keysIn = (from: string, to: string) =>
    buffer.overlay({ entries: [] }, { from, to, reverse: false }, Infinity).entries.map(([key]) => key);
  const added: string[] = [];
  for (const [count, from, to] of [
    [10_000, '00100', '00200'],
    [10, '0', '3'],
    [10_000, '00100', '00200'],
  ] as const) {
    for (let i = 0; i < count; i++) buffer.set(added[added.push(keyOf(added.length)) - 1], new Uint8Array());
    expect(keysIn(from, to)).toEqual(added.filter((key) => key >= from && key < to).sort());
  }
});

function within(entries: Entries, { from, to, reverse }: KeySpan) {
  const found = [...entries].filter(([key]) => key >= from && key < to);
  return found.sort(([a], [b]) => (a < b !== reverse ? -1 : 1));
}

function readThrough(buffer: Pick<WriteBuffer, 'overlay'>, stored: Entries, whole: KeySpan) {
  const found = [];
  for (let span: KeySpan | undefined = whole; span;) {
    const entries = within(stored, span).slice(0, 2);
    const rest = entries.length === 2 ? spanAfter(span, entries[1][0]) : undefined;
    const page = buffer.overlay({ entries, rest }, span, 3);
    expect(page.entries.length).toBeLessThanOrEqual(3);
    found.push(...page.entries);
    span = page.rest;
  }
  return found;
}

function applied(stored: Entries, changes: [string, Uint8Array | null][]) {
  const result = new Map(stored);
  for (const [key, value] of changes) {
    if (value) result.set(key, value);
    else result.delete(key);
  }
  return result;
}

it('agrees with a plain map, through savepoints and paged reads', () => {
  const property = fc.property(
    fc.array(fc.tuple(key, value)),
    fc.array(step, { size: 'medium' }),
    (entries, steps) => {
      const stored = new Map(entries);
      const buffer = new WriteBuffer();
      let model: Entries = stored;
      let saved = model;
      buffer.savepoint();
      for (const step of steps) {
        if (typeof step === 'string') {
          if (step === 'undo') buffer.rollbackToSavepoint();
          else buffer.releaseSavepoint();
          model = saved = step === 'undo' ? saved : model;
          buffer.savepoint();
        } else if ('key' in step) {
          buffer.set(step.key, step.value);
          model = applied(model, [[step.key, step.value]]);
          expect(buffer.get(step.key)).toBe(step.value);
        } else {
          expect(readThrough(buffer, stored, step)).toEqual(within(model, step));
        }
      }
      const { before, since } = buffer.changesAroundSavepoint();
      expect(applied(stored, before)).toEqual(saved);
      expect(applied(saved, since)).toEqual(model);
      expect(applied(stored, buffer.changes())).toEqual(model);
    },
  );
  fc.assert(property, { seed: 1 });
});

it('counts the bytes of the values that it holds now', () => {
  const buffer = new WriteBuffer();
  buffer.set('a', new Uint8Array(10));
  const size = buffer.size;
  buffer.savepoint();
  buffer.set('a', new Uint8Array(1010));
  expect(buffer.size).toBe(size + 1000);
  buffer.rollbackToSavepoint();
  expect(buffer.size).toBe(size);
  buffer.clear();
  expect([buffer.size, buffer.get('a')]).toEqual([0, undefined]);
});

it('a buffer of commits shows each reader the commits that it started at', () => {
  const commits = fc.array(fc.array(fc.tuple(key, fc.option(value, { freq: 3 }))));
  const property = fc.property(
    fc.array(fc.tuple(key, value)),
    commits,
    fc.boolean(),
    (entries, commits, reverse) => {
      const stored = new Map(entries);
      const buffer = new CommitBuffer();
      const states: Entries[] = [stored];
      for (const changes of commits) {
        buffer.add(changes);
        states.push(applied(states.at(-1)!, changes));
      }
      const span = { from: '', to: '\u0100', reverse };
      states.forEach((state, length) => {
        const overlay = (page, part, limit) => buffer.overlay(page, part, limit, length);
        expect(readThrough({ overlay }, stored, span)).toEqual(within(state, span));
        for (const [key] of commits.flat()) {
          const value = buffer.get(key, length);
          expect(value === undefined ? stored.get(key) : (value ?? undefined)).toBe(state.get(key));
        }
      });
      expect(applied(stored, buffer.changes())).toEqual(states.at(-1));
    },
  );
  fc.assert(property, { seed: 1 });
});
