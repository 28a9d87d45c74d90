// What the string functions share in handling their columns.
import { asConstant, type Column, fixedColumn, storedRows } from '../../../columns/column.js';
import { jointValidity } from '../../../columns/flags.js';
import { interleave } from '../../../columns/interleave.js';
import { gather, keepWhere } from '../../../columns/select.js';
import { constantOf, toValues } from '../../../columns/values.js';
import { allocateInts } from '../../../memory/arena.js';
import { kernels } from '../../../memory/kernels.js';
import { BINARY, type DataType, STRING } from '../../../types/data-type.js';
import { type CharacterSet, encodeSet } from '../../regex/character-set.js';

/** Applies `change` to the rows that a column stores, and keeps its nulls. */
export function onStoredRows(column: Column, change: (rows: Column) => Column): Column {
  const changed = change(storedRows(column));
  return { ...(column.constant ? asConstant(changed, column.length) : changed), validity: column.validity };
}

/** Whether each character of the columns is one byte. */
export function inBytes(type: DataType, ...columns: Column[]): boolean {
  return type.kind === 'binary' || columns.every((column) => kernels.isAsciiText(column));
}

/** The text as Java reads it: with U+FFFD for whatever is not UTF-8. */
export function wellFormed(text: Column): Column {
  if (kernels.isAsciiText(text) || kernels.isWellFormed(storedRows(text))) return text;
  return onStoredRows(text, (rows) => kernels.repairText(rows, true));
}

/** Runs `compute` once for each distinct string of `keys`, on the rows of `args` that have it. */
export function perDistinct(
  keys: Column,
  args: readonly Column[],
  compute: (key: string | null, args: readonly Column[]) => Column,
): Column {
  const groups = new Map<string | null, number[]>();
  (toValues(storedRows(keys), STRING) as (string | null)[]).forEach((key, row) => {
    if (!groups.get(key)?.push(row)) groups.set(key, [row]);
  });
  const placements = [...groups].map(([key, numbers]) => {
    if (groups.size === 1) return { values: compute(key, args) };
    // Not marked distinct: each of many small groups would then get room for the whole column.
    const rows = fixedColumn(numbers.length, 4, allocateInts(numbers));
    const picked = args.map((arg) => gather(arg, rows));
    return { values: compute(key, picked), rows };
  });
  return interleave(placements, keys.length);
}

/** A set as kernels take it. */
export const setColumn = (set: CharacterSet): Column => constantOf(encodeSet(set), BINARY, 1);

/** The first column, null wherever any of them is. Kernels that stop the run for a row pass over its nulls. */
export function withJointNulls(columns: readonly Column[]): Column {
  const valid = jointValidity(columns.slice(1));
  return valid ? keepWhere(columns[0], valid) : columns[0];
}
