// Codes are small numbers that stand for values, such as a dictionary's indices.
import { allocateArray } from '../core/arena';
import { at, fillOver, put } from '../core/bytes';
import { Column } from '../core/column';

/** One code for each pair of codes, of which the second is below `size`. */
export function combineCodes(first: Column, second: Column, size: i32): Column {
  const combined = Column.of<i32>(first.length);
  for (let offset: usize = 0; offset < usize(first.length) * 4; offset += 16)
    v128.store(
      combined.values + offset,
      i32x4.add(i32x4.mul(first.vector(offset), i32x4.splat(size)), second.vector(offset)),
    );
  return combined;
}

/** Numbers the codes, which are below `size`, in order of first appearance, into `ids`. Gives the first row of each. */
export function renumberCodes(codes: Column, size: i32, ids: Column): Column {
  const firstRows = Column.of<i32>(min(size, codes.length));
  const known = allocateArray<i32>(size);
  fillOver(known, 0xff, usize(size) * 4);
  const source = codes.values;
  const target = ids.values;
  const listed = firstRows.values;
  let count = 0;
  for (let row = 0, length = codes.length; row < length; row++) {
    const code = at<i32>(source, row);
    let id = at<i32>(known, code);
    if (id < 0) {
      id = count;
      put<i32>(known, code, id);
      put<i32>(listed, count++, row);
    }
    put<i32>(target, row, id);
  }
  firstRows.length = count;
  return firstRows;
}

/** For ids that are given out in order, the row at which each from `next` on first appears. */
export function firstRowsOfIds(ids: Column, next: i32): Column {
  const rows = Column.of<i32>(ids.length);
  const source = ids.values;
  const listed = rows.values;
  let count = 0;
  for (let row = 0, length = ids.length; row < length; row++) {
    put<i32>(listed, count, row);
    count += i32(at<i32>(source, row) == next + count);
  }
  rows.length = count;
  return rows;
}
