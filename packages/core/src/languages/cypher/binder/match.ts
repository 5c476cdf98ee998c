import type { Expression, Variable } from '../../../engine/ir/expression.js';
import type { EdgeLink, Link, PathPattern, RepeatLink } from '../../../engine/ir/pattern.js';
import type { Step } from '../../../engine/ir/step.js';
import { showName } from '../../../errors/suggest.js';
import type {
  Bounds,
  Chain,
  EdgeSyntax,
  ElementSyntax,
  GroupSyntax,
  Located,
  Name,
  PathSyntax,
  Term,
} from '../syntax/tree.js';
import {
  ELEMENT_TYPES,
  findElement,
  labelConditions,
  plainLabels,
  propertyConditions,
  refuseParameterMap,
  requireKind,
} from './elements.js';
import { bindExpression, bindWhere, conjunctsOf } from './expressions.js';
import type { VariableScope } from './scope.js';
import { EDGE, listOf, PATH } from './types.js';

const EDGES = listOf(['edge']);

interface Match {
  readonly paths: readonly PathSyntax[];
  readonly optional?: boolean;
  readonly graph?: Name;
  readonly where?: Term;
}

/** A list of conditions that is filled once all variables of the MATCH are declared. */
interface Conditions {
  readonly list: Expression[];
  /** The scope of what is written in this part of the pattern. */
  readonly scope: VariableScope;
  readonly checks: (() => Expression[])[];
}

/** Declares the variables of a MATCH in `scope`, and adds its steps to `steps`. */
export function bindMatch(scope: VariableScope, match: Match, steps: Step[]): readonly PathPattern[] {
  return new MatchBinder(scope, steps).bind(match);
}

class MatchBinder {
  readonly #scope: VariableScope;
  readonly #steps: Step[];
  readonly #edgeNames = new Set<string>();
  /** The paths and lists that this MATCH makes, which are not there while a repetition is tested. */
  readonly #wholes = new Set<Variable>();
  readonly #repeats: [Conditions, Located][] = [];

  constructor(scope: VariableScope, steps: Step[]) {
    this.#scope = scope;
    this.#steps = steps;
  }

  bind(match: Match): readonly PathPattern[] {
    const scope = this.#scope;
    const declared = match.paths.map((syntax) => {
      const conditions: Conditions = { list: [], scope, checks: [] };
      return { syntax, conditions, path: this.#path(syntax, conditions) };
    });
    const owners = new Map<Variable, Expression[]>();
    for (const { syntax, conditions, path } of declared) {
      fill(conditions);
      if (!syntax.isCall) continue;
      for (const { variable } of [path, ...path.links]) if (variable) owners.set(variable, conditions.list);
    }
    for (const [conditions, at] of this.#repeats) this.#fillRepeat(conditions, at);

    const where: Expression[] = [];
    for (const term of conjunctsOf(match.where)) {
      const [conditions, uses] = scope.binder.tracingUses(() => bindWhere(scope, term));
      const [owner, ...others] = new Set(
        uses.flatMap((variable) => (owners.has(variable) ? [owners.get(variable)] : [])),
      );
      for (const condition of conditions) (owner && others.length === 0 ? owner : where).push(condition);
    }
    const paths = declared.map(({ path }) => path);
    if (match.graph) where.unshift(...inGraph(scope, paths, match.graph));
    this.#steps.push({ kind: 'match', optional: match.optional ?? false, paths, where });
    return paths;
  }

  #path(syntax: PathSyntax, conditions: Conditions): PathPattern {
    const { mode = 'trail', shortest } = syntax;
    const unbounded = syntax.links.find((link) => link.bounds?.max === Infinity);
    if (mode === 'walk' && !shortest && unbounded) {
      const message = 'A WALK with no upper bound may never end. Give it one, or ask for ANY SHORTEST';
      throw this.#scope.binder.error(message, unbounded);
    }
    const chain = this.#chain(syntax, conditions, (link) => this.#link(link, conditions));
    const variable =
      syntax.variable || syntax.isCall ? this.#scope.declare(syntax.variable, PATH) : undefined;
    if (variable) this.#wholes.add(variable);
    return { variable, ...chain, where: conditions.list, mode, shortest };
  }

  #chain<L>(
    chain: Chain,
    conditions: Conditions,
    bindLink: (link: EdgeSyntax | GroupSyntax) => L,
  ): { vertices: Variable[]; links: L[] } {
    const vertices = [this.#element(chain.vertices[0], 'vertex', conditions)];
    const links = chain.links.map((syntax, i) => {
      const link = bindLink(syntax);
      vertices.push(this.#element(chain.vertices[i + 1], 'vertex', conditions));
      return link;
    });
    conditions.checks.push(() => chain.where.flatMap((term) => bindWhere(conditions.scope, term)));
    return { vertices, links };
  }

  #element(syntax: ElementSyntax, kind: 'vertex' | 'edge', conditions: Conditions): Variable {
    const { scope } = conditions;
    const name = syntax.variable;
    const isRepeated = scope !== this.#scope;
    if (name && isRepeated && !scope.owns(name.name)) scope.requireNew(name);
    const variable =
      findElement(scope, name, kind, this.#steps) ?? scope.declare(name, ELEMENT_TYPES[kind], kind);
    this.#describe(variable, syntax, conditions);
    return variable;
  }

  /** Turns the labels, properties and WHERE of a vertex or edge into conditions. */
  #describe(variable: Variable, syntax: ElementSyntax, { scope, checks }: Conditions): void {
    refuseParameterMap(scope, syntax, 'MATCH');
    const subject = scope.binder.read(variable, syntax);
    checks.push(() => [
      ...labelConditions(subject, syntax.labels),
      ...propertyConditions(subject, syntax.properties && bindMap(scope, syntax.properties)),
      ...bindWhere(scope, syntax.where),
    ]);
  }

  #link(syntax: EdgeSyntax | GroupSyntax, conditions: Conditions): Link {
    if (syntax.kind === 'group') return this.#group(syntax);
    return syntax.bounds
      ? this.#repeatedEdge(syntax, syntax.bounds, conditions)
      : this.#edge(syntax, conditions);
  }

