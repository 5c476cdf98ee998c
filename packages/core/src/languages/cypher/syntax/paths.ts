import { acceptQuantifier, atEdge, parseEdge, parseVertex } from './elements.js';
import { acceptCount } from './literals.js';
import { acceptExpression } from './operators.js';
import type { Tokens } from './tokens.js';
import type { Chain, EdgeSyntax, ElementSyntax, GroupSyntax, Name, PathSyntax, Term } from './tree.js';

type Shortest = NonNullable<PathSyntax['shortest']>;
type Prefix = Pick<PathSyntax, 'mode' | 'shortest'>;

const SHORTEST_CALLS: Partial<Record<string, Shortest>> = { SHORTESTPATH: 'any', ALLSHORTESTPATHS: 'all' };
const MODES: Partial<Record<string, PathSyntax['mode']>> = {
  WALK: 'walk',
  TRAIL: 'trail',
  ACYCLIC: 'acyclic',
};

/**
 * Whether an expression starts with a pattern here. `(a)-(b)` and `(a)<-(b)` do not: in an expression they
 * subtract and compare.
 */
export function atPattern(tokens: Tokens, ahead: number): boolean {
  if (!looksLikeVertex(tokens, ahead)) return false;
  let next = tokens.after(ahead);
  if (tokens.key(next) === '(') return true;
  if (tokens.key(next) === '<') next++;
  if (tokens.key(next++) !== '-') return false;
  if (tokens.key(next) === '>') return true;
  const hasBracket = tokens.key(next) === '[';
  if (hasBracket) next = tokens.after(next);
  if (tokens.key(next++) !== '-') return false;
  return hasBracket || ['>', '{', '*', '+'].includes(tokens.key(next)) || looksLikeVertex(tokens, next);
}

function looksLikeVertex(tokens: Tokens, ahead: number): boolean {
  if (tokens.key(ahead) !== '(') return false;
  if (tokens.key(ahead + 1) === 'IS') return true;
  return [')', ':', '{', 'WHERE', 'IS'].includes(tokens.key(ahead + (tokens.isName(ahead + 1) ? 2 : 1)));
}

/** The paths of a MATCH, after the mode that it may set for all of them. */
export function parseMatchPaths(tokens: Tokens): PathSyntax[] {
  const repeats = tokens.accept('REPEATABLE', 'ELEMENTS');
  if (!repeats && !tokens.accept('DIFFERENT', 'EDGES')) tokens.accept('DIFFERENT', 'RELATIONSHIPS');
  const paths = tokens.separated(',', parsePath);
  return repeats ? paths.map((path) => ({ ...path, mode: path.mode ?? 'walk' })) : paths;
}

/** The variable may stand before the selector and mode, or after them. */
export function parsePath(tokens: Tokens): PathSyntax {
  const offset = tokens.offset;
  const leading = acceptPathVariable(tokens);
  const called = SHORTEST_CALLS[tokens.key()];
  if (called && tokens.accept(tokens.key(), '('))
    return { ...parseShortestCall(tokens, called), variable: leading };

  const prefix = parsePrefix(tokens);
  const variable = leading ?? acceptPathVariable(tokens);
  if (
    !variable &&
    tokens.key() === '(' &&
    atPathVariable(tokens, 1) &&
    !continuesPath(tokens, tokens.after(0))
  ) {
    tokens.skip();
    return { variable: acceptPathVariable(tokens), ...prefix, ...parseGroupBody(tokens), offset };
  }
  return { variable, ...prefix, ...parseChain(tokens, false), offset };
}

/** What follows `shortestPath(` or `allShortestPaths(`. */
export function parseShortestCall(tokens: Tokens, shortest: Shortest): PathSyntax {
  const offset = tokens.offset;
  const chain = parseChain(tokens, false);
  if (chain.links.length !== 1) {
    throw tokens.error('A shortest path needs a pattern of one edge, such as `(a)-[*]->(b)`', offset);
  }
  tokens.expect(')');
  return { ...chain, shortest, isCall: true, offset };
}

function atPathVariable(tokens: Tokens, ahead: number): boolean {
  return tokens.isName(ahead) && tokens.key(ahead + 1) === '=';
}

