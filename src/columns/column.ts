import { childTypes, type DataType, isText, widthOf } from '../types/data-type.js';
import { allocate, allocateFilled } from './arena.js';
import { bytesAt, intsAt } from './memory.js';

/** How an input column differs from the engine's own form of its Spark type; see decode.ts. */
export type Encoding =
  | {
      readonly kind:
        'unsigned' | 'half-float' | 'sized-decimal' | 'date-millis' | 'fixed-binary' | 'large' | 'view' | 'fixed-list';
    }
  | { readonly kind: 'time-unit'; readonly perSecond: number }
  | { readonly kind: 'dictionary'; readonly values: Column };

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
}

const BLANK = { constant: false, width: 0, validity: 0, values: 0, offsets: 0, children: [] };

export function fixedColumn(length: number, width: number, values = allocate(length * width)): Column {
  return { ...BLANK, layout: 'fixed', length, width, values };
}

/** A column in which every byte is the same. */
export function filledColumn(length: number, width: number, byte: number): Column {
  return fixedColumn(length, width, allocateFilled(length * width, byte));
}

export function textColumn(length: number, offsets: number, values: number): Column {
  return { ...BLANK, layout: 'text', length, offsets, values };
}

export function listColumn(length: number, offsets: number, elements: Column): Column {
  return { ...BLANK, layout: 'list', length, offsets, children: [elements] };
}

export function structColumn(length: number, fields: readonly Column[]): Column {
  return { ...BLANK, layout: 'struct', length, children: fields };
}

export function nullColumn(type: DataType, length: number): Column {
  const validity = allocateFilled(length, 0);
  if (type.kind === 'struct')
    return {
      ...structColumn(
        length,
        childTypes(type).map((child) => nullColumn(child, length)),
      ),
      validity,
    };
  if (widthOf(type)) return { ...filledColumn(length, widthOf(type), 0), validity };
  const offsets = allocateFilled(4 * (length + 1), 0);
  if (isText(type)) return { ...textColumn(length, offsets, allocate(0)), validity };
  return { ...listColumn(length, offsets, nullColumn(childTypes(type)[0], 0)), validity };
}

function repeatOverVector(address: number, width: number): number {
  const vector = bytesAt(allocate(16), 16);
  const value = bytesAt(address, width);
  for (let offset = 0; offset < 16; offset += width) vector.set(value, offset);
  return vector.byteOffset;
}

/** A column of one row, as a constant of any length. */
export function asConstant(row: Column, length: number): Column {
  if (row.constant) return { ...row, length };
  return {
    ...row,
    length,
    constant: true,
    validity: row.validity && bytesAt(row.validity, 1)[0] === 0 ? allocateFilled(16, 0) : 0,
    values: row.layout === 'fixed' ? repeatOverVector(row.values, row.width) : row.values,
  };
}

/** The rows that a column stores: one for a constant, else all. */
export function storedRows(column: Column): Column {
  return column.constant ? { ...column, length: 1, constant: false } : column;
}

/** The bytes of a text column's stored rows, or the elements of a list column's. */
export function storedSize(column: Column): number {
  return intsAt(column.offsets + 4 * (column.constant ? 1 : column.length), 1)[0];
}

/** Some rows of a fixed-width column, without a copy. */
export function sliceFixed(column: Column, start: number, length: number): Column {
  return {
    ...column,
    length,
    values: column.values + start * column.width,
    validity: column.validity && column.validity + start,
  };
}
