// Casts among numbers. With `checked`, a value that does not fit is null; without, it wraps as in Java.
import { Column } from '../core/column';
import { DecimalWriter, isSmall, readMagnitude, SMALL_DIGITS } from '../math/decimal';
import { powerOfTen } from '../math/integers';
import { Natural } from '../math/natural';
import { isBetweenFloats, nearestDouble, nearestDoubleAbove } from './nearest-double';
import { Shortest } from './shortest';

const TWO_TO_THE_63: f64 = 9.223372036854775808e18;

/** @inline */
function floatAt(floats: Column, row: i32): f64 {
  return floats.width == 8 ? floats.get<f64>(row) : f64(floats.get<f32>(row));
}

export function resizeIntegers(integers: Column, width: i32, checked: bool): Column {
  const result = Column.ofWidth(integers.length, width);
  for (let row = 0; row < integers.length; row++) {
    const value = integers.integer(row);
    result.setInteger(row, value);
    if (checked && !result.holds(value)) result.setNull(row);
  }
  return result;
}

export function integersToFloats(integers: Column, width: i32): Column {
  const floats = Column.ofWidth(integers.length, width);
  for (let row = 0; row < integers.length; row++) {
    if (width == 8) floats.set<f64>(row, f64(integers.integer(row)));
    else floats.set<f32>(row, f32(integers.integer(row)));
  }
  return floats;
}

export function resizeFloats(floats: Column): Column {
  const result = Column.ofWidth(floats.length, 12 - floats.width);
  for (let row = 0; row < floats.length; row++) {
    if (floats.width == 4) result.set<f64>(row, f64(floats.get<f32>(row)));
    else result.set<f32>(row, f32(floats.get<f64>(row)));
  }
  return result;
}

export function floatsToIntegers(floats: Column, width: i32, checked: bool): Column {
  const integers = Column.ofWidth(floats.length, width);
  for (let row = 0; row < floats.length; row++) {
    const value = floatAt(floats, row);
    const wide = i64(value);
    // Java saturates at 32 bits, and only then narrows further.
    integers.setInteger(row, width == 8 ? wide : i64(i32(value)));
    if (checked && !(abs(value) <= TWO_TO_THE_63 && integers.holds(wide))) integers.setNull(row);
  }
  return integers;
}

/** Takes the integers as units of ten to the `-shift` of the result's. */
export function integersToDecimals(integers: Column, precision: i32, shift: i32): Column {
  const decimals = DecimalWriter.create(integers.length, precision);
  for (let row = 0; row < integers.length; row++) {
    const value = integers.integer(row);
    decimals.setShifted(row, u64(abs(value)), value < 0, shift);
  }
  return decimals.column;
}

/** Rounds the digits that the double prints as, not its exact value. */
export function floatsToDecimals(floats: Column, precision: i32, scale: i32): Column {
  const decimals = DecimalWriter.create(floats.length, precision);
  const shortest = Shortest.create();
  const unit = u32(scale) <= u32(SMALL_DIGITS) ? f64(powerOfTen(scale)) : NaN;
  for (let row = 0; row < floats.length; row++) {
    const value = floatAt(floats, row);
    const units = nearest(value * unit);
    // No other number of up to 15 digits reads as the same double, so this is the one that it prints as.
    if (abs(units) < 1e15 && units / unit == value) {
      decimals.setSmall(row, i64(units));
    } else if (!isFinite(value)) {
      decimals.setNull(row);
    } else if (value == 0) {
      decimals.setSmall(row, 0);
    } else {
      shortest.ofDouble(value);
      decimals.setShifted(row, shortest.digits, value < 0, shortest.exponent + scale);
    }
  }
  return decimals.column;
}

export function rescaleDecimals(source: Column, precision: i32, shift: i32): Column {
  const decimals = DecimalWriter.create(source.length, precision);
  const magnitude = Natural.create();
  for (let row = 0; row < source.length; row++) {
    const address = source.address(row);
    if (isSmall(address)) {
      decimals.setShifted(row, u64(abs(load<i64>(address))), load<i64>(address) < 0, shift);
    } else {
      const negative = readMagnitude(address, magnitude);
      magnitude.rescale(shift);
      decimals.set(row, magnitude, negative);
    }
  }
  return decimals.column;
}

