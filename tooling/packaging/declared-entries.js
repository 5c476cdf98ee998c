import { dirname, join } from 'node:path';
import ts from 'typescript';

/** The compiler's own declarations by path, which take longer to parse than ours. */
const libraries = new Map();

/** A program of declarations that are in memory, given as texts by absolute path. */
export function programOf(files, options = {}) {
  const allOptions = {
    target: ts.ScriptTarget.ESNext,
    module: ts.ModuleKind.NodeNext,
    strict: true,
    types: [],
    ...options,
  };
  const folders = new Set([...files.keys()].map(dirname));
  const host = ts.createCompilerHost(allOptions, true);
  host.directoryExists = (path) => folders.has(join(path)) || ts.sys.directoryExists(path);
  host.fileExists = (path) => files.has(join(path));
  host.readFile = (path) => files.get(join(path)) ?? ts.sys.readFile(path);
  const parse = host.getSourceFile;
  host.getSourceFile = (path, how) => {
    if (files.has(join(path))) return parse(path, how);
    if (!libraries.has(path)) libraries.set(path, parse(path, how));
    return libraries.get(path);
  };
  return ts.createProgram([...files.keys()], allOptions, host);
}

/** What a file exports, sorted by name: the symbol behind each name, and whether it is there at run time. */
export function exportsOf(program, path) {
  const checker = program.getTypeChecker();
  const module = checker.getSymbolAtLocation(program.getSourceFile(path));
  const values = checker.getTypeOfSymbol(module);
  return checker
    .getExportsOfModule(module)
    .map((exported) => ({
      name: exported.name,
      exported,
      symbol: resolved(checker, exported),
      isValue: values.getProperties().some(({ name }) => name === exported.name),
    }))
    .sort(byName);
}

export const resolved = (checker, symbol) =>
  symbol.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(symbol) : symbol;

export const byName = (a, b) => Number(a.name > b.name) - Number(a.name < b.name);
