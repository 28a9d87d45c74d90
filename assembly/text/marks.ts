// A bit for each byte of a column. A sweep sets them without a branch, and the few marked positions are then listed.
import { allocate } from '../core/arena';
import { at, fillOver, put } from '../core/bytes';
import { Column } from '../core/column';

/** @inline */
function wordCount(size: usize): i32 {
  return i32(size >> 6) + 1;
}

/** Clear bits for `size` bytes, with a clear word on either side. */
export function newMarks(size: usize): usize {
  const bytes = usize(wordCount(size) + 2) * 8;
  const marks = allocate(bytes);
  fillOver(marks, 0, bytes);
  return marks + 8;
}

/**
 * Marks those of the sixteen bytes from `position` on whose lanes have their top bit set.
 * @inline
 */
export function markLanes(marks: usize, position: usize, lanes: v128): void {
  store<u16>(marks + (position >> 3), i8x16.bitmask(lanes));
}

/** @inline */
export function unmarkLanes(marks: usize, position: usize, lanes: v128): void {
  store<u16>(marks + (position >> 3), i32(load<u16>(marks + (position >> 3))) & ~i8x16.bitmask(lanes));
}

/**
 * Clears up to 56 marks. The first may lie before the column.
 * @inline
 */
export function unmark(marks: usize, first: isize, count: usize): void {
  const address = marks + usize(first >> 3);
  const found = load<u64>(address) & (~(u64.MAX_VALUE << u64(count)) << u64(first & 7));
  if (found) store<u64>(address, load<u64>(address) ^ found);
}

/** For each word of marks, and once more for the end, how many marks come before it. */
export function countMarks(marks: usize, size: usize): usize {
  const words = wordCount(size);
  const counts = Column.of<i32>(words + 1).values;
  for (let word = 0, count = 0; word <= words; word++) {
    put<i32>(counts, word, count);
    count += i32(popcnt(at<u64>(marks, word)));
  }
  return counts;
}

/** @inline */
export function marksBefore(marks: usize, counts: usize, position: i32): i32 {
  return (
    at<i32>(counts, position >> 6) + i32(popcnt(at<u64>(marks, position >> 6) & ~(u64.MAX_VALUE << u64(position))))
  );
}

/** The marked positions, in order. */
export function markedPositions(marks: usize, size: usize): Column {
  const counts = countMarks(marks, size);
  const words = wordCount(size);
  const result = Column.of<i32>(at<i32>(counts, words));
  const positions = result.values;
  for (let word = 0; word < words; word++) {
    let bits = at<u64>(marks, word);
    let cursor = positions + at<usize>(counts, word) * 4;
    // Four are written whether they are there or not, since a branch on each could not be predicted.
    do {
      store<i32>(cursor, 64 * word + i32(ctz(bits)));
      store<i32>(cursor, 64 * word + i32(ctz((bits &= bits - 1))), 4);
      store<i32>(cursor, 64 * word + i32(ctz((bits &= bits - 1))), 8);
      store<i32>(cursor, 64 * word + i32(ctz((bits &= bits - 1))), 12);
      cursor += 16;
    } while ((bits &= bits - 1));
  }
  return result;
}
