// Writes the JavaScript of the root package, `edgewise`, to dist/. It deletes nothing, as tests may be
// running from there. build.js makes the dist/ that is shipped.
import { writeFiles } from './dist.js';
import { refreshExplorer } from './explorer.js';
import { javaScriptFiles } from './javascript.js';

writeFiles(await javaScriptFiles());
await refreshExplorer();
