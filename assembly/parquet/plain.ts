// Values as Parquet's plain encoding stores them.
import { copyOver } from '../core/bytes';
import { Column } from '../core/column';

/** Narrow integers widened to `width`, or decimals narrowed to it. */
export function storedIntegers(column: Column, width: i32, isSigned: bool): Column {
  const stored = Column.ofWidth(column.length, width);
  const unused = u64(max(64 - 8 * column.width, 0));
  for (let row = 0; row < column.length; row++) {
    const atTop = load<u64>(column.address(row)) << unused;
    stored.setInteger(row, isSigned ? i64(atTop) >> i64(unused) : i64(atTop >> unused));
  }
  return stored;
}

export function bigEndianDecimals(column: Column): Column {
  const stored = Column.ofWidth(column.length, 16);
  const backwards = i8x16(15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0);
  for (let row = 0; row < column.length; row++)
    v128.store(stored.address(row), i8x16.swizzle(v128.load(column.address(row)), backwards));
  return stored;
}

/** Writes each string after its size. */
export function prefixLengths(text: Column, out: usize): void {
  for (let row = 0; row < text.length; row++) {
    const size = text.size(row);
    store<u32>(out, u32(size));
    copyOver(out + 4, text.start(row), size);
    out += 4 + size;
  }
}
