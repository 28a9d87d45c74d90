// Each writer returns the cursor after what it wrote, and may write up to 32 bytes past that.
import { DOT, MINUS, ZERO } from '../core/ascii';
import { isSmall, readMagnitude } from '../math/decimal';
import { digitCount } from '../math/integers';
import { Natural } from '../math/natural';
import { Shortest } from './shortest';

const UPPER_E: u32 = 0x45;
const EIGHT_ZEROS: u64 = 0x3030303030303030;
const POINT_ZERO: u16 = 0x302e;
const NAN: u32 = 0x4e614e;
const INFINITY: u64 = 0x7974696e69666e49;

export const LONGEST_INTEGER = 20;
export const LONGEST_FLOAT = 24;
export const LONGEST_DECIMAL = 48;

/**
 * Eight digits as text in one word, split into fours, twos and ones by multiplication.
 * @inline
 */
export function eightDigits(value: u32): u64 {
  const upper = u64(value / 10000);
  const fours = upper | ((u64(value) - upper * 10000) << 32);
  const hundreds = ((fours * 10486) >> 20) & 0x0000007f0000007f;
  const twos = hundreds | ((fours - hundreds * 100) << 16);
  const tens = ((twos * 103) >> 10) & 0x000f000f000f000f;
  return tens | ((twos - tens * 10) << 8) | EIGHT_ZEROS;
}

function writeManyDigits(cursor: usize, value: u64, count: i32): usize {
  const upper = value / 100_000_000;
  const top = value / 10_000_000_000_000_000;
  const topCount = max(count - 16, 0);
  cursor = writeFewDigits(cursor, u32(top), topCount);
  cursor = writeFewDigits(cursor, u32(upper - top * 100_000_000), count - 8 - topCount);
  return writeFewDigits(cursor, u32(value - upper * 100_000_000), 8);
}

/** @inline */
function writeFewDigits(cursor: usize, value: u32, count: i32): usize {
  store<u64>(cursor, eightDigits(value) >> u64(64 - 8 * count));
  return cursor + usize(count);
}

/**
 * Exactly `count` digits, with zeros in front.
 * @inline
 */
export function writeDigits(cursor: usize, value: u64, count: i32): usize {
  return count <= 8 ? writeFewDigits(cursor, u32(value), count) : writeManyDigits(cursor, value, count);
}

/** @inline */
function writeSign(cursor: usize, negative: bool): usize {
  store<u8>(cursor, MINUS);
  return cursor + usize(negative);
}

/** @inline */
export function writeInteger(cursor: usize, value: i64): usize {
  const magnitude = u64(abs(value));
  return writeDigits(writeSign(cursor, value < 0), magnitude, digitCount(magnitude));
}

export function writeNatural(cursor: usize, value: Natural): usize {
  if (value.size <= 2) return writeDigits(cursor, value.low, digitCount(value.low));
  const last = value.divideSmall(100_000_000);
  return writeFewDigits(writeNatural(cursor, value), last, 8);
}

/** Moves the up to 48 bytes from `place` to `end` along by `distance`. */
function openGap(position: usize, end: usize, distance: usize): usize {
  if (end - position > 32) v128.store(position + distance, v128.load(position, 32), 32);
  if (end - position > 16) v128.store(position + distance, v128.load(position, 16), 16);
  v128.store(position + distance, v128.load(position));
  return end + distance;
}

/** Puts a point into written digits so that `places` of them follow it, with zeros in front if need be. */
function insertPoint(start: usize, end: usize, places: i32): usize {
  const missing = places + 1 - i32(end - start);
  if (missing > 0) {
    end = openGap(start, end, usize(missing));
    for (let index = 0; index < missing; index++) store<u8>(start + usize(index), ZERO);
  }
  const point = end - usize(places);
  end = openGap(point, end, 1);
  store<u8>(point, DOT);
  return end;
}

function writeExponent(cursor: usize, exponent: i32): usize {
  store<u8>(cursor, UPPER_E);
  return writeInteger(cursor + 1, i64(exponent));
}

/** Unless `plain`, a value under a millionth gets an exponent, as in Java. */
export function writeDecimal(cursor: usize, address: usize, scale: i32, plain: bool, scratch: Natural): usize {
  const start = writeSign(cursor, load<i64>(address, 8) < 0);
  let end: usize;
  if (isSmall(address)) {
    end = writeInteger(start, abs(load<i64>(address)));
  } else {
    readMagnitude(address, scratch);
    end = writeNatural(start, scratch);
  }
  const places = i32(end - start) - 1;
  if (plain || places - scale >= -6) return scale ? insertPoint(start, end, scale) : end;
  return writeExponent(places ? insertPoint(start, end, places) : end, places - scale);
}

/** @inline */
function writePointZero(cursor: usize): usize {
  store<u16>(cursor, POINT_ZERO);
  return cursor + 2;
}

/**
 * Eight digits, less the zeros in front.
 * @inline
 */
export function writeWithoutZeros(cursor: usize, digits: u64): usize {
  const zeroBits = ctz((digits ^ EIGHT_ZEROS) | (1 << 56)) & 56;
  store<u64>(cursor, digits >> zeroBits);
  return cursor + 8 - usize(zeroBits >> 3);
}

/**
 * A point and eight digits, less the zeros at the end.
 * @inline
 */
export function writeFraction(cursor: usize, digits: u64): usize {
  store<u8>(cursor, DOT);
  store<u64>(cursor, digits, 1);
  return cursor + 9 - usize(clz((digits ^ EIGHT_ZEROS) | 1) >> 3);
}

/**
 * Java's spelling: plain from a thousandth up to ten million, with an exponent otherwise.
 * @inline
 */
export function writeFloat(cursor: usize, value: f64, isSingle: bool, shortest: Shortest): usize {
  // In the plain range eight places make at most 15 digits, and no two such numbers are the same double.
  const magnitude = abs(value);
  const scaled = nearest(magnitude * 1e8);
  if (isSingle || scaled / 1e8 != magnitude || magnitude < 1e-3 || magnitude >= 1e7)
    return writeAnyFloat(cursor, value, isSingle, shortest);
  const whole = i64(magnitude);
  const point = writeWithoutZeros(writeSign(cursor, value < 0), eightDigits(u32(whole)));
  return writeFraction(point, eightDigits(u32(i64(scaled) - whole * 100_000_000)));
}

function writeAnyFloat(cursor: usize, value: f64, isSingle: bool, shortest: Shortest): usize {
  if (isNaN(value)) {
    store<u32>(cursor, NAN);
    return cursor + 3;
  }
  const start = writeSign(cursor, reinterpret<i64>(value) < 0);
  if (value == 0) return writePointZero(writeFewDigits(start, 0, 1));
  if (!isFinite(value)) {
    store<u64>(start, INFINITY);
    return start + 8;
  }
  if (isSingle) shortest.ofFloat(f32(value));
  else shortest.ofDouble(value);
  const count = digitCount(shortest.digits);
  const end = writeDigits(start, shortest.digits, count);
  const magnitude = count - 1 + shortest.exponent;
  if (magnitude < -3 || magnitude >= 7) {
    return writeExponent(count > 1 ? insertPoint(start, end, count - 1) : writePointZero(end), magnitude);
  }
  if (shortest.exponent < 0) return insertPoint(start, end, -shortest.exponent);
  store<u64>(end, EIGHT_ZEROS);
  return writePointZero(end + usize(shortest.exponent));
}
