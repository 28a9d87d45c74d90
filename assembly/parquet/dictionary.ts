import { allocateArray } from '../core/arena';
import { at, bytesEqual, fillOver, put } from '../core/bytes';
import { Column } from '../core/column';
import { hashBytes, mixWords } from '../keys/hash';

/** A column with hardly a repeat among this many first rows is taken to have too few in all. */
const TRIAL_ROWS = 4096;
const MAX_TRIAL_ENTRIES = 4000;

/** @inline */
function hashOf(column: Column, row: i32): u64 {
  if (column.width == 0) return hashBytes(column.start(row), column.size(row));
  return mixWords(column.integer(row), 0);
}

/** @inline */
function areEqual(column: Column, a: i32, b: i32): bool {
  if (column.width) return column.integer(a) == column.integer(b);
  return column.size(a) == column.size(b) && bytesEqual(column.start(a), column.start(b), column.size(a));
}

/**
 * Numbers the distinct values of text or of up to 8 bytes, into `codes`. Gives the first row of each,
 * or no rows if there are more than `limit`.
 */
export function encodeDictionary(column: Column, limit: i32, codes: Column): Column {
  const firstRows = Column.of<i32>(limit);
  const bits = 33 - clz(limit);
  const mask = (1 << bits) - 1;
  const slots = allocateArray<i32>(mask + 1);
  fillOver(slots, 0xff, usize(mask + 1) * 4);
  let count = 0;
  firstRows.length = 0;
  for (let row = 0; row < column.length; row++) {
    let slot = i32(hashOf(column, row) >> u64(64 - bits));
    let code = at<i32>(slots, slot);
    while (code >= 0 && !areEqual(column, row, firstRows.get<i32>(code))) {
      slot = (slot + 1) & mask;
      code = at<i32>(slots, slot);
    }
    if (code < 0) {
      if (count == limit || (row < TRIAL_ROWS && count == MAX_TRIAL_ENTRIES)) return firstRows;
      code = count++;
      put<i32>(slots, slot, code);
      firstRows.set<i32>(code, row);
    }
    codes.set<i32>(row, code);
  }
  firstRows.length = count;
  return firstRows;
}
