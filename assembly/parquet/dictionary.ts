import { allocateArray } from '../core/arena';
import { at, bytesEqual, fillOver, loadPrefix, put } from '../core/bytes';
import { Column } from '../core/column';
import { GOLDEN_RATIO, mixWords } from '../keys/hash';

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

/**
 * Unlike `hashBytes` it makes no call, so the loop that uses it keeps its state in registers.
 * @inline
 */
function hashOf(key: v128, start: usize, size: usize): u64 {
  let rest = u64(i64x2.extract_lane(key, 1));
  for (let done = KEY_BYTES; done < size; done += 8)
    rest = (rotl<u64>(rest, 29) ^ load<u64>(start + min(done, size - 8))) * GOLDEN_RATIO;
  return mixWords(i64x2.extract_lane(key, 0), rest);
}

/** @inline */
function holds(column: Column, row: i32, start: usize, size: usize): bool {
  return column.size(row) == size && bytesEqual(column.start(row), start, size);
}

/** @inline */
function isTooMany(count: i32, limit: i32, row: i32): bool {
  return count == limit || (row < TRIAL_ROWS && count == MAX_TRIAL_ENTRIES);
}

/** `slots` is an empty hash table of 2 ** `bits` codes. Both kinds give the number of codes, or 0 for too many. */
function encodeNumbers<T>(column: Column, slots: usize, bits: i32, firstRows: Column, codes: usize): i32 {
  const values = column.values;
  const keys = allocateArray<T>(firstRows.length);
  let count = 0;
  for (let row = 0, length = column.length; row < length; row++) {
    const key = at<T>(values, row);
    let slot = i32(((u64(key) ^ (u64(key) >> 32)) * GOLDEN_RATIO) >> u64(64 - bits));
    let code: i32;
    while ((code = at<i32>(slots, slot)) >= 0 && at<T>(keys, code) != key) slot = (slot + 1) & ((1 << bits) - 1);
    if (code < 0) {
      if (isTooMany(count, firstRows.length, row)) return 0;
      put<i32>(slots, slot, (code = count++));
      put<T>(keys, code, key);
      firstRows.set<i32>(code, row);
    }
    put<i32>(codes, row, code);
  }
  return count;
}

function encodeText(text: Column, slots: usize, bits: i32, firstRows: Column, codes: usize): i32 {
  const values = text.values;
  const offsets = text.offsets;
  const keys = allocateArray<v128>(firstRows.length);
  let count = 0;
  for (let row = 0, length = text.length; row < length; row++) {
    const start = values + at<usize>(offsets, row);
    const size = values + at<usize>(offsets + 4, row) - start;
    const key = keyOf(start, size);
    let slot = i32(hashOf(key, start, size) >> u64(64 - bits));
    let code: i32;
    for (; (code = at<i32>(slots, slot)) >= 0; slot = (slot + 1) & ((1 << bits) - 1)) {
      if (v128.any_true(v128.xor(key, at<v128>(keys, code)))) continue;
      if (size <= KEY_BYTES || holds(text, firstRows.get<i32>(code), start, size)) break;
    }
    if (code < 0) {
      if (isTooMany(count, firstRows.length, row)) return 0;
      put<i32>(slots, slot, (code = count++));
      put<v128>(keys, code, key);
      firstRows.set<i32>(code, row);
    }
    put<i32>(codes, row, code);
  }
  return count;
}

/**
 * Numbers the distinct values of text or of 4 or 8 bytes, into `codes`. Gives the first row of each,
 * or no rows if there are more than `limit`.
 */
export function encodeDictionary(column: Column, limit: i32, codes: Column): Column {
  const firstRows = Column.of<i32>(limit);
  const bits = 33 - clz(limit);
  const slots = allocateArray<i32>(1 << bits);
  fillOver(slots, 0xff, usize(4 << bits));
  if (column.width == 0) firstRows.length = encodeText(column, slots, bits, firstRows, codes.values);
  else if (column.width == 4) firstRows.length = encodeNumbers<u32>(column, slots, bits, firstRows, codes.values);
  else firstRows.length = encodeNumbers<u64>(column, slots, bits, firstRows, codes.values);
  return firstRows;
}
