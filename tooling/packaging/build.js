// Makes dist/ as it is shipped: JavaScript, the explorer's page, declarations, and nothing left from an earlier build.
import { declarationFiles } from './declarations.js';
import { removeAllBut, writeFiles } from './dist.js';
import { explorerFiles } from './explorer.js';
import { javaScriptFiles } from './javascript.js';

const files = new Map([...(await javaScriptFiles()), ...(await explorerFiles()), ...declarationFiles()]);
writeFiles(files);
removeAllBut(files);