/** Cuts off `scale` digits; a negative scale appends zeros. */
export function decimalsToIntegers(decimals: Column, scale: i32, width: i32, checked: bool): Column {
  const integers = Column.ofWidth(decimals.length, width);
  const magnitude = Natural.create();
  for (let row = 0; row < decimals.length; row++) {
    const address = decimals.address(row);
    let value: i64;
    let fits = true;
    if (isSmall(address) && u32(scale) <= u32(SMALL_DIGITS)) {
      value = load<i64>(address) / i64(powerOfTen(scale));
    } else {
      const negative = readMagnitude(address, magnitude);
      if (scale < 0) magnitude.shiftUp(-scale);
      else magnitude.shiftDown(scale);
      value = i64(negative ? -magnitude.low : magnitude.low);
      fits = magnitude.size <= 2 && magnitude.low <= u64(i64.MAX_VALUE) + u64(negative);
    }
    integers.setInteger(row, value);
    if (checked && !(fits && integers.holds(value))) integers.setNull(row);
  }
  return integers;
}

/** Rounds to 34 digits, halves to even, as Scala's decimals do before Spark makes a timestamp of one. */
export function roundToDecimal128(source: Column): Column {
  const decimals = DecimalWriter.create(source.length, 39);
  const bound = DecimalWriter.create(0, 34).bound;
  const magnitude = Natural.create();
  for (let row = 0; row < source.length; row++) {
    const negative = readMagnitude(source.address(row), magnitude);
    let dropped = 0;
    let rest: u64 = 0;
    for (; magnitude.compare(bound) >= 0; dropped++) rest += u64(magnitude.divideSmall(10)) * powerOfTen(dropped);
    if (2 * rest + (magnitude.low & 1) > powerOfTen(dropped) && dropped) magnitude.multiplyAdd(1, 1);
    magnitude.shiftUp(dropped);
    decimals.set(row, magnitude, negative);
  }
  return decimals.column;
}

/** Defers the values that are too close to halfway between two results. */
export function decimalsToFloats(decimals: Column, scale: i32, width: i32): Column {
  const floats = Column.ofWidth(decimals.length, width);
  const digits = Natural.create();
  for (let row = 0; row < decimals.length; row++) {
    const address = decimals.address(row);
    let magnitude: f64;
    if (isSmall(address)) {
      magnitude = nearestDouble(u64(abs(load<i64>(address))), -scale);
    } else {
      readMagnitude(address, digits);
      // As many digits go as it takes to fit 64 bits: 1234 / 4096 is just over log10(2).
      const dropped = ((digits.bitLength - 64) * 1234 + 4095) >> 12;
      const wasCut = digits.shiftDown(dropped);
      magnitude = wasCut ? nearestDoubleAbove(digits.low, dropped - scale) : nearestDouble(digits.low, dropped - scale);
    }
    const value = load<i64>(address, 8) < 0 ? -magnitude : magnitude;
    if (width == 8) floats.set<f64>(row, value);
    else floats.set<f32>(row, f32(value));
    if (isNaN(value) || (width == 4 && isBetweenFloats(value))) floats.defer(row);
  }
  return floats;
}

/** Seconds as microseconds; null for NaN and the infinities, and if `checked` for what does not fit. */
export function floatsToMicros(seconds: Column, checked: bool): Column {
  const micros = Column.of<i64>(seconds.length);
  for (let row = 0; row < seconds.length; row++) {
    const value = floatAt(seconds, row);
    micros.set<i64>(row, i64(value * 1e6));
    if (!isFinite(value) || (checked && abs(value * 1e6) > TWO_TO_THE_63)) micros.setNull(row);
  }
  return micros;
}

/** Seconds as microseconds, held to the range of 64 bits. */
export function integersToMicros(seconds: Column): Column {
  const micros = Column.of<i64>(seconds.length);
  const largest = i64.MAX_VALUE / 1_000_000;
  for (let row = 0; row < seconds.length; row++) {
    const value = seconds.integer(row);
    micros.set<i64>(row, value > largest ? i64.MAX_VALUE : value < -largest ? i64.MIN_VALUE : value * 1_000_000);
  }
  return micros;
}
