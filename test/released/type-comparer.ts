// The compiler's own assignability does not serve here: it misses a lost optional member, and it refuses a class
// that has private members or has gained one.
import ts from 'typescript';

/** A released type, and the current one in its place. */
export interface Pair {
  path: string;
  old: ts.Type;
  now: ts.Type;
  /** Whether programs get such values from us, or give them to us. */
  flow: 'out' | 'in';
}

/** What differs in a pair itself, and the pairs of its parts. */
interface Comparison {
  breaks: string[];
  parts: Pair[];
}

const { Any, Instantiable, Intersection, Never, Null, Undefined, Unknown, Void } = ts.TypeFlags;
const NULLISH = Null | Undefined | Void;

/** How far to look into the members of a union, or into overloads, to find which belong together. */
const MATCHING_DEPTH = 2;

const broken = (...breaks: string[]): Comparison => ({ breaks, parts: [] });
const inParts = (...parts: Pair[]): Comparison => ({ breaks: [], parts });
const merged = (all: Comparison[]): Comparison => ({
  breaks: all.flatMap(({ breaks }) => breaks),
  parts: all.flatMap(({ parts }) => parts),
});

/** Compares types member by member. It leaves out what is computed from type parameters, such as conditional types. */
export class TypeComparer {
  readonly #program: ts.Program;
  readonly #checker: ts.TypeChecker;

  constructor(program: ts.Program) {
    this.#program = program;
    this.#checker = program.getTypeChecker();
  }

  /** The breaks in these pairs, and in all that they reach. */
  breaksOf(roots: Pair[]): string[] {
    const ids = new Map<ts.Type, number>();
    const idOf = (type: ts.Type) => ids.get(type) ?? ids.set(type, ids.size).size - 1;
    const seen = new Set<string>();
    const found = new Set<string>();
    const queue = [...roots];
    for (const pair of queue) {
      const key = `${idOf(pair.old)} ${idOf(pair.now)} ${pair.flow}`;
      if (seen.has(key)) continue;
      const { breaks, parts } = this.#compare(pair);
      // Types such as `string` are shared, and each place where one changed is a break of its own.
      if (parts.length > 0) seen.add(key);
      for (const text of breaks) found.add(text);
      queue.push(...parts);
    }
    return [...found];
  }

