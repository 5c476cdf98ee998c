#!/usr/bin/env node
import { run } from './program.js';
import { guardStreams } from './terminal/output.js';

guardStreams();
process.exitCode = await run(process.argv.slice(2));
