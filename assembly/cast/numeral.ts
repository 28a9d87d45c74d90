import { allocateRecord } from '../core/arena';
import {
  byteAt,
  CASE_BIT,
  DOT,
  isDigit,
  isSign,
  LOWER_E,
  MINUS,
  nonDigitLanes,
  readDigits,
  readManyDigits,
  ZERO,
} from '../core/ascii';
import { powerOfTen } from '../math/integers';

const MAX_DIGITS = 19;
/** Exponents are held to this size, which is past every type's range whatever the digits. */
const EXPONENT_BOUND: i64 = 1 << 30;

/** A decimal number as read from text: about digits × 10 ** exponent. */
@unmanaged
export class Numeral {
  /** The first 19 significant digits. */
  digits: u64;
  exponent: i32;
  /** How many digits did not fit, and where the first of them stands. */
  dropped: i32;
  firstDropped: usize;
  negative: bool;
  /** Whether the written exponent passes 32 bits, which Java's decimals refuse. */
  hugeExponent: bool;

  static create(): Numeral {
    return allocateRecord<Numeral>();
  }

  /** Reads a sign, digits with at most one point, and an exponent. False unless that is all of the text. */
  @inline read(start: usize, end: usize): bool {
    const first = byteAt(start);
    this.negative = first == MINUS;
    this.dropped = 0;
    this.hugeExponent = false;
    const unsigned = start + usize(isSign(first));
    return unsigned < end && (this.readShort(unsigned, i32(end - unsigned)) || this.readLong(unsigned, end));
  }

  /** Digits that all fit, around at most one point, without a loop. */
  @inline private readShort(start: usize, size: i32): bool {
    if (size > MAX_DIGITS + 1) return false;
    const others = (nonDigitLanes(start) | (nonDigitLanes(start + 16) << 16)) & ~(-1 << size);
    if (others == 0) {
      if (size > MAX_DIGITS) return false;
      this.digits = readManyDigits(start, size);
      this.exponent = 0;
      return true;
    }
    const point = ctz(others);
    const places = size - point - 1;
    if (others != 1 << point || byteAt(start + usize(point)) != DOT || point == 0 || places == 0) return false;
    this.digits = readManyDigits(start, point) * powerOfTen(places) + readManyDigits(start + usize(point + 1), places);
    this.exponent = -places;
    return true;
  }

  private readLong(start: usize, end: usize): bool {
    this.digits = 0;
    let cursor = this.readRun(start, end);
    let count = i32(cursor - start);
    let places = 0;
    if (cursor < end && byteAt(cursor) == DOT) {
      const fraction = cursor + 1;
      cursor = this.readRun(fraction, end);
      places = i32(cursor - fraction);
      count += places;
    }
    this.exponent = this.dropped - places;
    if (count == 0) return false;
    return cursor == end || ((byteAt(cursor) | CASE_BIT) == LOWER_E && this.readExponent(cursor + 1, end));
  }

  /** Takes in a run of digits, and returns its end. */
  private readRun(cursor: usize, end: usize): usize {
    let digits = this.digits;
    while (cursor + 8 <= end && digits < powerOfTen(MAX_DIGITS - 8) && (nonDigitLanes(cursor) & 0xff) == 0) {
      digits = digits * 100_000_000 + readDigits(cursor, 8);
      cursor += 8;
    }
    for (; cursor < end && isDigit(byteAt(cursor)); cursor++) {
      if (digits < powerOfTen(MAX_DIGITS - 1)) digits = digits * 10 + u64(byteAt(cursor) - ZERO);
      else if (this.dropped++ == 0) this.firstDropped = cursor;
    }
    this.digits = digits;
    return cursor;
  }

  private readExponent(start: usize, end: usize): bool {
    let cursor = start + usize(isSign(byteAt(start)));
    if (cursor >= end) return false;
    let value: i64 = 0;
    for (; cursor < end; cursor++) {
      if (!isDigit(byteAt(cursor))) return false;
      value = min(value * 10 + i64(byteAt(cursor) - ZERO), 4 * EXPONENT_BOUND);
    }
    this.hugeExponent = value > i64(i32.MAX_VALUE);
    const exponent = i64(this.exponent) + (byteAt(start) == MINUS ? -value : value);
    this.exponent = i32(max(min(exponent, EXPONENT_BOUND), -EXPONENT_BOUND));
    return true;
  }
}
