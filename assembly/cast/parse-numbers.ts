// Text to numbers and booleans by Spark's rules. What cannot be read becomes null.
// The text is never a constant.
import {
  byteAt,
  CASE_BIT,
  DOT,
  dropBlanks,
  dropControls,
  isDigit,
  isSign,
  LOWER_F,
  MINUS,
  skipBlanks,
  skipControls,
  ZERO,
} from '../core/ascii';
import { loadPrefix } from '../core/bytes';
import { Column } from '../core/column';
import { isAscii } from '../core/utf8';
import { DecimalWriter, SMALL_DIGITS } from '../math/decimal';
import { parseLongDoubles, parseLongIntegers } from './long-numbers';
import { isBetweenFloats, nearestDouble, nearestDoubleAbove } from './nearest-double';
import { Numeral } from './numeral';
import { parsePlainBooleans, parsePlainDecimals, parsePlainDoubles, parsePlainIntegers } from './plain-numbers';

// Short words as the number that their bytes spell, the first byte lowest.
const TRUE: u64 = 0x65757274;
const YES: u64 = 0x736579;
const FALSE: u64 = 0x65736c6166;
const NO: u64 = 0x6f6e;
const INF: u64 = 0x666e69;
const INFINITY: u64 = 0x7974696e69666e69;
const NAN: u64 = 0x6e616e;
const JAVA_NAN: u32 = 0x4e614e;
const HEX_PREFIX: u32 = 0x7830;
const LOWER_D: u32 = 0x64;

/**
 * Up to eight bytes with their letters in lower case; 0 for anything longer.
 * @inline
 */
function lowerWord(start: usize, end: usize): u64 {
  const bytes = loadPrefix(start, end - start);
  const letters = i8x16.ge_s(bytes, i8x16.splat(0x41));
  const word = i64x2.extract_lane(v128.or(bytes, v128.and(letters, i8x16.splat(i8(CASE_BIT)))), 0);
  // A zero byte at the end would pass for a shorter word.
  return end - start > 8 || byteAt(end - 1) == 0 ? 0 : word;
}

export function parseBooleans(text: Column): Column {
  const flags = Column.of<u8>(text.length);
  for (let row = 0; row < text.length; row++) {
    row = parsePlainBooleans(text, flags.values, row);
    if (row == text.length) break;
    const start = skipControls(text.start(row), text.end(row));
    const word = lowerWord(start, dropControls(start, text.end(row)));
    const yes =
      i32(word == TRUE) |
      i32(word == YES) |
      i32(word == (TRUE & 0xff)) |
      i32(word == (YES & 0xff)) |
      i32(word == u64(ZERO + 1));
    const no =
      i32(word == FALSE) |
      i32(word == NO) |
      i32(word == (FALSE & 0xff)) |
      i32(word == (NO & 0xff)) |
      i32(word == u64(ZERO));
    flags.set<u8>(row, u8(yes));
    if ((yes | no) == 0) flags.setNull(row);
  }
  return flags;
}

/** Sets a row from any text, and tells whether that was an integer. */
function parseInteger(integers: Column, row: i32, from: usize, to: usize, allowsFraction: bool): bool {
  const start = skipControls(from, to);
  const end = dropControls(start, to);
  const negative = byteAt(start) == MINUS;
  let cursor = start + usize(isSign(byteAt(start)));
  if (cursor >= end) return false;
  let magnitude: u64 = 0;
  for (; cursor < end && isDigit(byteAt(cursor)); cursor++) {
    if (magnitude > u64(i64.MAX_VALUE) / 10) return false;
    magnitude = magnitude * 10 + u64(byteAt(cursor) - ZERO);
  }
  if (allowsFraction && cursor < end && byteAt(cursor) == DOT) {
    do cursor++;
    while (cursor < end && isDigit(byteAt(cursor)));
  }
  const value = i64(negative ? -magnitude : magnitude);
  integers.setInteger(row, value);
  return cursor == end && magnitude <= u64(i64.MAX_VALUE) + u64(negative) && integers.holds(value);
}

export function parseIntegers(text: Column, width: i32, allowsFraction: bool): Column {
  const integers = Column.ofWidth(text.length, width);
  for (let row = 0; row < text.length; row++) {
    row = parsePlainIntegers(text, integers, row);
    if (width == 8) row = parseLongIntegers(text, integers.values, row);
    if (row == text.length) break;
    if (!parseInteger(integers, row, text.start(row), text.end(row), allowsFraction)) integers.setNull(row);
  }
  return integers;
}

