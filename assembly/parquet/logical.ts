// Parquet's own forms of values as Arrow's.
import { fillOver } from '../core/bytes';
import { Column } from '../core/column';
import { floorDivide } from '../math/integers';

const JULIAN_DAY_OF_1970: i64 = 2_440_588;
const MICROS_PER_DAY: i64 = 86_400_000_000;
const NANOS_PER_MILLI: i64 = 1_000_000;

/** Big-endian integers of any size, from text or fixed-width values, at `width`. One that does not fit is null. */
export function fromBigEndian(stored: Column, width: i32): Column {
  const decimals = Column.ofWidth(stored.length, width);
  const backwards = i8x16(15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0);
  for (let row = 0; row < stored.length; row++) {
    const start = stored.width ? stored.address(row) : stored.start(row);
    const size = stored.width ? usize(stored.width) : stored.size(row);
    const sign = size ? load<i8>(start) >> 7 : 0;
    const out = decimals.address(row);
    if (size <= 16 && width == 16) {
      // Lanes past the value get an index below zero, which picks nothing.
      const indexes = i8x16.sub(backwards, i8x16.splat(i8(16 - size)));
      const signs = v128.and(i8x16.splat(sign), i8x16.shr_s(indexes, 7));
      v128.store(out, v128.or(i8x16.swizzle(v128.load(start), indexes), signs));
      continue;
    }
    fillOver(out, u8(sign), usize(width));
    for (let byte: usize = 0; byte < size; byte++) {
      const value = load<i8>(start + size - 1 - byte);
      if (byte < usize(width)) store<i8>(out + byte, value);
      else if (value != sign) decimals.setNull(row);
    }
  }
  return decimals;
}

/** Nanoseconds within the day, then a Julian day. Like Spark's, the arithmetic wraps around. */
export function int96ToMicros(stored: Column): Column {
  const micros = Column.of<i64>(stored.length);
  for (let row = 0; row < stored.length; row++) {
    const day = i64(load<i32>(stored.address(row), 8)) - JULIAN_DAY_OF_1970;
    micros.set<i64>(row, day * MICROS_PER_DAY + floorDivide(load<i64>(stored.address(row)), 1000));
  }
  return micros;
}

/** Months, days and milliseconds as months, days and nanoseconds. */
export function widenIntervals(stored: Column): Column {
  const intervals = Column.of<v128>(stored.length);
  for (let row = 0; row < stored.length; row++) {
    const source = stored.address(row);
    intervals.set<v128>(row, i64x2(load<i64>(source), i64(load<u32>(source, 8)) * NANOS_PER_MILLI));
  }
  return intervals;
}
