import { invalidArgument } from '../../errors/errors.js';
import { Catalog } from '../../kernel/catalog/catalog.js';
import { NO_SCHEMA, type TypeData } from '../../kernel/catalog/schema-data.js';
import { Counts, type Topic } from '../../kernel/counts.js';
import { GraphReader } from '../../kernel/reader.js';
import { EMPTY_HEADER } from '../../storage/commit-header.js';
import type { View } from '../../storage/view.js';
import { compareStrings } from '../../values/strings.js';
import { checkFit, SideBySide } from './side-by-side.js';

/** A reader of several graphs at once. One graph is read as it is, with its indexes. */
export async function jointReader(graphs: ReadonlyMap<string, GraphReader>): Promise<GraphReader> {
  checkFit(graphs);
  const readers = [...graphs.values()];
  if (readers.length === 1) return readers[0];
  return new JointReader(readers, new Catalog(0, { ...NO_SCHEMA, types: await sharedTypes(graphs) }));
}

class JointReader extends GraphReader {
  override readonly counts: Counts;

  constructor(readers: readonly GraphReader[], catalog: Catalog) {
    const header = { ...EMPTY_HEADER };
    for (const reader of readers) {
      header.vertexCount += reader.header.vertexCount;
      header.edgeCount += reader.header.edgeCount;
    }
    super(new SideBySide(readers.map(({ view }) => view)), header, catalog);
    this.counts = new JointCounts(this.view, readers);
  }
}

class JointCounts extends Counts {
  readonly #parts: readonly Counts[];

  constructor(view: View, readers: readonly GraphReader[]) {
    super(view);
    this.#parts = readers.map(({ counts }) => counts);
  }

  override async of(topic: Topic, name: string): Promise<number> {
    let sum = 0;
    for (const part of this.#parts) sum += await part.of(topic, name);
    return sum;
  }

  override async all(topic: Topic): Promise<Map<string, number>> {
    const sums = new Map<string, number>();
    for (const part of this.#parts) {
      for (const [name, count] of await part.all(topic)) sums.set(name, (sums.get(name) ?? 0) + count);
    }
    return new Map([...sums].sort(([a], [b]) => compareStrings(a, b)));
  }
}

/** A label stands for the types that extend it too, so the graphs must agree on which those are. */
async function sharedTypes(graphs: ReadonlyMap<string, GraphReader>): Promise<TypeData[]> {
  const types = new Map<string, TypeData>();
  for (const [owner, { catalog }] of graphs) {
    for (const type of catalog.data.types) {
      const { kind, label, parent } = type;
      types.set(`${kind} ${label}`, type);
      if (parent === undefined) continue;
      for (const [name, other] of graphs) {
        const theirs = other.catalog.type(kind, label);
        if (theirs ? theirs.parent === parent : (await other.counts.of(kind, label)) === 0) continue;
        throw invalidArgument(
          `${label} extends ${parent} in the graph ${owner} but not in ${name}, so one query cannot span both`,
        );
      }
    }
  }
  return [...types.values()];
}
