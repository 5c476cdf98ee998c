// The page as `edgewise explore` serves it.
import type { Ask } from '../../cli/src/explore/protocol.js';
import { Page } from './page.js';

const token = new URLSearchParams(location.search).get('token') ?? '';

const ask: Ask = async (call, input, signal) => {
  const response = await fetch(`api/${call}`, {
    method: 'POST',
    headers: { Authorization: `Bearer ${token}`, 'Content-Type': 'application/json' },
    body: JSON.stringify(input),
    signal,
  }).catch((cause: unknown) => {
    throw new Error('The explorer cannot be reached. Is `edgewise explore` still running?', { cause });
  });
  if (!response.ok) throw new Error(await response.text());
  return response.json() as Promise<never>;
};

void new Page({ ask }).start();
