import { recordOf, type Value } from '@edgewise/core/internal';
import { type PropertyRecord, sameNames } from '@edgewise/core/storage';

/** Gives a function that makes records. Those that follow each other with the same keys share one array of them. */
export function recordMaker(): (properties: ReadonlyMap<string, Value>) => PropertyRecord {
  let last: readonly string[] = [];
  return (properties) => {
    const { keys, values } = recordOf([...properties.keys()], [...properties.values()]);
    if (!sameNames(keys, last)) last = keys;
    return { keys: last, values };
  };
}

/** A name, behind as many underscores as it takes to make it free. */
export function freeName(name: string, taken: { has(name: string): boolean }): string {
  return taken.has(name) ? freeName(`_${name}`, taken) : name;
}
