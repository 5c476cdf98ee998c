// Makes the whole of dist/ when the root package is packed or installed from git. npm runs only `prepare`
// for both. pnpm runs `prepack` for both, and `prepare` after every install in a checkout, which must stay quick.
import { basename } from 'node:path';

const isPnpm = basename(process.env.npm_execpath ?? '').startsWith('pnpm');

if (process.env.npm_lifecycle_event === (isPnpm ? 'prepack' : 'prepare')) await import('./build.js');
