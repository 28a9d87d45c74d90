/** A column of codes that stand for `values`. */
export interface DictionaryEncoding {
  readonly kind: 'dictionary';
  readonly values: Column;
  /** Names the Arrow dictionary that the values came from, so that results can share it. */
  readonly token?: number | undefined;
  /** The values stay in memory until the job ends, so a copy of the column need not copy them. */
  readonly isShared?: boolean | undefined;
  /** The codes have four bytes, and each names a value, also in a null row. */
  readonly isChecked?: boolean | undefined;
}

/** How an input column differs from the engine's own form of its Spark type; see decode.ts. */
export type Encoding =
  | { readonly kind: 'unsigned' | 'half-float' | 'sized-decimal' | 'date-millis' | 'fixed-binary' }
  | { readonly kind: 'time-unit'; readonly perSecond: number }
  | DictionaryEncoding;

/**
 * A column in shared memory: plain data, which any thread can use. It is Arrow's layout, except
 * that booleans and validity take a byte a row. It does not know its Spark type. The rules:
 *
 * - Offsets start at 0 and end at the size of the values or the child.
 * - A null's value is arbitrary, but a null list is empty and a null struct's fields are null.
 * - A map is a list of structs of key and value. A column of `void` is bytes, all null.
 * - Columns are never changed once made, so they share buffers freely.
 */
export interface Column {
  readonly layout: 'fixed' | 'text' | 'list' | 'struct';
  readonly length: number;
  /** Only one row is stored, and stands for all. Its value and validity are repeated over 16 bytes. */
  readonly constant: boolean;
  /** The bytes of a fixed-width value, else 0. */
  readonly width: number;
  /** The address of a byte a row, or 0 if no row is null. */
  readonly validity: number;
  readonly values: number;
  readonly offsets: number;
  readonly children: readonly Column[];
  readonly encoding?: Encoding | undefined;
  /** For row numbers: no row is picked twice. */
  readonly distinct?: boolean;
}

type Writable<T> = { -readonly [Key in keyof T]: T[Key] };

/** Every column is born with all its properties. Adding one later, in a spread, costs V8 microseconds. */
export function newColumn(
  layout: Column['layout'],
  length: number,
  width: number,
  values: number,
  offsets: number,
  children: readonly Column[] = [],
): Writable<Column> {
  return {
    layout,
    length,
    constant: false,
    width,
    validity: 0,
    values,
    offsets,
    children,
    encoding: undefined,
    distinct: false,
  };
}
