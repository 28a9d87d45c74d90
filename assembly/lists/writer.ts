import { allocateArray, checkedSize } from '../core/arena';
import { put } from '../core/bytes';
import { Column } from '../core/column';

/** Lists of `capacity` elements in all. The kernel ends every row with `endList`. */
export function newLists(length: i32, capacity: u64, width: i32 = 4): Column {
  const elements = Column.ofWidth(i32(checkedSize(capacity)), width);
  const lists = Column.create(length, 0, 0, allocateArray<i32>(length + 1));
  lists.child = elements;
  put<i32>(lists.offsets, 0, 0);
  return lists;
}

/** @inline */
export function endList(lists: Column, row: i32, written: i32): void {
  put<i32>(lists.offsets, row + 1, written);
}

/**
 * Writes first, first + 1, …, and up to four too many. Returns the new count.
 * @inline
 */
export function writeRange(numbers: Column, written: i32, first: i32, count: i32): i32 {
  const target = numbers.values + usize(written) * 4;
  let next = i32x4.add(i32x4.splat(first), i32x4(0, 1, 2, 3));
  let done = 0;
  do {
    v128.store(target + usize(done) * 4, next);
    next = i32x4.add(next, i32x4.splat(4));
    done += 4;
  } while (done < count);
  return written + count;
}

export function writeNulls(numbers: Column, written: i32, count: i32): i32 {
  for (let index = written; index < written + count; index++) {
    numbers.set<i32>(index, 0);
    numbers.setNull(index);
  }
  return written + count;
}
