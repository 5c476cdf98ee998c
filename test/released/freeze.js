// Freezes the working tree as the release of its version. Vite loads the TypeScript, which Node 20 cannot.
import { fileURLToPath } from 'node:url';
import { runnerImport } from 'vite';

const { module } = await runnerImport(fileURLToPath(new URL('releases.ts', import.meta.url)));
module.freeze();