  #compare(pair: Pair): Comparison {
    const { old, now, flow } = pair;
    if (old === now || old.flags & Instantiable) return inParts();
    if (now.flags & (flow === 'in' ? Any | Unknown : Never)) return inParts();
    if (old.isUnion() || now.isUnion()) return this.#compareUnions(pair);
    if (isObject(old) && isObject(now)) return this.#compareObjects(pair);
    const [from, to] = flow === 'in' ? [old, now] : [now, old];
    // A type that does not resolve is `any`, which would pass for everything.
    return !(now.flags & Any) && this.#checker.isTypeAssignableTo(from, to) ? inParts() : this.#changed(pair);
  }

  /** A union may grow, as that of error codes does. A result may not become a union, or begin to be missing. */
  #compareUnions(pair: Pair): Comparison {
    const [olds, nows] = [pair.old, pair.now].map((type) => (type.isUnion() ? type.types : [type]));
    const isNullish = (type: ts.Type) => (type.flags & NULLISH) !== 0;
    if (pair.flow === 'out') {
      const isWider = olds.length === 1 && !this.#checker.isTypeAssignableTo(pair.now, pair.old);
      const mayBeMissing = nows.some(isNullish) && !olds.some(isNullish);
      if (!(pair.old.flags & (Any | Unknown)) && (isWider || mayBeMissing)) return this.#changed(pair);
    }
    const path = pair.old.aliasSymbol?.name ?? pair.path;
    const kept = pair.flow === 'out' ? olds.filter((type) => !isNullish(type)) : olds;
    return merged(
      kept.map((old) => {
        const namesake = nows.filter((now) => this.#text(now) === this.#text(old));
        const candidates = (namesake.length > 0 ? namesake : nows)
          .map((now) => ({ ...pair, path, old, now }))
          .filter((one) => (isObject(old) && isObject(one.now)) || this.#compare(one).breaks.length === 0);
        if (candidates.length === 0) return broken(`${path} has lost ${this.#text(old)}`);
        return this.#closest(candidates.map((one) => inParts(one)));
      }),
    );
  }

  #compareObjects(pair: Pair): Comparison {
    const { old, now } = pair;
    if (isReference(old) && isReference(now) && (old.target !== old || now.target !== now)) {
      return this.#compareInstantiations(pair, old, now);
    }
    const path = old.isClassOrInterface() ? old.symbol.name : (old.aliasSymbol?.name ?? pair.path);
    // Only we make the instances of our classes, whoever passes them on.
    const named = { ...pair, path, flow: old.isClass() ? 'out' : pair.flow };
    return merged([
      this.#compareMembers(named),
      this.#compareIndexes(named),
      this.#compareOverloads(named, ts.SignatureKind.Call),
      this.#compareOverloads(named, ts.SignatureKind.Construct),
    ]);
  }

  /** A generic type is compared once, apart from its arguments, as its methods may instantiate it without end. */
  #compareInstantiations(pair: Pair, old: ts.TypeReference, now: ts.TypeReference): Comparison {
    const [oldArguments, nowArguments] = [old, now].map((type) =>
      this.#checker.getTypeArguments(type).slice(0, type.target.typeParameters?.length ?? 0),
    );
    const parts = oldArguments
      .slice(0, nowArguments.length)
      .map((type, index) => ({ ...pair, old: type, now: nowArguments[index] }));
    if (!this.#isBuiltIn(old.target)) return inParts({ ...pair, old: old.target, now: now.target }, ...parts);
    const [from, to] = (pair.flow === 'in' ? [old, now] : [now, old]).map(membersOf);
    const fits = [...to].every(([name, member]) => from.has(name) || isOptional(member));
    return fits ? inParts(...parts) : this.#changed(pair);
  }

  #compareMembers({ path, old, now, flow }: Pair): Comparison {
    const [olds, nows] = [old, now].map(membersOf);
    const kept = Array.from(olds, ([name, member]) => {
      const counterpart = nows.get(name);
      if (!counterpart) return broken(`${path}.${name} is gone`);
      return inParts(this.#pairOf(`${path}.${name}`, member, counterpart, flow));
    });
    const demanded = [...nows].filter(
      ([name, member]) => flow === 'in' && !olds.has(name) && !isOptional(member),
    );
    return merged([...kept, broken(...demanded.map(([name]) => `${path}.${name} is new, and required`))]);
  }

  #compareIndexes({ path, old, now, flow }: Pair): Comparison {
    return merged(
      this.#checker.getIndexInfosOfType(old).map(({ keyType, type }) => {
        const place = `${path}[${this.#text(keyType)}]`;
        const counterpart = this.#checker.getIndexInfosOfType(now).find((info) => info.keyType === keyType);
        if (!counterpart) return broken(`${place} is gone`);
        return inParts({ path: place, old: type, now: counterpart.type, flow });
      }),
    );
  }

  #compareOverloads(pair: Pair, kind: ts.SignatureKind): Comparison {
    const [olds, nows] = [pair.old, pair.now].map((type) =>
      this.#checker.getSignaturesOfType(type, kind).filter(({ declaration }) => !isPrivate(declaration)),
    );
    return merged(
      olds.map((old) => {
        const text = this.#checker.signatureToString(old);
        const lost = broken(`${pair.path} has lost the signature ${text}`);
        const namesakes = nows.filter((now) => this.#checker.signatureToString(now) === text);
        const candidates = (namesakes.length > 0 ? namesakes : nows).filter(
          (now) =>
            now.parameters.length >= old.parameters.length &&
            (pair.flow === 'in' || this.#requiredCount(now) <= this.#requiredCount(old)),
        );
        if (candidates.length === 0) return lost;
        return this.#closest(candidates.map((now) => this.#compareSignatures(pair, old, now)));
      }),
    );
  }

  #compareSignatures({ path, flow }: Pair, old: ts.Signature, now: ts.Signature): Comparison {
    const parameters = old.parameters.map((one, index) =>
      this.#pairOf(`${path}(${one.name})`, one, now.parameters[index], flow === 'in' ? 'out' : 'in'),
    );
    const result = { path: `${path}()`, old: old.getReturnType(), now: now.getReturnType(), flow };
    return flow === 'out' && result.old.flags & Void
      ? inParts(...parameters)
      : inParts(...parameters, result);
  }

  #closest(candidates: Comparison[]): Comparison {
    if (candidates.length === 1) return candidates[0];
    const cost = ({ breaks, parts }: Comparison, depth: number): number =>
      parts.reduce(
        (sum, part) => sum + (depth > 0 ? cost(this.#compare(part), depth - 1) : 0),
        breaks.length,
      );
    const costs = candidates.map((candidate) => cost(candidate, MATCHING_DEPTH));
    return candidates[costs.indexOf(Math.min(...costs))];
  }

  #pairOf(path: string, old: ts.Symbol, now: ts.Symbol, flow: Pair['flow']): Pair {
    return { path, old: this.#checker.getTypeOfSymbol(old), now: this.#checker.getTypeOfSymbol(now), flow };
  }

  #requiredCount({ parameters }: ts.Signature): number {
    return parameters.filter(
      ({ valueDeclaration: node }) =>
        !(node && ts.isParameter(node) && (node.questionToken ?? node.dotDotDotToken)),
    ).length;
  }

  /** Whether it is a tuple, or from JavaScript's own library. */
  #isBuiltIn({ symbol }: ts.Type): boolean {
    const file = symbol?.declarations?.[0].getSourceFile();
    return !file || this.#program.isSourceFileDefaultLibrary(file);
  }

  #changed({ path, old, now }: Pair): Comparison {
    return broken(`${path} was ${this.#text(old)}, and is ${this.#text(now)}`);
  }

  #text(type: ts.Type): string {
    return this.#checker.typeToString(type, undefined, ts.TypeFormatFlags.NoTruncation);
  }
}

const isObject = (type: ts.Type): boolean => (type.flags & (ts.TypeFlags.Object | Intersection)) !== 0;
const isOptional = (member: ts.Symbol): boolean => (member.flags & ts.SymbolFlags.Optional) !== 0;

function isReference(type: ts.Type): type is ts.TypeReference {
  return (
    (type.flags & ts.TypeFlags.Object) !== 0 &&
    ((type as ts.ObjectType).objectFlags & ts.ObjectFlags.Reference) !== 0
  );
}

function isPrivate(node: ts.Declaration | undefined): boolean {
  return node !== undefined && (ts.getCombinedModifierFlags(node) & ts.ModifierFlags.Private) !== 0;
}

/** The members that programs can reach. The compiler numbers those whose key is a symbol, which is dropped. */
function membersOf(type: ts.Type): Map<string, ts.Symbol> {
  const members = type
    .getProperties()
    .filter((one) => !one.name.startsWith('#') && !isPrivate(one.valueDeclaration));
  return new Map(members.map((one) => [one.name.replace(/^__@(.*)@\d+$/, '[$1]'), one]));
}
