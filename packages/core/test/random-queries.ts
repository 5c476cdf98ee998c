// Makes small graphs and queries on them from a seed. Every query has one right answer, as a multiset or,
// where it has ORDER BY, as a list.

export class Random {
  #state: number;

  constructor(seed: number) {
    this.#state = Math.imul(seed + 1, 0x9e3779b1) || 1;
  }

  below(limit: number) {
    this.#state ^= this.#state << 13;
    this.#state ^= this.#state >>> 17;
    this.#state ^= this.#state << 5;
    return Math.floor(((this.#state >>> 0) / 2 ** 32) * limit);
  }

  chance(probability: number) {
    return this.below(1000) < 1000 * probability;
  }

  pick<T>(...choices: T[]) {
    return choices[this.below(choices.length)];
  }

  /** Runs one of some makers. */
  oneOf<T>(...makers: (() => T)[]) {
    return this.pick(...makers)();
  }
}

const VALUES = ['0', '1', '1', '2', '2', '3', '1.0', '2.5', "'a'", "'ab'", "'b'", 'null', 'true', '[1]'];

const INDEXES = [
  'CREATE INDEX FOR (n:A) ON (n.x)',
  'CREATE INDEX FOR (n:B) ON (n.x, n.y)',
  'CREATE INDEX FOR (n:B) ON (n.k)',
  'CREATE INDEX FOR ()-[r:R]-() ON (r.x)',
  'CREATE CONSTRAINT FOR (n:A) REQUIRE n.k IS UNIQUE',
];

/** A script that makes a graph with self-loops, parallel edges, mixed types and some indexes. */
export function randomGraph(random: Random) {
  const size = 3 + random.below(4);
  const properties = (k: number) => `{k: ${k}, x: ${random.pick(...VALUES)}, y: ${random.below(3)}}`;
  const vertices = Array.from(
    { length: size },
    (_, k) => `(v${k}${random.pick('', ':A', ':A', ':B', ':A:B')} ${properties(k)})`,
  );
  const edges = Array.from(
    { length: 5 + random.below(7) },
    (_, k) =>
      `(v${random.below(size)})-[:${random.pick('R', 'R', 'S')} ${properties(k)}]->(v${random.below(size)})`,
  );
  return [`CREATE ${[...vertices, ...edges].join(', ')}`, ...INDEXES.filter(() => random.chance(0.5))].join(
    ';\n',
  );
}

export function randomParams(random: Random) {
  return {
    v: random.pick<unknown>(0, 1, 2, 2.5, 'a', null),
    n: random.below(4),
    list: [random.below(4), 1, random.pick<unknown>(2, null, 'a')],
  };
}

export function randomQuery(random: Random) {
  return new QueryMaker(random).query();
}

class QueryMaker {
  #random: Random;
  #vertices: string[] = [];
  #edges: string[] = [];
  #paths: string[] = [];
  /** Numbers in scope that are not properties. */
  #numbers: string[] = [];
  #names = 0;
  /** More than two repeats would list too many walks. */
  #repeats = 0;

  constructor(random: Random) {
    this.#random = random;
  }

  query() {
    const r = this.#random;
    const clauses = [r.chance(0.15) ? this.#unwind() : '', this.#match('MATCH')];
    for (let more = r.below(3); more > 0; more--) {
      clauses.push(
        r.oneOf(
          () => this.#match('MATCH'),
          () => this.#match('OPTIONAL MATCH'),
          () => this.#shortest(),
          () => this.#with(),
          () => this.#call(),
        ),
      );
    }
    const text = [...clauses, this.#return()].join('\n').trim();
    return { text, isOrdered: /ORDER BY[^\n]*$/.test(text) };
  }

  #name(prefix: string) {
    return `${prefix}${this.#names++}`;
  }

  #unwind() {
    const name = this.#name('i');
    this.#numbers.push(name);
    return `UNWIND [0, 1, 1, 2] AS ${name}`;
  }

  #vertex(reuse = 0.35) {
    const r = this.#random;
    if (this.#vertices.length > 0 && r.chance(reuse)) return `(${r.pick(...this.#vertices)})`;
    const label = r.pick('', '', '', ':A', ':A', ':B', ':A|B', ':!B');
    const map = r.chance(0.15) ? r.pick(' {k: $n}', ' {x: $v}', ' {y: 1}') : '';
    if (r.chance(0.2)) return `(${label}${map})`;
    const name = this.#name('v');
    this.#vertices.push(name);
    return `(${name}${label}${map})`;
  }

  #arrow(inside: string) {
    return this.#random.pick(`-[${inside}]->`, `-[${inside}]->`, `<-[${inside}]-`, `-[${inside}]-`);
  }

  #link(reusable: string[]) {
    const r = this.#random;
    const label = r.pick('', ':R', ':R', ':S', ':R|S');
    if (r.chance(0.25) && this.#repeats++ < 2) {
      if (r.chance(0.15))
        return `(()${this.#arrow(label)}(${r.pick('', ':A')})${this.#arrow('')}()){${r.below(2)},2}`;
      return this.#arrow(
        `${label}${r.pick('*1..2', '*0..2', '*1..3', '*2..3', '*0..1', '*..4')}${r.pick('', '', ' {y: 1}')}`,
      );
    }
    if (reusable.length > 0 && r.chance(0.1)) return this.#arrow(`${reusable.pop()}${label}`);
    if (r.chance(0.6)) return this.#arrow(label);
    const name = this.#name('e');
    this.#edges.push(name);
    return this.#arrow(`${name}${label}`);
  }

