// Which vertices or edges have a label, as bitmaps over stretches of ids.
import { type ElementKind, MAX_BATCH_SIZE } from '@edgewise/core/storage';
import { pagesOf, prefixSpan, type Source, type Target } from '../key-value/source.js';
import { numberInKey, numberKey, TABLES } from './keys.js';

const IDS_PER_BITMAP = 1024;

/** The number of the label that every element has. */
export const ANY_LABEL = 0;

/** The ids that have a label, ascending, in batches. */
export async function* membersOf(
  source: Source,
  kind: ElementKind,
  label: number,
): AsyncGenerator<number[], void> {
  const prefix = prefixOf(kind, label);
  let ids: number[] = [];
  for await (const entries of pagesOf(source, prefixSpan(prefix))) {
    for (const [key, bitmap] of entries) {
      appendIds(bitmap, numberInKey(key, prefix.length) * IDS_PER_BITMAP, ids);
      if (ids.length + IDS_PER_BITMAP <= MAX_BATCH_SIZE) continue;
      yield ids;
      ids = [];
    }
  }
  if (ids.length > 0) yield ids;
}

/** Collects changes, so that each bitmap is read and written once. */
export class MemberChanges {
  readonly #target: Target;
  readonly #kind: ElementKind;
  /** By label, and then by stretch. */
  readonly #bitmaps = new Map<number, Map<number, Uint8Array>>();

  constructor(target: Target, kind: ElementKind) {
    this.#target = target;
    this.#kind = kind;
  }

  add(label: number, id: number): void {
    const bit = id % IDS_PER_BITMAP;
    this.#bitmapOf(label, id)[bit >> 3] |= 1 << (bit & 7);
  }

  remove(label: number, id: number): void {
    const bit = id % IDS_PER_BITMAP;
    this.#bitmapOf(label, id)[bit >> 3] &= ~(1 << (bit & 7));
  }

  save(): void {
    for (const [label, bitmaps] of this.#bitmaps) {
      for (const [stretch, bitmap] of bitmaps) {
        this.#target.set(this.#keyOf(label, stretch), bitmap.some((byte) => byte !== 0) ? bitmap : null);
      }
    }
  }

  #bitmapOf(label: number, id: number): Uint8Array {
    let bitmaps = this.#bitmaps.get(label);
    if (!bitmaps) this.#bitmaps.set(label, (bitmaps = new Map<number, Uint8Array>()));
    const stretch = Math.floor(id / IDS_PER_BITMAP);
    let bitmap = bitmaps.get(stretch);
    if (!bitmap) {
      bitmaps.set(stretch, (bitmap = new Uint8Array(IDS_PER_BITMAP / 8)));
      bitmap.set(this.#target.get(this.#keyOf(label, stretch)) ?? []);
    }
    return bitmap;
  }

  #keyOf(label: number, stretch: number): string {
    return prefixOf(this.#kind, label) + numberKey(stretch);
  }
}

function prefixOf(kind: ElementKind, label: number): string {
  return TABLES.members + TABLES[kind] + numberKey(label);
}

function appendIds(bitmap: Uint8Array, first: number, ids: number[]): void {
  for (let i = 0; i < bitmap.length; i++) {
    for (let bits = bitmap[i]; bits !== 0; bits &= bits - 1) {
      ids.push(first + (8 * i + 31 - Math.clz32(bits & -bits)));
    }
  }
}
