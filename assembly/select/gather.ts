// Rows picked by number. The callers deal with validity and with constants.
import { allocateArray, checkedSize } from '../core/arena';
import { at, clearFlags, copyOver, put } from '../core/bytes';
import { Column } from '../core/column';

function gatherValues<T>(target: usize, source: usize, rows: usize, count: i32): void {
  // Four at a time; the last few would read row numbers that are not there.
  let index = 0;
  for (; index + 4 <= count; index += 4) {
    const from = rows + usize(index) * 4;
    const to = target + usize(index) * sizeof<T>();
    store<T>(to, at<T>(source, load<i32>(from)));
    store<T>(to, at<T>(source, load<i32>(from, 4)), sizeof<T>());
    store<T>(to, at<T>(source, load<i32>(from, 8)), 2 * sizeof<T>());
    store<T>(to, at<T>(source, load<i32>(from, 12)), 3 * sizeof<T>());
  }
  for (; index < count; index++) put<T>(target, index, at<T>(source, at<i32>(rows, index)));
}

export function gatherFixed(column: Column, rows: Column): Column {
  const count = rows.length;
  const width = column.width;
  const result = Column.ofWidth(count, width);
  if (width == 1) gatherValues<u8>(result.values, column.values, rows.values, count);
  else if (width == 2) gatherValues<u16>(result.values, column.values, rows.values, count);
  else if (width == 4) gatherValues<u32>(result.values, column.values, rows.values, count);
  else if (width == 8) gatherValues<u64>(result.values, column.values, rows.values, count);
  else if (width == 16) gatherValues<v128>(result.values, column.values, rows.values, count);
  else {
    for (let index = 0; index < count; index++) {
      copyOver(result.address(index), column.address(rows.get<i32>(index)), usize(width));
    }
  }
  return result;
}

/** The bytes or elements that the rows hold; a null row holds none. */
function gatheredSize(column: Column, rows: Column): u64 {
  let total: u64 = 0;
  for (let index = 0; index < rows.length; index++) {
    if (rows.isValid(index)) total += u64(column.size(rows.get<i32>(index)));
  }
  return total;
}

/** A function of its own, so that all it needs stays in registers. */
function copyRows(target: usize, ends: usize, source: usize, offsets: usize, rows: usize, count: i32): void {
  let written: usize = 0;
  for (const end = rows + usize(count) * 4; rows < end; rows += 4, ends += 4) {
    const bounds = offsets + load<usize>(rows) * 4;
    const start = load<usize>(bounds);
    const size = load<usize>(bounds, 4) - start;
    copyOver(target + written, source + start, size);
    written += size;
    store<usize>(ends, written);
  }
}

/** With `distinct` rows the result is no larger than the column, which saves measuring it. */
export function gatherText(column: Column, rows: Column, distinct: bool): Column {
  const result = Column.text(rows.length, distinct ? column.totalSize : gatheredSize(column, rows));
  if (rows.validity == 0) {
    copyRows(result.values, result.offsets + 4, column.values, column.offsets, rows.values, rows.length);
    return result;
  }
  let cursor = result.values;
  for (let index = 0; index < rows.length; index++) {
    const size = column.size(rows.get<i32>(index)) * at<u8>(rows.validity, index);
    copyOver(cursor, column.start(rows.get<i32>(index)), size);
    cursor += size;
    result.endRow(index, cursor);
  }
  return result;
}

/** The gathered lists, with the numbers of their elements in place of the elements. */
export function gatherLists(lists: Column, rows: Column): Column {
  const elements = Column.of<i32>(i32(checkedSize(gatheredSize(lists, rows))));
  const result = Column.create(rows.length, 0, 0, allocateArray<i32>(rows.length + 1));
  result.child = elements;
  let written = 0;
  put<i32>(result.offsets, 0, 0);
  for (let index = 0; index < rows.length; index++) {
    if (rows.isValid(index)) {
      const row = rows.get<i32>(index);
      const end = lists.endOffset(row);
      for (let element = lists.offset(row); element < end; element++) elements.set<i32>(written++, element);
    }
    put<i32>(result.offsets, index + 1, written);
  }
  return result;
}

/** Whether a row that `flags` leaves out still holds elements, or bytes. */
export function hidesElements(lists: Column, flags: Column): bool {
  if (flags.isConstant) return flags.get<u8>(0) == 0 && lists.totalSize > 0;
  let hidden: usize = 0;
  for (let first = 0; first < lists.length; first += 16) {
    let left = clearFlags(flags.values, first, lists.length);
    for (; left; left &= left - 1) hidden |= lists.size(first + ctz(left));
  }
  return hidden != 0;
}
