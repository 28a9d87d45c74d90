// Making columns of row numbers.
import { checkedSize } from '../core/arena';
import { put } from '../core/bytes';
import { Column } from '../core/column';

/** first, first + step, first + 2 * step, … */
export function sequence(length: i32, first: i32, step: i32): Column {
  const numbers = Column.of<i32>(length);
  const stride = i32x4.splat(4 * step);
  let next = i32x4(first, first + step, first + 2 * step, first + 3 * step);
  for (let row = 0; row < length; row += 4) {
    v128.store(numbers.values + usize(row) * 4, next);
    next = i32x4.add(next, stride);
  }
  return numbers;
}

/** Writes first, first + step, … into the given rows of `target`. */
export function scatterSequence(target: Column, rows: Column, first: i32, step: i32): void {
  for (let index = 0; index < rows.length; index++) target.set<i32>(rows.get<i32>(index), first + index * step);
}

export function sumCounts(counts: Column): f64 {
  let total: u64 = 0;
  for (let row = 0; row < counts.length; row++) total += u64(counts.get<i32>(row));
  return f64(total);
}

/** Each row's number, as many times as its count says. */
export function repeatRows(counts: Column): Column {
  const rows = Column.of<i32>(i32(checkedSize(u64(sumCounts(counts)))));
  let written = 0;
  for (let row = 0; row < counts.length; row++) {
    for (let left = counts.get<i32>(row); left > 0; left--) rows.set<i32>(written++, row);
  }
  return rows;
}

/** The size of each row of text or lists. */
export function rowSizes(column: Column): Column {
  const sizes = Column.of<i32>(column.length);
  for (let row = 0; row < column.length; row++) sizes.set<i32>(row, i32(column.size(row)));
  return sizes;
}

/** Writes a column's offsets, each moved by `shift`, at `target`. */
export function shiftOffsets(target: usize, column: Column, shift: i32): void {
  for (let row = 0; row <= column.length; row += 4) {
    const offsets = v128.load(column.offsets + usize(row) * 4);
    put<v128>(target, row >> 2, i32x4.add(offsets, i32x4.splat(shift)));
  }
}

/** The number of each list's element at an index from 0; null if there is none. */
export function locateElements(lists: Column, indexes: Column): Column {
  const positions = Column.of<i32>(lists.length);
  for (let row = 0; row < lists.length; row++) {
    const index = indexes.get<i32>(row);
    const inside = usize(index) < lists.size(row);
    positions.set<i32>(row, inside ? lists.offset(row) + index : 0);
    if (!inside) positions.setNull(row);
  }
  return positions;
}