/** @inline */
function setNumeral(doubles: Column, row: i32, numeral: Numeral): void {
  const magnitude = numeral.dropped
    ? nearestDoubleAbove(numeral.digits, numeral.exponent)
    : nearestDouble(numeral.digits, numeral.exponent);
  doubles.set<u64>(row, reinterpret<u64>(magnitude) | (u64(numeral.negative) << 63));
  if (isNaN(magnitude)) doubles.defer(row);
}

/** Java's other spellings: blanks around, a closing d or f, the infinities, NaN and hexadecimal. */
function parseUnusualFloat(doubles: Column, row: i32, numeral: Numeral, from: usize, to: usize): void {
  const start = skipBlanks(from, to);
  const end = dropBlanks(start, to);
  if (start == end) return doubles.setNull(row);
  const unsigned = start + usize(isSign(byteAt(start)));
  const word = lowerWord(unsigned, end);
  if (word == INF || word == INFINITY) return doubles.set<f64>(row, byteAt(start) == MINUS ? -Infinity : Infinity);
  if (word == NAN && (unsigned == start || (load<u32>(unsigned) & 0xffffff) == JAVA_NAN))
    return doubles.set<f64>(row, NaN);
  if (lowerWord(unsigned, unsigned + 2) == u64(HEX_PREFIX)) return doubles.defer(row);
  const suffix = byteAt(end - 1) | CASE_BIT;
  if (numeral.read(start, end - usize(suffix == LOWER_D || suffix == LOWER_F))) setNumeral(doubles, row, numeral);
  else doubles.setNull(row);
}

function narrowToFloats(doubles: Column): Column {
  const floats = Column.of<f32>(doubles.length);
  floats.validity = doubles.validity;
  for (let row = 0; row < doubles.length; row++) {
    const value = doubles.get<f64>(row);
    floats.set<f32>(row, f32(value));
    if (isBetweenFloats(value) && floats.isValid(row)) floats.defer(row);
  }
  return floats;
}

/** Defers hexadecimal, and numbers too close to halfway between two results. */
export function parseFloats(text: Column, width: i32): Column {
  const doubles = Column.of<f64>(text.length);
  const numeral = Numeral.create();
  for (let row = 0; row < text.length; row++) {
    row = parseLongDoubles(text, doubles.values, parsePlainDoubles(text, doubles.values, row));
    if (row == text.length) break;
    if (numeral.read(text.start(row), text.end(row))) setNumeral(doubles, row, numeral);
    else parseUnusualFloat(doubles, row, numeral, text.start(row), text.end(row));
  }
  return width == 8 ? doubles : narrowToFloats(doubles);
}

/** Takes in as many of the dropped digits as the scale and its rounding need. */
function setLongDecimal(decimals: DecimalWriter, row: i32, numeral: Numeral, scale: i32): void {
  let shift = numeral.exponent + scale;
  if (shift > 20) return decimals.setNull(row);
  const magnitude = decimals.scratch;
  magnitude.set(numeral.digits);
  for (let cursor = numeral.firstDropped, left = numeral.dropped; left > 0 && shift >= 0; cursor++) {
    if (byteAt(cursor) == DOT) continue;
    magnitude.multiplyAdd(10, byteAt(cursor) - ZERO);
    left--;
    shift--;
  }
  magnitude.rescale(shift);
  decimals.set(row, magnitude, numeral.negative);
}

/** Defers text outside ASCII, since Java reads the digits of every script. */
export function parseDecimals(text: Column, precision: i32, scale: i32): Column {
  const decimals = DecimalWriter.create(text.length, precision);
  const numeral = Numeral.create();
  for (let row = 0; row < text.length; row++) {
    if (scale < SMALL_DIGITS) row = parsePlainDecimals(text, decimals.column.values, precision, scale, row);
    if (row == text.length) break;
    const start = skipBlanks(text.start(row), text.end(row));
    const end = dropBlanks(start, text.end(row));
    if (!numeral.read(start, end) || numeral.hugeExponent) {
      decimals.setNull(row);
      if (!isAscii(start, end)) decimals.column.defer(row);
    } else if (numeral.dropped) {
      setLongDecimal(decimals, row, numeral, scale);
    } else {
      decimals.setShifted(row, numeral.digits, numeral.negative, numeral.exponent + scale);
    }
  }
  return decimals.column;
}
