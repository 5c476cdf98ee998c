// Parsers with a fault of each kind, to show that the fuzzer finds them.
import { EdgewiseError } from '@edgewise/core';
import { serve } from './serve.js';

const refusal = (cause?: unknown) => new EdgewiseError('INVALID_ARGUMENT', 'No', { cause });

serve({
  sums({ text }) {
    if (!/^\d+(\.\d+)?( \+ \d+(\.\d+)?)*$/.test(text)) throw refusal();
    return text.split(' + ').reduce((sum, term) => sum + BigInt(term), 0n);
  },
  faults({ text }) {
    if (text === 'refuses') throw refusal();
    if (text === 'wraps') throw refusal(refusal(new RangeError('Invalid array length')));
    if (text === 'rejects') void Promise.reject(refusal());
    if (text === 'crashes') {
      setImmediate(() => {
        throw refusal();
      });
    }
    while (text === 'hangs');
  },
});
