import { damaged } from '../errors.js';
import { pagesOf, prefixSpan, type Source, type Target } from '../key-value/source.js';
import { asBuffer } from './bytes.js';
import { numberInKey, numberKey, TABLES } from './keys.js';

/**
 * Gives each label a number from 1 up, which keys and records hold in its place. A committed number never
 * changes, so all views share one dictionary.
 */
export class Labels {
  readonly #names: string[] = [];
  readonly #numbers = new Map<string, number>();
  #committed = 0;

  /** Learns the stored labels that it does not know yet. No transaction may be open. */
  async load(source: Source): Promise<void> {
    const span = { ...prefixSpan(TABLES.labels), from: labelKey(this.#committed + 1) };
    for await (const entries of pagesOf(source, span)) {
      for (const [key, name] of entries) {
        const number = this.assign(asBuffer(name).toString());
        if (number !== numberInKey(key, 1)) throw damaged(`label ${number} is missing`);
        this.#committed = number;
      }
    }
  }

  nameOf(number: number): string {
    if (number > this.#names.length) throw damaged(`label ${number} is missing`);
    return this.#names[number - 1];
  }

  numberOf(name: string): number | undefined {
    return this.#numbers.get(name);
  }

  /** The number of a label, which is a new one if need be. */
  assign(name: string): number {
    let number = this.#numbers.get(name);
    if (number === undefined) this.#numbers.set(name, (number = this.#names.push(name)));
    return number;
  }

  /** Writes the new labels to the transaction that is about to commit. */
  save(target: Target): void {
    for (let number = this.#committed + 1; number <= this.#names.length; number++) {
      target.set(labelKey(number), Buffer.from(this.nameOf(number)));
    }
  }

  /** Keeps the new labels. */
  commit(): void {
    this.#committed = this.#names.length;
  }

  /** Forgets the new labels. */
  rollback(): void {
    for (const name of this.#names.splice(this.#committed)) this.#numbers.delete(name);
  }
}

function labelKey(number: number): string {
  return TABLES.labels + numberKey(number);
}
