import { allocateArray } from '../core/arena';
import { at, bytesEqual, fillOver, loadPrefix, put } from '../core/bytes';
import { Column } from '../core/column';
import { hashBytes, mixWords } from '../keys/hash';

/** A column with hardly a repeat among this many first rows is taken to have too few in all. */
const TRIAL_ROWS = 4096;
const MAX_TRIAL_ENTRIES = 4000;
/** A key holds a value of up to this many bytes, and in its last byte the size. */
const KEY_BYTES: usize = 15;

/**
 * Values are equal only if their keys are.
 * @inline
 */
function keyOf(start: usize, size: usize): v128 {
  return i8x16.replace_lane(loadPrefix(start, size), 15, i8(min(size, KEY_BYTES + 1)));
}

/** @inline */
function holds(column: Column, row: i32, start: usize, size: usize): bool {
  return column.size(row) == size && bytesEqual(column.start(row), start, size);
}

/**
 * Numbers the distinct values of text or of up to 8 bytes, into `codes`. Gives the first row of each,
 * or no rows if there are more than `limit`.
 */
export function encodeDictionary(column: Column, limit: i32, codes: Column): Column {
  const firstRows = Column.of<i32>(limit);
  const keys = allocateArray<v128>(limit);
  const bits = 33 - clz(limit);
  const mask = (1 << bits) - 1;
  const slots = allocateArray<i32>(mask + 1);
  fillOver(slots, 0xff, usize(mask + 1) * 4);
  const values = column.values;
  const offsets = column.offsets;
  const width = usize(column.width);
  const target = codes.values;
  let count = 0;
  firstRows.length = 0;
  for (let row = 0, length = column.length; row < length; row++) {
    const start = values + (width ? usize(row) * width : at<usize>(offsets, row));
    const size = width ? width : values + at<usize>(offsets + 4, row) - start;
    const key = keyOf(start, size);
    const isLong = size > KEY_BYTES;
    const hash = isLong ? hashBytes(start, size) : mixWords(i64x2.extract_lane(key, 0), i64x2.extract_lane(key, 1));
    let slot = i32(hash >> u64(64 - bits));
    let code: i32;
    for (; (code = at<i32>(slots, slot)) >= 0; slot = (slot + 1) & mask) {
      if (v128.any_true(v128.xor(key, at<v128>(keys, code)))) continue;
      if (!isLong || holds(column, firstRows.get<i32>(code), start, size)) break;
    }
    if (code < 0) {
      if (count == limit || (row < TRIAL_ROWS && count == MAX_TRIAL_ENTRIES)) return firstRows;
      code = count++;
      put<i32>(slots, slot, code);
      put<v128>(keys, code, key);
      firstRows.set<i32>(code, row);
    }
    put<i32>(target, row, code);
  }
  firstRows.length = count;
  return firstRows;
}
