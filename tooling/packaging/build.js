// Makes dist/ as it is shipped: JavaScript, declarations, and nothing left from an earlier build.
import { declarationFiles } from './declarations.js';
import { removeAllBut, writeFiles } from './dist.js';
import { javaScriptFiles } from './javascript.js';

const files = new Map([...(await javaScriptFiles()), ...declarationFiles()]);
writeFiles(files);
removeAllBut(files);
