import type { IntegerMode } from '@edgewise/core';
import { fromJs, isPlainObject, mapToRecord, propertiesArgument, recordOf } from '@edgewise/core/internal';
import { type PropertyRecord, sameNames } from '@edgewise/core/storage';

/** Turns a program's properties into records, which share their keys while those stay the same. */
export class RecordMaker {
  readonly #integers: IntegerMode;
  #keys: readonly string[] = [];
  /** What an error calls each property. */
  #names: readonly string[] = [];

  constructor(integers: IntegerMode) {
    this.#integers = integers;
  }

  make(properties: unknown, call: string): PropertyRecord {
    if (!isPlainObject(properties)) return mapToRecord(propertiesArgument(properties, this.#integers, call));
    const keys = Object.keys(properties);
    if (!sameNames(keys, this.#keys)) {
      this.#keys = keys;
      this.#names = keys.map((key) => `the property ${key}`);
    }
    const values = keys.map((key, i) => fromJs(properties[key], this.#integers, this.#names[i]));
    return recordOf(this.#keys, values);
  }
}
