import { CancellationToken } from '../../runtime/cancellation.js';
import type { ElementKind } from '../../storage/contract.js';
import { batchesOf, inBatches, partsOf } from '../../storage/cursors.js';
import { keyIn, prefixRange, WHOLE_LENGTH } from '../../storage/keyspace.js';
import { readInBoundedParts, RECORDS_AT_ONCE } from '../../storage/record-sizes.js';
import { compareBytes } from '../../values/bytes.js';
import { inspect, isTolerated } from '../constraints/inspect.js';
import { spell } from '../constraints/violation.js';
import type { PropertyIndex } from '../indexes/definition.js';
import { entryKey, hasSharedEntry, readIds } from '../indexes/entries.js';
import type { IndexKinds } from '../indexes/kinds.js';
import { readValues } from '../indexes/lookup.js';
import { describeDuplicateKey } from '../indexes/update.js';
import type { GraphReader } from '../reader.js';

/** A search ends once it has found this many problems. */
const MAX_PROBLEMS = 100;

type Problems = AsyncGenerator<readonly string[], void>;

/**
 * Compares the indexes with the data, and gives a sentence for each of the first 100 problems.
 * @param kinds - The graph's registry. With it, plug-ins verify their indexes too.
 * @experimental
 */
export function verifyIndexes(
  reader: GraphReader,
  cancellation = new CancellationToken(),
  kinds?: IndexKinds,
): Promise<string[]> {
  async function* problems(): Problems {
    for (const index of reader.catalog.ownIndexes) {
      yield* missingEntries(reader, index);
      yield* strayEntries(reader, index);
    }
    for (const index of reader.catalog.pluginIndexes) {
      const found = await kinds?.indexKind(index.type, index.plugin);
      yield (await found?.kind.verify?.(reader, index, cancellation)) ?? [];
    }
  }
  return gather(problems(), cancellation);
}

/**
 * Holds the data to the constraints, and to the types if those are enforced, and gives a sentence for each of
 * the first 100 problems. Uniqueness is judged by the indexes, which {@link verifyIndexes} checks.
 * @experimental
 */
export function verifyConstraints(
  reader: GraphReader,
  cancellation = new CancellationToken(),
): Promise<string[]> {
  async function* problems(): Problems {
    for (const index of reader.catalog.ownIndexes) if (index.unique) yield* duplicateKeys(reader, index);
    if (!reader.catalog.hasRules) return;
    yield* violations(reader, 'vertex');
    yield* violations(reader, 'edge');
  }
  return gather(problems(), cancellation);
}

async function gather(source: Problems, cancellation: CancellationToken): Promise<string[]> {
  const found: string[] = [];
  for await (const problems of source) {
    if (found.push(...problems.slice(0, MAX_PROBLEMS - found.length)) === MAX_PROBLEMS) break;
    await cancellation.pause();
  }
  return found;
}

/** The key of the entry that each element should be in. */
async function keysOf(
  reader: GraphReader,
  index: PropertyIndex,
  ids: readonly number[],
): Promise<readonly Uint8Array[]> {
  return await readInBoundedParts(reader.view, index.kind, ids, async (part) =>
    (await readValues(reader, index, part)).map((values, i) =>
      entryKey(index, values, hasSharedEntry(index, values) ? undefined : part[i]),
    ),
  );
}

function entriesOf({ view }: GraphReader, { space }: PropertyIndex): ReturnType<typeof view.scanEntries> {
  return view.scanEntries([prefixRange(keyIn(space))], false);
}

async function* missingEntries(reader: GraphReader, index: PropertyIndex): Problems {
  for await (const ids of partsOf(reader.scan(index.kind, index.label), RECORDS_AT_ONCE)) {
    const keys = await keysOf(reader, index, ids);
    const stored = await reader.view.entries(keys);
    yield stored.flatMap((value, i) =>
      value && readIds(keys[i], value, []).includes(ids[i])
        ? []
        : `The index ${spell(index.name)} lacks the ${index.kind} ${ids[i]}`,
    );
  }
}

async function* strayEntries(reader: GraphReader, index: PropertyIndex): Problems {
  for await (const { keys, values } of batchesOf(entriesOf(reader, index))) {
    const all = keys.flatMap((key, i) => readIds(key, values[i], []).map((id) => ({ key, id })));
    for (const entries of inBatches(all, RECORDS_AT_ONCE)) {
      const ids = entries.map(({ id }) => id);
      const labels = await reader.labels(index.kind, ids);
      const expected = await keysOf(reader, index, ids);
      yield entries
        .filter(
          ({ key }, i) =>
            !labels[i]?.some((label) => index.covers.has(label)) || compareBytes(key, expected[i]) !== 0,
        )
        .map(
          ({ id }) =>
            `The index ${spell(index.name)} has an entry for the ${index.kind} ${id} that does not match the data`,
        );
    }
  }
}

async function* duplicateKeys(reader: GraphReader, index: PropertyIndex): Problems {
  for await (const { keys, values } of batchesOf(entriesOf(reader, index))) {
    const found: string[] = [];
    for (let i = 0; i < keys.length; i++) {
      if (values[i].length > WHOLE_LENGTH)
        found.push(await describeDuplicateKey(reader, index, readIds(keys[i], values[i], [])));
    }
    yield found;
  }
}

async function* violations(reader: GraphReader, kind: ElementKind): Problems {
  for await (const ids of partsOf(reader.scan(kind), RECORDS_AT_ONCE)) {
    const found = await inspect(reader, kind, ids, await reader.states(kind, ids));
    yield found.filter((violation) => !isTolerated(reader, violation)).map(({ message }) => message);
  }
}
