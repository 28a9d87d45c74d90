import { compareBytes, loadPrefix } from '../core/bytes';
import { Column } from '../core/column';

function rowPair(least: i32, greatest: i32): Column {
  const rows = Column.of<i32>(2);
  rows.set<i32>(0, least);
  rows.set<i32>(1, greatest);
  return rows;
}

function extremeNumbers<T>(column: Column): Column {
  let least = 0;
  let greatest = 0;
  let low = column.get<T>(0);
  let high = low;
  for (let row = 0; row < column.length; row++) {
    const value = column.get<T>(row);
    if (value >= low && value <= high) continue;
    if (value < low) {
      low = value;
      least = row;
    } else if (value > high) {
      high = value;
      greatest = row;
    } else return Column.of<i32>(0);
  }
  return rowPair(least, greatest);
}

/**
 * The first eight bytes of a string, or the upper half of a decimal, as a number of the same order.
 * @inline
 */
function leadOf(column: Column, row: i32): u64 {
  if (column.width) return load<u64>(column.address(row), 8) ^ (u64(1) << 63);
  const backwards = i8x16(7, 6, 5, 4, 3, 2, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0);
  return i64x2.extract_lane(i8x16.swizzle(loadPrefix(column.start(row), column.size(row)), backwards), 0);
}

/** For two rows with the same lead. */
function precedes(column: Column, a: i32, b: i32): bool {
  if (column.width) return load<u64>(column.address(a)) < load<u64>(column.address(b));
  return compareBytes(column.start(a), column.size(a), column.start(b), column.size(b)) < 0;
}

function extremesByLead(column: Column): Column {
  let least = 0;
  let greatest = 0;
  let low = leadOf(column, 0);
  let high = low;
  for (let row = 1; row < column.length; row++) {
    const lead = leadOf(column, row);
    if (lead < low || (lead == low && precedes(column, row, least))) {
      low = lead;
      least = row;
    } else if (lead > high || (lead == high && precedes(column, greatest, row))) {
      high = lead;
      greatest = row;
    }
  }
  return rowPair(least, greatest);
}

/** The rows of the least and the greatest value of a column that has rows and no nulls. NaN gives no rows. */
export function extremeRows(column: Column, isReal: bool, isSigned: bool): Column {
  if (column.width == 0 || column.width == 16) return extremesByLead(column);
  if (column.width == 1) return extremeNumbers<u8>(column);
  if (isReal) return column.width == 4 ? extremeNumbers<f32>(column) : extremeNumbers<f64>(column);
  if (isSigned) return column.width == 4 ? extremeNumbers<i32>(column) : extremeNumbers<i64>(column);
  return column.width == 4 ? extremeNumbers<u32>(column) : extremeNumbers<u64>(column);
}
