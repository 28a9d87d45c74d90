// The least and the greatest value of a page.
import { at, compareBytes, orderedPrefix } from '../core/bytes';
import { Column } from '../core/column';
import { gatherText } from '../select/gather';

function pairOf<T>(least: T, greatest: T): Column {
  const pair = Column.of<T>(2);
  pair.set<T>(0, least);
  pair.set<T>(1, greatest);
  return pair;
}

function extremeNumbers<T>(values: usize, count: i32): Column {
  let least = at<T>(values, 0);
  let greatest = least;
  for (let row = 0; row < count; row++) {
    const value = at<T>(values, row);
    if (isFloat<T>()) if (value != value) return Column.of<T>(0);
    least = select<T>(value, least, value < least);
    greatest = select<T>(value, greatest, value > greatest);
  }
  return pairOf<T>(least, greatest);
}

/** For integers of up to four bytes, which vectors can compare. The last vector overlaps the one before it. */
function extremeLanes<T>(values: usize, count: i32): Column {
  const lanes = i32(16 / sizeof<T>());
  if (count < lanes) return extremeNumbers<T>(values, count);
  const last = values + usize(count - lanes) * sizeof<T>();
  let least = v128.load(last);
  let greatest = least;
  for (; values < last; values += 16) {
    least = v128.min<T>(least, v128.load(values));
    greatest = v128.max<T>(greatest, v128.load(values));
  }
  return extremeNumbers<T>(pairOf<v128>(least, greatest).values, 2 * lanes);
}

function precedes(text: Column, a: i32, b: i32): bool {
  return compareBytes(text.start(a), text.size(a), text.start(b), text.size(b)) < 0;
}

function extremeTextRows(column: Column): Column {
  const values = column.values;
  const offsets = column.offsets;
  let least = 0;
  let greatest = 0;
  let low = u64.MAX_VALUE;
  let high: u64 = 0;
  for (let row = 0, length = column.length; row < length; row++) {
    const start = at<usize>(offsets, row);
    const prefix = orderedPrefix(values + start, at<usize>(offsets + 4, row) - start);
    if (prefix > low && prefix < high) continue;
    if (prefix < low || (prefix == low && precedes(column, row, least))) {
      low = prefix;
      least = row;
    }
    if (prefix > high || (prefix == high && precedes(column, greatest, row))) {
      high = prefix;
      greatest = row;
    }
  }
  return pairOf<i32>(least, greatest);
}

/** @inline */
function isLess(a: usize, b: usize): bool {
  return load<i64>(a, 8) == load<i64>(b, 8) ? load<u64>(a) < load<u64>(b) : load<i64>(a, 8) < load<i64>(b, 8);
}

function extremeDecimals(values: usize, count: i32): Column {
  let least = values;
  let greatest = values;
  for (const end = values + usize(count) * 16; values < end; values += 16) {
    if (isLess(values, least)) least = values;
    if (isLess(greatest, values)) greatest = values;
  }
  return pairOf<v128>(v128.load(least), v128.load(greatest));
}

/** The least and the greatest value of a column that has rows and no nulls. NaN gives no rows. */
export function extremeValues(column: Column, isReal: bool, isSigned: bool): Column {
  const values = column.values;
  const count = column.length;
  const width = column.width;
  if (width == 0) return gatherText(column, extremeTextRows(column), false);
  if (width == 16) return extremeDecimals(values, count);
  if (width == 1) return extremeLanes<u8>(values, count);
  if (isReal) return width == 4 ? extremeNumbers<f32>(values, count) : extremeNumbers<f64>(values, count);
  if (isSigned) return width == 4 ? extremeLanes<i32>(values, count) : extremeNumbers<i64>(values, count);
  return width == 4 ? extremeLanes<u32>(values, count) : extremeNumbers<u64>(values, count);
}
