import { brand } from '../../errors/brand.js';
import { invalidArgument } from '../../errors/errors.js';
import { lazyPattern } from '../../errors/lazy-pattern.js';

const continuesName = lazyPattern(String.raw`^[\p{ID_Continue}$]`, 'u');

const QUOTED_OR_COMMENT = /\/\/.*|\/\*[^]*?\*\/|(?<quoted>'(?:\\[^]|[^'\\])*'|"(?:\\[^]|[^"\\])*"|`[^`]*`)/g;
const VALUE = '${…}';

/** JavaScript passes the same array each time that it evaluates one template. */
const checked = new WeakSet<TemplateStringsArray>();

/** A query with the values that belong to it. Made by {@link cypher}. */
export class CypherTemplate {
  static {
    brand(this, 'CypherTemplate');
  }

  /** The text between the values: one more than there are values. */
  readonly parts: readonly string[];
  /** The values. */
  readonly values: readonly unknown[];

  constructor(parts: readonly string[], values: readonly unknown[]) {
    this.parts = parts;
    this.values = values;
  }

  /** The query, with a parameter in the place of each value. */
  get text(): string {
    return this.parts.reduce((text, part, i) => `${text}${placeholder(i - 1, part)}${part}`);
  }

  /** The values, by the names that {@link text} has for them. */
  get params(): Record<string, unknown> {
    return Object.fromEntries(this.values.map((value, i) => [nameOf(i), value ?? null]));
  }
}

/**
 * Writes a query whose `${…}` values are bound as parameters, and never become part of its text. A value that
 * is itself a `cypher` template is put in as query text, with its own values bound.
 *
 * @example
 * ```ts
 * await db.query(cypher`MATCH (p:Person {name: ${name}}) RETURN p.age`);
 * ```
 */
export function cypher(strings: TemplateStringsArray, ...values: unknown[]): CypherTemplate {
  if (!Array.isArray(strings))
    throw invalidArgument('cypher is a template tag: write cypher`…`, not cypher(…)');
  // JavaScript has no cooked text for a part with an escape that it does not know.
  const texts = strings.raw.map((raw, i) => (strings[i] as string | undefined) ?? raw);
  if (!checked.has(strings)) refuseQuotedValues(texts);
  checked.add(strings);
  const parts = [texts[0]];
  const bound: unknown[] = [];
  values.forEach((value, i) => {
    const inner = value instanceof CypherTemplate ? value : new CypherTemplate(['', ''], [value]);
    parts[parts.length - 1] += inner.parts[0];
    parts.push(...inner.parts.slice(1));
    parts[parts.length - 1] += texts[i + 1];
    bound.push(...inner.values);
  });
  return new CypherTemplate(parts, bound);
}

/** Between quotes a parameter is plain text, so the query would run on its name instead of its value. */
function refuseQuotedValues(texts: readonly string[]): void {
  for (const { groups } of texts.join(VALUE).matchAll(QUOTED_OR_COMMENT)) {
    if (!groups?.quoted?.includes(VALUE)) continue;
    throw invalidArgument(
      `A value of a cypher template cannot stand inside quotes, as in ${groups.quoted}. ` +
        'Leave them out: it is bound as a parameter',
    );
  }
}

function nameOf(position: number): string {
  return `_value${position + 1}`;
}

function placeholder(position: number, following: string): string {
  return `$${nameOf(position)}${continuesName().test(following) ? ' ' : ''}`;
}
