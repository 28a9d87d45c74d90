import { allocate, allocateFilled } from '../memory/arena.js';
import { bytesAt, intsAt } from '../memory/pages.js';
import { type Column, type DictionaryEncoding, newColumn } from '../memory/record.js';
import { childTypes, type DataType, isText, widthOf } from '../types/data-type.js';

export type { Column, DictionaryEncoding, Encoding } from '../memory/record.js';

export function fixedColumn(length: number, width: number, values = allocate(length * width)): Column {
  return newColumn('fixed', length, width, values, 0);
}

/** A column in which every byte is the same. */
export function filledColumn(length: number, width: number, byte: number): Column {
  return fixedColumn(length, width, allocateFilled(length * width, byte));
}

export function textColumn(length: number, offsets: number, values: number): Column {
  return newColumn('text', length, 0, values, offsets);
}

export function listColumn(length: number, offsets: number, elements: Column): Column {
  return newColumn('list', length, 0, 0, offsets, [elements]);
}

export function structColumn(length: number, fields: readonly Column[]): Column {
  return newColumn('struct', length, 0, 0, 0, fields);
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

export function dictionaryOf({ encoding }: Column): DictionaryEncoding | undefined {
  return encoding?.kind === 'dictionary' ? encoding : undefined;
}

/** The bytes of a column's own buffers, with its children's. */
export function storedBytes(source: Column): number {
  const column = storedRows(source);
  const { length, layout, offsets, validity, width, children } = column;
  const own = length * (width + (offsets ? 4 : 0) + (validity ? 1 : 0)) + (layout === 'text' ? storedSize(column) : 0);
  return children.reduce((total, child) => total + storedBytes(child), own);
}

/** The bytes that a column takes once its dictionary is looked up, by the mean size of the values. */
export function decodedBytes(column: Column): number {
  const values = dictionaryOf(column)?.values;
  return storedBytes(column) + (values?.length ? (column.length * storedBytes(values)) / values.length : 0);
}
