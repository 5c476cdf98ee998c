// Writes api/: the names and signatures that each entry of `edgewise` exports, from the declarations that ship.
// With --check it writes nothing, and fails if api/ is out of date.
import { existsSync, readFileSync } from 'node:fs';
import { dirname, join, relative } from 'node:path';
import ts from 'typescript';
import { declarationFiles } from './declarations.js';
import { DIST, writeFiles } from './dist.js';
import { ENTRIES } from './entries.js';
import { ROOT } from './workspace.js';

/** What experimental types mention is most of the engine. It is not promised, and not reported. */
const EXPERIMENTAL = 'core/plugin';

const declarations = declarationFiles();
const entryPath = (name) => join(DIST, `${name}.d.ts`);
const program = programOf(declarations);
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ removeComments: true, newLine: ts.NewLineKind.LineFeed });

function programOf(files) {
  const options = { module: ts.ModuleKind.NodeNext, noLib: true, types: [] };
  const folders = new Set([...files.keys()].map(dirname));
  const host = {
    ...ts.createCompilerHost(options),
    directoryExists: (path) => folders.has(path) || ts.sys.directoryExists(path),
    fileExists: (path) => files.has(path),
    readFile: (path) => files.get(path),
    getSourceFile: (path, how) =>
      files.has(path) ? ts.createSourceFile(path, files.get(path), how, true) : undefined,
  };
  return ts.createProgram(Object.keys(ENTRIES).map(entryPath), options, host);
}

const resolved = (symbol) =>
  symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;
const byName = (a, b) => Number(a.name > b.name) - Number(a.name < b.name);
const isExperimental = (node) => ts.getJSDocTags(node).some((tag) => tag.tagName.text === 'experimental');
const specifierOf = (name) => (name === 'index' ? 'edgewise' : `edgewise/${name}`);

function exportsOf(name) {
  const module = checker.getSymbolAtLocation(program.getSourceFile(entryPath(name)));
  return checker.getExportsOfModule(module).toSorted(byName);
}

/** The statements that declare a symbol at the top of a file. */
function statementsOf(symbol) {
  return (symbol.declarations ?? [])
    .map((node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node))
    .filter((node) => node.parent && ts.isSourceFile(node.parent));
}

function signatureOf(symbol) {
  const texts = statementsOf(symbol).map((node) => {
    const text = printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile());
    const bare = text.replace(/^(export )?(declare )?/, '').replace(/import\(["'].*?["']\)\./g, '');
    return isExperimental(node) ? `// @experimental\n${bare}` : bare;
  });
  return texts.join('\n');
}

function describeExport(exported, { isValue }) {
  const symbol = resolved(exported);
  const notes = [];
  if (exported.name !== symbol.name) notes.push(`// Exported as ${exported.name}`);
  if (symbol.flags & ts.SymbolFlags.Value && !isValue) notes.push('// Exported as a type only');
  return [...notes, signatureOf(symbol)].join('\n');
}

/** What some symbols mention, at any depth, that is not among those known. It becomes known. */
function mentionedBy(symbols, known) {
  const found = [];
  const visit = (node) => {
    if (ts.isSourceFile(node.parent) && isExperimental(node)) return;
    const named = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    const symbol = named && resolved(named);
    if (symbol && !known.has(symbol) && statementsOf(symbol).length > 0) {
      known.add(symbol);
      found.push(symbol);
      statementsOf(symbol).forEach(visit);
    }
    ts.forEachChild(node, visit);
  };
  symbols.flatMap(statementsOf).forEach(visit);
  return found.sort(byName);
}

function reports() {
  // `edgewise` comes last, as it repeats `edgewise/core`.
  const names = [...Object.keys(ENTRIES).filter((name) => name !== 'index'), 'index'];
  const stable = names.filter((name) => name !== EXPERIMENTAL);
  const known = new Set(stable.flatMap(exportsOf).map(resolved));
  const homes = new Map();
  const files = new Map();
  for (const name of names) {
    const module = checker.getSymbolAtLocation(program.getSourceFile(entryPath(name)));
    const values = new Set(
      checker
        .getTypeOfSymbol(module)
        .getProperties()
        .map((symbol) => symbol.name),
    );
    const own = exportsOf(name).filter((symbol) => !homes.has(resolved(symbol)));
    const repeated = exportsOf(name).filter((symbol) => homes.has(resolved(symbol)));
    for (const symbol of own) homes.set(resolved(symbol), specifierOf(name));
    const mentioned = name === EXPERIMENTAL ? [] : mentionedBy(own.map(resolved), known);

    const parts = [
      `// The exports of ${specifierOf(name)}. \`npm run api\` writes this file.`,
      name === EXPERIMENTAL && '// All of them are @experimental.',
      ...own.map((symbol) => describeExport(symbol, { isValue: values.has(symbol.name) })),
      repeated.map((symbol) => `// As in ${homes.get(resolved(symbol))}: ${symbol.name}`).join('\n'),
      mentioned.length > 0 && '// The rest is not exported, but is mentioned above.',
      ...mentioned.map(signatureOf),
    ];
    const path = join(ROOT, 'api', `${specifierOf(name).replaceAll('/', '-')}.txt`);
    files.set(path, `${parts.filter(Boolean).join('\n\n')}\n`);
  }
  return files;
}

if (process.argv.includes('--check')) {
  for (const [path, text] of reports()) {
    if (existsSync(path) && readFileSync(path, 'utf8') === text) continue;
    console.error(`${relative(ROOT, path)} is out of date. Run \`npm run api\`, and review the change.`);
    process.exitCode = 1;
  }
} else {
  writeFiles(reports());
}
