import { Random } from './random.js';

const LONG = new Random(1).text(10_000);

/** Labels and keys that stores get wrong. */
export const ODD_NAMES: Readonly<Record<string, readonly string[]>> = {
  'empty and NUL': ['', '\0', '\0\0', 'a', 'a\0', 'a\0b', 'a\x01', '\0a'],
  'alike but for case, accents or spaces': ['name', 'Name', 'name ', ' name', '\u00e9', 'e\u0301'],
  'beyond ASCII': ['\x7f', '\x80', '\u00ff', '\ud7ff', '\ufeffa', '\uff5e', '\uffff', '😀', '\u{10ffff}'],
  'special in JavaScript': ['__proto__', 'constructor', 'toString', '10', '9', '09', '1e3', 'null'],
  'special in SQL or JSON': ["'", '"', '\\', '\\u0000', '%', '_', '$', '$int', 'a.b', 'a[0]', '{a,b}', '\n'],
  'long, and alike until the end': [LONG, `${LONG}a`, `${LONG}b`, '😀'.repeat(5000)],
};

/** Values at the edges of each type that JavaScript and the engine write alike. */
export const EXTREME_VALUES = {
  booleans: [true, false],
  integers: [0, 1, -1, 2 ** 31, -(2 ** 31) - 1, 2 ** 32, Number.MAX_SAFE_INTEGER, Number.MIN_SAFE_INTEGER],
  '64-bit integers': [2n ** 53n, 2n ** 53n + 1n, -(2n ** 53n) - 1n, 2n ** 63n - 1n, -(2n ** 63n)],
  floats: [0.1, 0.1 + 0.2, -1.5, 2 ** 53, 2 ** 63, 1e21, Number.MAX_VALUE, Number.MIN_VALUE, -0],
  'floats that are not finite': [NaN, Infinity, -Infinity],
  strings: [
    '',
    '\0',
    'a\0b',
    '1',
    'true',
    'null',
    '{"$int":"1"}',
    '\\u0000',
    '\ufeff',
    '😀',
    LONG.repeat(30),
  ],
  bytes: [new Uint8Array(), Uint8Array.of(0), Uint8Array.from({ length: 70_000 }, (_, i) => i % 256)],
  vectors: [
    new Float32Array(),
    Float32Array.of(0.1, -0, NaN, Infinity, 3.4e38, 1e-45),
    new Float32Array(1536),
  ],
  lists: [[], [[]], [null], [1, 1.5, 'a', true, null, [2n ** 63n - 1n, [NaN]], Uint8Array.of(1)]],
};