  #pattern(reusable: string[] = [], least = 0) {
    const r = this.#random;
    let pattern = this.#vertex();
    for (let hops = Math.max(least, r.pick(0, 1, 1, 1, 1, 2, 2, 3)); hops > 0; hops--)
      pattern += this.#link(reusable) + this.#vertex();
    return pattern;
  }

  #match(keyword: string) {
    const r = this.#random;
    const reusable = [...this.#edges];
    const patterns = Array.from({ length: r.pick(1, 1, 1, 2) }, () => {
      const pattern = this.#pattern(reusable);
      if (!r.chance(0.2)) return pattern;
      const name = this.#name('p');
      this.#paths.push(name);
      return `${name} = ${r.pick('', '', 'ACYCLIC ', 'WALK ')}${pattern}`;
    });
    return `${keyword} ${patterns.join(', ')}${this.#where()}`;
  }

  /** Which of several shortest paths is found is free, so only the length of one is looked at. */
  #shortest() {
    const r = this.#random;
    const name = this.#name('p');
    const body = `${this.#vertex(0.7)}${this.#arrow(r.pick('', ':R') + r.pick('*..4', '*0..3', '*1..2', '*2..4'))}${this.#vertex(0.5)}`;
    const form = r.pick(
      'ANY SHORTEST',
      'ALL SHORTEST',
      'ALL SHORTEST ACYCLIC',
      'ALL SHORTEST WALK',
      'shortestPath',
      'allShortestPaths',
    );
    if (form.startsWith('ALL') || form.startsWith('all')) this.#paths.push(name);
    else this.#numbers.push(`length(${name})`);
    if (form.includes(' ')) return `MATCH ${name} = ${form} ${body}`;
    const where = r.pick(
      '',
      ` WHERE all(e IN relationships(${name}) WHERE e.y > 0)`,
      ` WHERE none(n IN nodes(${name}) WHERE n.y = 2)`,
      ` WHERE length(${name}) <> 1`,
    );
    return `MATCH ${name} = ${form}(${body})${where}`;
  }

  #where() {
    const r = this.#random;
    const conditions = Array.from({ length: r.pick(0, 0, 1, 1, 2) }, () => this.#condition());
    return conditions.length > 0 ? ` WHERE ${conditions.join(r.pick(' AND ', ' AND ', ' OR '))}` : '';
  }

  #element() {
    const elements = [...this.#vertices, ...this.#edges];
    return elements.length > 0 ? this.#random.pick(...elements) : undefined;
  }

  #property(...keys: string[]) {
    const element = this.#element();
    return element ? `${element}.${this.#random.pick(...keys)}` : '1';
  }

  #condition(): string {
    const r = this.#random;
    const property = () => this.#property('x', 'x', 'y', 'k');
    const vertex = () => r.pick(...this.#vertices);
    if (this.#vertices.length === 0) return '$n < 3';
    return r.oneOf(
      () =>
        `${property()} ${r.pick('=', '=', '<', '>=', '<>')} ${r.pick('$v', '$n', ...VALUES, ...this.#numbers)}`,
      () => `${property()} ${r.pick('=', '=', '<')} ${property()}`,
      () => `${property()} IN ${r.pick('$list', '[1, 1.0, 2]', '[]')}`,
      () => `${property()} ${r.pick("STARTS WITH 'a'", 'IS NULL', 'IS NOT NULL')}`,
      () => `${vertex()} ${r.pick('=', '<>')} ${vertex()}`,
      () => `id(${this.#element()}) ${r.pick('= $n', 'IN $list', '= 2.0')}`,
      () =>
        `${r.pick('', 'NOT ')}(${vertex()})${this.#arrow(r.pick('', ':R', '*1..2'))}(${r.pick('', ':A', vertex())})`,
      () => `${r.pick('', 'NOT ')}EXISTS { ${this.#inner(() => this.#match('MATCH'))} }`,
      () => `COUNT { ${this.#inner(() => this.#pattern([], 1))} } > 1`,
      () => {
        if (this.#paths.length === 0) return `${vertex()}:A`;
        return `${r.pick('all', 'none', 'any')}(z IN ${r.pick('nodes', 'relationships')}(${r.pick(...this.#paths)}) WHERE z.x ${r.pick('>', '<>')} 1)`;
      },
    );
  }

  /** Makes something whose variables do not leave it. */
  #inner(make: () => string) {
    const saved = [[...this.#vertices], [...this.#edges], [...this.#paths], [...this.#numbers]];
    const text = make();
    [this.#vertices, this.#edges, this.#paths, this.#numbers] = saved;
    return text;
  }

  #with() {
    const r = this.#random;
    this.#vertices = this.#vertices.filter(() => r.chance(0.7));
    [this.#edges, this.#paths, this.#numbers] = [this.#edges.filter(() => r.chance(0.5)), [], []];
    const kept = [...this.#vertices, ...this.#edges];
    if (kept.length > 0 && r.chance(0.6))
      return `WITH ${r.pick('', 'DISTINCT ')}${kept.join(', ')}${this.#where()}`;
    const name = this.#name('n');
    this.#numbers.push(name);
    return `WITH ${[...kept, `count(*) AS ${name}`].join(', ')}${this.#where()}`;
  }

  #call() {
    const name = this.#name('n');
    const body = this.#inner(
      () =>
        `${this.#match('MATCH')} RETURN ${this.#random.pick(this.#aggregate(), this.#property('y'))} AS ${name}`,
    );
    this.#numbers.push(name);
    return `${this.#random.pick('', 'OPTIONAL ')}CALL (*) { ${body} }`;
  }

  #aggregate() {
    const r = this.#random;
    const element = this.#element() ?? '1';
    return r.pick(
      'count(*)',
      'count(*)',
      `count(${element})`,
      `count(DISTINCT ${element})`,
      `sum(${this.#property('y')})`,
      `max(${this.#property('k')})`,
    );
  }

  #return() {
    const r = this.#random;
    const element = this.#element();
    if (element && r.chance(0.08)) {
      const reads = `${element}.k AS c1, coalesce(${element}.y, 0) AS c2`;
      return `RETURN ${element} AS c0, ${reads} ORDER BY ${r.pick('', 'c2 DESC, ')}c0 SKIP ${r.below(2)} LIMIT 3`;
    }
    const item = () =>
      r.pick(
        this.#property('k'),
        this.#property('y'),
        this.#element() ?? '1',
        ...this.#paths,
        ...this.#numbers,
      );
    const items = r.oneOf(
      () => [item(), item()],
      () => [this.#aggregate()],
      () => [item(), this.#aggregate(), this.#aggregate()],
      () => [item()],
    );
    const list = items.map((text, i) => `${text} AS c${i}`).join(', ');
    const direction = r.pick('', ' DESC');
    const order = ` ORDER BY ${items.map((_, i) => `c${i}${direction}`).join(', ')}${r.pick('', ' LIMIT 3', ' SKIP 1 LIMIT $n')}`;
    return `RETURN ${r.pick('', '', 'DISTINCT ')}${list}${r.chance(0.35) ? order : ''}`;
  }
}
