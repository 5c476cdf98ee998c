// Runs Turbo's tasks, with no telemetry: node turbo.js TASK... [OPTION...]
import { spawnSync } from 'node:child_process';
import { delimiter, join } from 'node:path';
import { machineFingerprint } from './machine.js';
import { ROOT } from './workspace.js';

const env = {
  ...process.env,
  // Turbo runs scripts with the pnpm that it finds on the PATH.
  PATH: join(ROOT, 'node_modules/.bin') + delimiter + process.env.PATH,
  TURBO_TELEMETRY_DISABLED: '1',
  EDGEWISE_MACHINE: machineFingerprint(process.env),
};
const args = [join(ROOT, 'node_modules/turbo/bin/turbo'), 'run', ...process.argv.slice(2)];
process.exitCode = spawnSync(process.execPath, args, { cwd: ROOT, env, stdio: 'inherit' }).status ?? 1;