  #edge(syntax: EdgeSyntax, conditions: Conditions): EdgeLink {
    const { labels, rest } = this.#splitEdge(syntax);
    return {
      kind: 'edge',
      variable: this.#element(rest, 'edge', conditions),
      direction: syntax.direction,
      labels,
    };
  }

  /** Takes the labels that an edge is looked up by out of its conditions. */
  #splitEdge(syntax: EdgeSyntax): { labels?: string[]; rest: ElementSyntax } {
    const name = syntax.variable;
    if (name && this.#edgeNames.has(name.name)) {
      throw this.#scope.binder.error(
        `The edge ${showName(name.name)} cannot stand twice in one pattern`,
        name,
      );
    }
    if (name) this.#edgeNames.add(name.name);
    const labels = syntax.labels && plainLabels(syntax.labels, 'or');
    return { labels, rest: labels ? { ...syntax, labels: undefined } : syntax };
  }

  #repeatedEdge(syntax: EdgeSyntax, bounds: Bounds, around: Conditions): RepeatLink {
    const { binder } = this.#scope;
    const { labels, rest } = this.#splitEdge(syntax);
    const conditions = this.#startRepeat(syntax);
    const name = syntax.variable;
    const known = name && this.#scope.find(name);
    const variable = this.#scope.declare(known ? undefined : name, EDGES);
    this.#wholes.add(variable);
    if (name && known) {
      requireKind(this.#scope, name, known, 'list');
      const [left, right] = [binder.read(variable, name), binder.read(known, name)];
      around.list.push({ kind: 'binary', operator: '=', left, right, offset: name.offset });
    }

    const edge = name
      ? conditions.scope.shadow(name, EDGE, 'edge')
      : binder.newVariable(undefined, EDGE, 'edge');
    this.#describe(edge, rest, conditions);
    const vertices = [0, 1].map(() => binder.newVariable(undefined, ELEMENT_TYPES.vertex, 'vertex'));
    const links = [{ kind: 'edge', variable: edge, direction: syntax.direction, labels } as const];
    return {
      kind: 'repeat',
      variable,
      ...bounds,
      body: { vertices, links },
      where: conditions.list,
      groups: [],
    };
  }

  #group(syntax: GroupSyntax): RepeatLink {
    const { binder } = this.#scope;
    if (syntax.links.length === 0) throw binder.error('A quantified path needs at least one edge', syntax);
    const conditions = this.#startRepeat(syntax);
    const body = this.#chain(syntax, conditions, (link) => {
      if (link.kind === 'edge' && !link.bounds) return this.#edge(link, conditions);
      throw binder.error('A quantifier or `*` inside a quantified path is not supported', link);
    });

    const written = [...syntax.vertices, ...(syntax.links as EdgeSyntax[])];
    const names = new Map(written.flatMap(({ variable }) => (variable ? [[variable.name, variable]] : [])));
    const groups = Array.from(names.values(), (name) => {
      const item = conditions.scope.resolve(name);
      const list = this.#scope.declare(name, listOf(binder.typeOf(item).set));
      this.#wholes.add(list);
      return { item, list };
    });
    const variable = binder.newVariable(undefined, EDGES);
    return { kind: 'repeat', variable, ...syntax.bounds, body, where: conditions.list, groups };
  }

  #startRepeat(at: Located): Conditions {
    const conditions: Conditions = { list: [], scope: this.#scope.child(), checks: [] };
    this.#repeats.push([conditions, at]);
    return conditions;
  }

  #fillRepeat(conditions: Conditions, at: Located): void {
    const { binder } = this.#scope;
    const [, uses] = binder.tracingUses(() => fill(conditions));
    const whole = uses.find((variable) => this.#wholes.has(variable));
    if (!whole) return;
    throw binder.error(`${showName(whole.name)} is not known yet in a repeated part of its own MATCH`, at);
  }
}

/** `FROM social` stands for `graph(v) = 'social'` for each vertex. Only a query across graphs has that function. */
function inGraph({ binder }: VariableScope, paths: readonly PathPattern[], graph: Name): Expression[] {
  const { name, offset } = graph;
  const callee = binder.library.function('graph');
  if (callee?.kind !== 'scalar') {
    throw binder.error('FROM picks one of several graphs, and works only in graphs(directory).query', graph);
  }
  return [...new Set(paths.flatMap(({ vertices }) => vertices))].map((vertex) => ({
    kind: 'binary',
    operator: '=',
    left: { kind: 'call', callee, args: [binder.read(vertex, graph)], offset },
    right: { kind: 'literal', value: name, offset },
    offset,
  }));
}

function fill({ list, checks }: Conditions): void {
  for (const check of checks) for (const condition of check()) list.push(condition);
}

/** Checks a map entry by entry, so that it stays a map even where a projection has computed the same one. */
function bindMap(scope: VariableScope, map: Term): Expression {
  if (map.kind !== 'map') return bindExpression(scope, map);
  return {
    ...map,
    entries: map.entries.map(({ key, value }) => ({ key, value: bindExpression(scope, value) })),
  };
}
