import { join } from 'node:path';
import ts from 'typescript';
import { exportsOf, programOf } from '../../tooling/packaging/declared-entries.js';
import { ROOT } from '../../tooling/packaging/workspace.js';
import { type Pair, TypeComparer } from './type-comparer.js';

/** Declarations by path from a package's root. Those outside dist/types are its entries. */
type Declarations = Map<string, string>;

/**
 * Says what a program could use in the released declarations, and cannot in the current ones. It follows every type
 * that an export reaches, and compares types by their members, so a type that is not exported may change its name.
 */
export function apiBreaks(released: Declarations, current: Declarations): string[] {
  const within = (folder: string, files: Declarations) =>
    Array.from(files, ([path, text]) => [join(ROOT, folder, path), text] as const);
  const program = programOf(new Map([...within('released', released), ...within('current', current)]));
  const checker = program.getTypeChecker();
  const breaks: string[] = [];
  const pairs: Pair[] = [];

  for (const entry of [...released.keys()].filter((path) => !path.startsWith('dist/types/'))) {
    const exports = current.has(entry) ? exportsOf(program, join(ROOT, 'current', entry)) : [];
    for (const old of exportsOf(program, join(ROOT, 'released', entry))) {
      const now = exports.find(({ name }) => name === old.name);
      const report = (fault: string) => breaks.push(`${entry}: ${old.name} ${fault}`);
      const compare = (typeOf: (symbol: ts.Symbol) => ts.Type) =>
        pairs.push({ path: old.name, old: typeOf(old.symbol), now: typeOf(now.symbol), flow: 'out' });

      if (old.isValue) {
        if (now?.isValue) compare(checker.getTypeOfSymbol);
        else report('is no longer exported as a value');
      }
      if (isType(old.symbol)) {
        if (!now || !isType(now.symbol)) report('is no longer exported as a type');
        else if (!takesTypeArguments(now.symbol, old.symbol)) report('takes other type arguments');
        else compare(checker.getDeclaredTypeOfSymbol);
      }
    }
  }
  return [...breaks, ...new TypeComparer(program).breaksOf(pairs)];
}

const isType = (symbol: ts.Symbol): boolean => (symbol.flags & ts.SymbolFlags.Type) !== 0;

function takesTypeArguments(now: ts.Symbol, old: ts.Symbol): boolean {
  const [parameters, oldParameters] = [now, old].map(({ declarations = [] }) =>
    declarations
      .filter(
        (node) => ts.isClassLike(node) || ts.isInterfaceDeclaration(node) || ts.isTypeAliasDeclaration(node),
      )
      .flatMap((node) => node.typeParameters ?? []),
  );
  const required = (all: ts.TypeParameterDeclaration[]) => all.filter((one) => !one.default).length;
  return parameters.length >= oldParameters.length && required(parameters) <= required(oldParameters);
}