function acceptPathVariable(tokens: Tokens): Name | undefined {
  if (!atPathVariable(tokens, 0)) return undefined;
  const variable = tokens.variable();
  tokens.skip();
  return variable;
}

function continuesPath(tokens: Tokens, ahead: number): boolean {
  return ['(', '-', '<', '{', '+', '*'].includes(tokens.key(ahead));
}

function parsePrefix(tokens: Tokens): Prefix {
  const offset = tokens.offset;
  const selector = tokens.acceptOneOf('ANY', 'ALL');
  const saysShortest = tokens.accept('SHORTEST');
  const count = selector || saysShortest ? acceptCount(tokens) : undefined;
  if (count !== undefined && count !== 1) {
    const form = `${saysShortest ? 'SHORTEST' : 'ANY'} ${count}`;
    throw tokens.error(`${form} is not supported. ANY SHORTEST and ALL SHORTEST are`, offset);
  }
  if (tokens.key() === 'SIMPLE') throw tokens.error('SIMPLE is not supported. WALK, TRAIL and ACYCLIC are');
  const mode = MODES[tokens.key()];
  if (mode) tokens.skip();
  if (tokens.offset > offset && !atPathVariable(tokens, 0)) tokens.acceptOneOf('PATH', 'PATHS');

  if (!saysShortest) return { mode, shortest: selector === 'ANY' ? 'any' : undefined };
  const groups = !atPathVariable(tokens, 0) && tokens.acceptOneOf('GROUP', 'GROUPS');
  return { mode, shortest: groups || selector === 'ALL' ? 'all' : 'any' };
}

/** A chain while it is read. Where no vertex is written beside a link, it has an anonymous one. */
class ChainBuilder implements Chain {
  readonly vertices: ElementSyntax[] = [];
  readonly links: (EdgeSyntax | GroupSyntax)[] = [];
  readonly where: Term[] = [];

  get endsInVertex(): boolean {
    return this.vertices.length > this.links.length;
  }

  addLink(link: EdgeSyntax | GroupSyntax): void {
    this.close(link.offset);
    this.links.push(link);
  }

  close(offset: number): Chain {
    if (!this.endsInVertex) this.vertices.push({ offset });
    return { vertices: this.vertices, links: this.links, where: this.where };
  }
}

/** Inside brackets a chain may start or end with an edge, as in `(-[:R]->){2}`. */
function parseChain(tokens: Tokens, inBrackets: boolean): Chain {
  const chain = new ChainBuilder();
  let needsVertex = !inBrackets;
  for (;;) {
    if (atGroup(tokens)) addGroup(tokens, chain);
    else if (needsVertex || tokens.key() === '(') addVertex(tokens, chain, parseVertex(tokens));
    else if (atEdge(tokens)) {
      chain.addLink(parseEdge(tokens));
      needsVertex = !inBrackets;
      continue;
    } else return chain.close(tokens.offset);
    needsVertex = false;
  }
}

function atGroup(tokens: Tokens): boolean {
  return tokens.key() === '(' && (['(', '-', '<'].includes(tokens.key(1)) || atPathVariable(tokens, 1));
}

function addVertex(tokens: Tokens, chain: ChainBuilder, vertex: ElementSyntax): void {
  if (chain.endsInVertex) throw tokens.error('Expected an edge or `,` between two vertices', vertex.offset);
  chain.vertices.push(vertex);
}

function addGroup(tokens: Tokens, chain: ChainBuilder): void {
  const offset = tokens.offset;
  tokens.skip();
  if (atPathVariable(tokens, 0)) throw tokens.error('A variable for a part of a path is not supported');
  const body = parseGroupBody(tokens);
  const bounds = acceptQuantifier(tokens);
  if (bounds) return chain.addLink({ kind: 'group', ...body, bounds, offset });

  body.vertices.forEach((vertex, i) => {
    addVertex(tokens, chain, vertex);
    if (i < body.links.length) chain.addLink(body.links[i]);
  });
  for (const condition of body.where) chain.where.push(condition);
}

function parseGroupBody(tokens: Tokens): Chain {
  return tokens.depth.nested(() => {
    const chain = parseChain(tokens, atEdge(tokens) || tokens.key() === '(');
    const where = acceptExpression(tokens, 'WHERE');
    tokens.expect(')');
    return where ? { ...chain, where: [...chain.where, where] } : chain;
  });
}
