import { showValue, type Value } from '@edgewise/core/internal';
import type { ElementKind } from '@edgewise/core/storage';
import type { Selection } from './selection.js';
import type { TypedText } from './typed-text.js';

/** The columns that a format needs for one kind of element: one for each key, and each type that it has. */
export class Columns {
  readonly list: { readonly name: string; readonly type: string }[] = [];
  readonly #positions = new Map<string, Map<string, number>>();

  /** Reads all elements to find them. */
  static async of(
    selection: Selection,
    kind: ElementKind,
    write: (value: Value) => TypedText,
  ): Promise<Columns> {
    const columns = new Columns();
    for await (const records of selection.records(kind)) {
      for (const { keys, values } of records)
        keys.forEach((key, i) => columns.#add(key, write(values[i]).type));
    }
    for (const [name, { size }] of columns.#positions) {
      if (size > 1)
        selection.warn(
          `The ${kind} property ${showValue(name)} has several types, and is declared once for each`,
        );
    }
    return columns;
  }

  positionOf(name: string, type: string): number {
    return this.#positions.get(name)?.get(type) ?? -1;
  }

  #add(name: string, type: string): void {
    if (this.positionOf(name, type) >= 0) return;
    const types = this.#positions.get(name) ?? new Map<string, number>();
    this.#positions.set(name, types.set(type, this.list.push({ name, type }) - 1));
  }
}
