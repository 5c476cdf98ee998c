// From the name of a property's type to the TypeScript type of its values.
import type { PropertyValue } from '../../values/elements.js';
import type { Float } from '../../values/float.js';
import type { ZonedDateTime } from '../../values/temporal/zoned-date-time.js';
import type { StructuredValues } from '../../values/value-types.js';

interface Alike extends Omit<StructuredValues, 'datetime'> {
  null: null;
  boolean: boolean;
  string: string;
  bytes: Uint8Array;
  vector: Float32Array;
}

/** The values that a program reads. */
export interface ReadValues<Integer> extends Alike {
  any: PropertyValue;
  integer: Integer;
  float: number;
  number: number | Integer;
  datetime: ZonedDateTime;
  list: (PropertyValue | null)[];
  map: Record<string, PropertyValue | null>;
}

/** The values that a program may write. */
export interface WrittenValues<Integer> extends Alike {
  any: NonNullable<unknown>;
  integer: Integer | bigint;
  float: number | Float;
  number: number | bigint | Float;
  datetime: ZonedDateTime | Date;
  list: readonly unknown[];
  map: Readonly<Record<string, unknown>>;
}

/** The values of a type such as `'integer | list<string>'`, as one of the two tables has them. */
export type ValueOf<Name extends string, Values> = OptionOf<Options<Name>, Values>;

type OptionOf<Name, Values> = Name extends keyof Values
  ? Values[Name]
  : Name extends `list<${infer Item}>`
    ? ListOf<ValueOf<Item, Values>, Values>
    : Name extends `map<${infer Item}>`
      ? Record<string, ValueOf<Item, Values>>
      : never;

type ListOf<Item, Values> = Values extends { list: unknown[] } ? Item[] : readonly Item[];

/** Splits a name at each `|` that is outside all brackets. */
type Options<Name, Held extends string = ''> = Name extends `${infer Before}|${infer After}`
  ? IsBalanced<`${Held}${Before}`> extends true
    ? Trimmed<`${Held}${Before}`> | Options<After>
    : Options<After, `${Held}${Before}|`>
  : Trimmed<`${Held}${Name & string}`>;

type IsBalanced<Text> = Text extends `${string}<${infer Inside}>${infer After}`
  ? IsBalanced<`${Inside}${After}`>
  : Text extends `${string}<${string}`
    ? false
    : true;

type Trimmed<Text> = Text extends ` ${infer Rest}`
  ? Trimmed<Rest>
  : Text extends `${infer Rest} `
    ? Trimmed<Rest>
    : Text;
