// Sorting rows by their encoded keys; see assembly/relational/sort.ts.
import { allocateInts } from '../memory/arena.js';
import { kernels } from '../memory/kernels.js';
import { type Column, fixedColumn } from './column.js';
import type { Rows } from './select.js';

export const intColumn = (values: ArrayLike<number>): Column => fixedColumn(values.length, 4, allocateInts(values));

/** The first `limit` rows in the order of their keys. Equal ones keep their order. */
export function sortedByKeys(keys: Column, limit = keys.length): Rows {
  const entries = kernels.sortEntriesOf(keys);
  const length = Math.min(limit, keys.length);
  kernels.sortEntries(entries, length);
  return { ...kernels.sortedRows({ ...entries, length }), distinct: true };
}

/** For each key, the first row that has it. */
export const firstOfKeys = (keys: Column): Column => kernels.findInSet(kernels.buildSet(keys), keys, keys);

/** Set where a column of row numbers holds the row's own. */
export const namesItself = (rows: Column): Column =>
  kernels.compareIntegers(false, rows, kernels.sequence(rows.length, 0, 1));
