// Writes the page to a folder: node build.js explorer|playground FOLDER
import { resolve } from 'node:path';
import { writeFiles } from '../../tooling/packaging/dist.js';
import { pageFiles } from './page-files.js';

const [kind, folder] = process.argv.slice(2);
writeFiles(await pageFiles(kind, resolve(folder)));
