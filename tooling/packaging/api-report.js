// Writes api/: the names and signatures that each entry of `edgewise` exports, from the declarations that ship.
// With --check it writes nothing, and fails if api/ is out of date.
import { existsSync, readFileSync } from 'node:fs';
import { join, relative } from 'node:path';
import ts from 'typescript';
import { declarationFiles } from './declarations.js';
import { byName, exportsOf, programOf, resolved } from './declared-entries.js';
import { DIST, writeFiles } from './dist.js';
import { ENTRIES } from './entries.js';
import { ROOT } from './workspace.js';

/** What experimental types mention is most of the engine, too much to read. test/released checks it. */
const EXPERIMENTAL = 'core/plugin';

const TAGS = ['experimental', 'deprecated'];

const program = programOf(declarationFiles(), { noLib: true });
const checker = program.getTypeChecker();
const printer = ts.createPrinter({ newLine: ts.NewLineKind.LineFeed });

const hasTag = (node, name) => ts.getJSDocTags(node).some((tag) => tag.tagName.text === name);
const specifierOf = (name) => (name === 'index' ? 'edgewise' : `edgewise/${name}`);
const exportsOfEntry = (name) => exportsOf(program, join(DIST, `${name}.d.ts`));

/** The statements that declare a symbol at the top of a file. */
function statementsOf(symbol) {
  return (symbol.declarations ?? [])
    .map((node) => (ts.isVariableDeclaration(node) ? node.parent.parent : node))
    .filter((node) => node.parent && ts.isSourceFile(node.parent));
}

/** Replaces each doc comment by a line for each of its tags that the report shows. */
function withTagsOnly(text) {
  return text.replace(/( *)\/\*\*[^]*?\*\/\n?/g, (comment, indent) =>
    TAGS.filter((tag) => comment.includes(`@${tag}`))
      .map((tag) => `${indent}// @${tag}\n`)
      .join(''),
  );
}

function signatureOf(symbol) {
  const texts = statementsOf(symbol).map((node) =>
    withTagsOnly(printer.printNode(ts.EmitHint.Unspecified, node, node.getSourceFile()))
      .replace(/^(export (declare )?|declare )/m, '')
      .replace(/import\(["'].*?["']\)\./g, ''),
  );
  return texts.join('\n');
}

/** Whether the name is deprecated where it is passed on, as in `export { New as Old }`. */
function isDeprecatedAlias(exported) {
  if (!(exported.flags & ts.SymbolFlags.Alias)) return false;
  const places = exported.declarations
    .filter(ts.isExportSpecifier)
    .flatMap((one) => [one, one.parent.parent]);
  return (
    places.some((node) => hasTag(node, 'deprecated')) ||
    isDeprecatedAlias(checker.getImmediateAliasedSymbol(exported))
  );
}

function describeExport({ name, exported, symbol, isValue }, siblings) {
  const isRenamed = name !== symbol.name;
  const isSecondName =
    isRenamed && siblings.some((other) => other.symbol === symbol && other.name === symbol.name);
  const lines = [
    isDeprecatedAlias(exported) && '// @deprecated',
    isRenamed && !isSecondName && `// Exported as ${name}`,
    symbol.flags & ts.SymbolFlags.Value && !isValue && '// Exported as a type only',
    isSecondName ? `export { ${symbol.name} as ${name} };` : signatureOf(symbol),
  ];
  return lines.filter(Boolean).join('\n');
}

/** What some symbols mention, at any depth, that is not among those known. It becomes known. */
function mentionedBy(symbols, known) {
  const found = [];
  const visit = (node) => {
    if (ts.isSourceFile(node.parent) && hasTag(node, 'experimental')) return;
    const named = ts.isIdentifier(node) && checker.getSymbolAtLocation(node);
    const symbol = named && resolved(checker, named);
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

/** The classes that some others extend, at any depth, and that are not among them. */
function baseClassesOf(symbols) {
  const bases = symbols
    .flatMap(statementsOf)
    .filter(ts.isClassDeclaration)
    .flatMap(({ heritageClauses = [] }) => heritageClauses)
    .filter(({ token }) => token === ts.SyntaxKind.ExtendsKeyword)
    .map(({ types }) => resolved(checker, checker.getSymbolAtLocation(types[0].expression)))
    .filter((base) => !symbols.includes(base));
  return bases.length > 0 ? [...bases, ...baseClassesOf(bases)] : [];
}

function reports() {
  // `edgewise` comes last, as it repeats `edgewise/core`.
  const names = [...Object.keys(ENTRIES).filter((name) => name !== 'index'), 'index'];
  const stable = names.filter((name) => name !== EXPERIMENTAL);
  const symbolsOf = (exports) => exports.map(({ symbol }) => symbol);
  const known = new Set(symbolsOf(stable.flatMap(exportsOfEntry)));
  const homes = new Map();
  const files = new Map();
  for (const name of names) {
    const own = exportsOfEntry(name).filter(({ symbol }) => !homes.has(symbol));
    const repeated = exportsOfEntry(name).filter(({ symbol }) => homes.has(symbol));
    for (const { symbol } of own) homes.set(symbol, specifierOf(name));
    const mentioned =
      name === EXPERIMENTAL ? baseClassesOf(symbolsOf(own)) : mentionedBy(symbolsOf(own), known);

    const parts = [
      `// The exports of ${specifierOf(name)}. \`npm run api\` writes this file.`,
      name === EXPERIMENTAL && '// All of them are @experimental.',
      ...own.map((one) => describeExport(one, own)),
      repeated.map((one) => `// As in ${homes.get(one.symbol)}: ${one.name}`).join('\n'),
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
