import { expect, test } from 'vitest';
import { apiBreaks } from './api-breaks.js';

const RELEASED = `
  declare class Registry<T> { #private; add(item: T): void; wrap(): Registry<T[]>; }
  interface Base { readonly deadline: number; }
  export interface Host extends Base { readonly registry: Registry<string>; }
  export interface Options { limit?: number; mode?: 'fast' | 'safe'; }
  export interface Store { read(keys: string[]): Promise<string>; }
  export type Step = { kind: 'scan'; label: string } | { kind: 'seek'; label: string; key: string };
  export declare class Watch { #private; check(): void; [Symbol.dispose](): void; }
  export declare function open(url: string, options?: Options): Host;
  export declare function open(store: Store): Host;
  export declare function watch(watch: Watch, steps: Step[]): void;
  export {};`;

function breaksAfter(...edits: [string, string][]): string[] {
  for (const [text] of edits) expect(RELEASED).toContain(text);
  const current = edits.reduce((all, [text, edited]) => all.replaceAll(text, edited), RELEASED);
  return apiBreaks(new Map([['dist/index.d.ts', RELEASED]]), new Map([['dist/index.d.ts', current]]));
}

test('additions, and renames that leave an alias, break nothing', () => {
  const breaks = breaksAfter(
    ['Registry', 'Catalog'],
    ['Watch', 'Token'],
    ['export {};', 'export { Token as Watch }; export declare const added: number;'],
    ['check(): void;', 'check(now?: number): boolean; cancel(): void;'],
    ["'safe';", "'safe' | 'slow'; depth?: number;"],
    ['Step = {', "Step = { kind: 'sort'; label: string } | {"],
    ['key: string }', 'key: string; unique?: boolean }'],
    ['steps: Step[]', 'steps: Iterable<Step>'],
    ['url: string', 'url: string | URL'],
    ['deadline: number;', 'deadline: number; readonly start: number;'],
  );
  expect(breaks).toEqual([]);
});

test.each([
  ['export declare function watch', 'declare function watch', 'watch is no longer exported as a value'],
  ['export interface Options', 'interface Options', 'Options is no longer exported as a type'],
  [
    'export declare class Watch',
    'export type { Watch }; declare class Watch',
    'Watch is no longer exported as a value',
  ],
  ['interface Host', 'interface Host<T>', 'Host takes other type arguments'],
  ['check(): void;', '', 'Watch.check is gone'],
  ['check(): void;', 'private check;', 'Watch.check is gone'],
  ['[Symbol.dispose](): void;', '', 'Watch.[dispose] is gone'],
  ['#private; check', 'private constructor(); check', 'Watch has lost the signature (): Watch'],
  ['limit?: number;', '', 'Options.limit is gone'],
  ['limit?: number;', 'limit: number;', 'Options.limit has lost undefined'],
  ["'fast' | ", '', 'Options.mode has lost "fast"'],
  ['add(item: T): void;', '', 'Registry.add is gone'],
  [' extends Base', '', 'Host.deadline is gone'],
  ['deadline: number', 'deadline?: number', 'Host.deadline was number, and is number | undefined'],
  ['deadline: number', 'deadline: Date', 'Host.deadline was number, and is Date'],
  ['; key: string', '', 'Step.key is gone'],
  ['Promise<string>;', 'Promise<string>; sync(): void;', 'Store.sync is new, and required'],
  ['Promise<string>', 'Promise<number>', 'Store.read() was string, and is number'],
  ['keys: string[]', 'keys: Iterable<string>', 'Store.read(keys) was string[], and is Iterable<string>'],
  ['export declare function open(store: Store): Host;', '', 'open(store) was Store, and is string'],
  [', steps: Step[]', '', 'watch has lost the signature'],
  ['check()', 'check(now: number)', 'Watch.check has lost the signature (): void'],
])('changing `%s` to `%s` is a break', (text, edited, expected) => {
  expect(breaksAfter([text, edited]).join('\n')).toContain(expected);
});

test('a lost entry is a break', () => {
  expect(apiBreaks(new Map([['dist/io.d.ts', 'export type A = 1;']]), new Map())).toEqual([
    'dist/io.d.ts: A is no longer exported as a type',
  ]);
});
