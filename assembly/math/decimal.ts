// A decimal is a signed 128-bit count of units; its type says how large a unit is.
import { allocateRecord } from '../core/arena';
import { Column } from '../core/column';
import { multiplyHigh, powerOfTen } from './integers';
import { Natural } from './natural';

/** Every number of this many digits fits 64 bits. */
export const SMALL_DIGITS = 18;

/**
 * Whether the decimal at an address is its lower half, and that has a magnitude.
 * @inline
 */
export function isSmall(address: usize): bool {
  const low = load<i64>(address);
  return load<i64>(address, 8) == low >> 63 && low != i64.MIN_VALUE;
}

/**
 * Without its last one to nineteen digits, rounding halves up.
 * @inline
 */
export function roundedOff(magnitude: u64, digits: i32): u64 {
  return (magnitude / powerOfTen(digits - 1) + 5) / 10;
}

/** Reads a decimal's magnitude, and tells whether it is negative. */
export function readMagnitude(address: usize, magnitude: Natural): bool {
  const low = load<u64>(address);
  const high = load<u64>(address, 8);
  const negative = i64(high) < 0;
  if (negative) magnitude.set(-low, ~high + u64(low == 0));
  else magnitude.set(low, high);
  return negative;
}

/** Fills a column of decimals. A value with too many digits becomes null. */
@unmanaged
export class DecimalWriter {
  column: Column;
  bound: Natural;
  smallBound: u64;
  boundHigh: u64;
  scratch: Natural;

  static create(length: i32, precision: i32): DecimalWriter {
    const writer = allocateRecord<DecimalWriter>();
    writer.column = Column.of<v128>(length);
    writer.bound = Natural.create();
    writer.bound.set(1);
    writer.bound.shiftUp(precision);
    writer.smallBound = powerOfTen(min(precision, SMALL_DIGITS + 1));
    writer.boundHigh = writer.bound.high;
    writer.scratch = Natural.create();
    return writer;
  }

  setNull(row: i32): void {
    this.column.set<v128>(row, i64x2.splat(0));
    this.column.setNull(row);
  }

  @inline setSmall(row: i32, units: i64): void {
    const address = this.column.values + usize(row) * 16;
    store<i64>(address, units);
    store<i64>(address, units >> 63, 8);
    if (u64(abs(units)) >= this.smallBound) this.setNull(row);
  }

  set(row: i32, magnitude: Natural, negative: bool): void {
    if (magnitude.compare(this.bound) >= 0) return this.setNull(row);
    this.setHalves(row, magnitude.low, magnitude.high, negative);
  }

  /** Sets a magnitude times ten to the `shift`, rounding halves away from zero. */
  @inline setShifted(row: i32, magnitude: u64, negative: bool, shift: i32): void {
    if (u32(shift) <= u32(SMALL_DIGITS) && magnitude < powerOfTen(SMALL_DIGITS - shift)) {
      const units = i64(magnitude * powerOfTen(shift));
      this.setSmall(row, negative ? -units : units);
    } else if (u32(shift) <= u32(SMALL_DIGITS)) {
      this.setProduct(row, magnitude, powerOfTen(shift), negative);
    } else {
      this.setRounded(row, magnitude, negative, shift);
    }
  }

  private setProduct(row: i32, a: u64, b: u64, negative: bool): void {
    const high = multiplyHigh(a, b);
    if (high < this.boundHigh) return this.setHalves(row, a * b, high, negative);
    this.scratch.set(a * b, high);
    this.set(row, this.scratch, negative);
  }

  @inline private setHalves(row: i32, low: u64, high: u64, negative: bool): void {
    const address = this.column.values + usize(row) * 16;
    store<u64>(address, negative ? -low : low);
    store<u64>(address, negative ? ~high + u64(low == 0) : high, 8);
  }

  private setRounded(row: i32, magnitude: u64, negative: bool, shift: i32): void {
    if (shift < 0 && shift >= -SMALL_DIGITS) {
      const units = i64(roundedOff(magnitude, -shift));
      return this.setSmall(row, negative ? -units : units);
    }
    this.scratch.set(magnitude);
    // Any greater shift overflows all the same.
    this.scratch.rescale(min(shift, 40));
    this.set(row, this.scratch, negative);
  }
}
