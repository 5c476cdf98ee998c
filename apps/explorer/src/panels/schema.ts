import { grouped } from '../../../cli/src/amounts.js';
import type { Listing, Name, Overview } from '../../../cli/src/explore/protocol.js';
import { dotOf } from '../colours.js';
import { button, element, fill, part, restOf } from '../dom.js';

/** A query that the side bar offers. */
export interface Example {
  readonly title: string;
  readonly text: string;
}

/** Shows what the graph holds. Choosing a label or a key runs a query for it. */
export function showSchema(
  overview: Overview,
  examples: readonly Example[],
  run: (text: string) => void,
): void {
  const row = (mark: HTMLElement, { name, count = 0 }: Name, query: string): HTMLElement =>
    button(
      'row',
      () => run(query),
      mark,
      element('span', 'name', name),
      element('span', 'count', grouped(count)),
    );
  const keyQuery = (key: string): string =>
    `MATCH (n) WHERE n.${key} IS NOT NULL RETURN n AS element, n.${key} AS value LIMIT 50\nUNION ALL\n` +
    `MATCH ()-[e]->() WHERE e.${key} IS NOT NULL RETURN e AS element, e.${key} AS value LIMIT 50`;
  fill(
    part('schema'),
    section('Try', { items: examples, total: examples.length }, ({ title, text }) =>
      button('row example', () => run(text), title),
    ),
    section(
      'Vertices',
      overview.vertexLabels,
      (label) => row(dotOf(label.name), label, `MATCH (n:${label.quoted}) RETURN n LIMIT 100`),
      overview.vertexCount,
    ),
    section(
      'Edges',
      overview.edgeLabels,
      (label) =>
        row(
          element('span', 'arrow', '→'),
          label,
          `MATCH (a)-[e:${label.quoted}]->(b) RETURN a, e, b LIMIT 100`,
        ),
      overview.edgeCount,
    ),
    section('Property keys', overview.keys, ({ name, quoted }) =>
      button('chip key', () => run(keyQuery(quoted)), element('span', 'name', name)),
    ),
    section('Indexes and constraints', overview.rules, ({ name, text }) =>
      element('p', 'rule', name, element('span', 'cut', text)),
    ),
  );
}

function section<T>(
  title: string,
  listing: Listing<T>,
  show: (item: T) => HTMLElement,
  count?: number,
): HTMLElement | undefined {
  if (listing.total === 0 && count === undefined) return undefined;
  const heading = element(
    'h2',
    '',
    title,
    count === undefined ? undefined : element('span', 'count', grouped(count)),
  );
  return element(
    'section',
    '',
    heading,
    element('div', 'items', ...listing.items.map(show)),
    restOf(listing),
  );
}
