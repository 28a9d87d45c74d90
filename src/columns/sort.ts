// Sorting rows by their encoded keys; see assembly/relational/sort.ts.
import { allocateInts } from '../memory/arena.js';
import { type Column, fixedColumn } from './column.js';
import { kernels } from '../memory/kernels.js';
import type { Rows } from './select.js';

const ENTRY_SIZE = 16;

export const newSortEntries = (length: number): Column => fixedColumn(length, ENTRY_SIZE);
export const intColumn = (values: ArrayLike<number>): Column => fixedColumn(values.length, 4, allocateInts(values));
export const wholeRange = (entries: Column): Column => intColumn([0, entries.length, 0]);

/** The rows in the order of their keys, sorted on this thread. Equal ones keep their order. */
export function sortedByKeys(keys: Column): Rows {
  const entries = newSortEntries(keys.length);
  kernels.writeSortEntries(entries, 0, keys);
  kernels.sortRanges(entries, wholeRange(entries), 0);
  return { ...kernels.sortedRows(entries), distinct: true };
}

/** For each key, the first row that has it. */
export const firstOfKeys = (keys: Column): Column => kernels.findInSet(kernels.buildSet(keys), keys, keys);

/** Set where a column of row numbers holds the row's own. */
export const namesItself = (rows: Column): Column =>
  kernels.compareIntegers(false, rows, kernels.sequence(rows.length, 0, 1));
