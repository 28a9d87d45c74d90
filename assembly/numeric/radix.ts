// Integers and bytes as digits in other bases than ten, and back.
import { allocate } from '../core/arena';
import { byteAt, CASE_BIT, isDigit, LOWER_A, MINUS, SPACE, UPPER_A, ZERO } from '../core/ascii';
import { Column } from '../core/column';
import { TextWriter } from '../core/text-writer';
import { writeHex } from '../hash/hex';
import { multiplyHigh } from '../math/integers';

const GREATEST_BASE: u32 = 36;
/** A sign and 64 binary digits. */
const LONGEST_NUMERAL: usize = 65;

/**
 * The greatest base or more for a byte that is no digit in any.
 * @inline
 */
function digitValue(byte: u32): u32 {
  return isDigit(byte) ? byte - ZERO : min((byte | CASE_BIT) - LOWER_A, GREATEST_BASE) + 10;
}

/** Writes backwards from `end`, and returns the start. */
function writeInBase(end: usize, value: u64, base: u64, letterA: u32): usize {
  const isPowerOfTwo = popcnt(base) == 1;
  do {
    const quotient = isPowerOfTwo ? value >> ctz(base) : base == 10 ? value / 10 : value / base;
    const digit = u32(value - quotient * base);
    store<u8>(--end, digit + (digit < 10 ? ZERO : letterA - 10));
    value = quotient;
  } while (value);
  return end;
}

/** A negative integer is written as its two's complement, in its own width. */
export function formatUnsigned(integers: Column, base: i32, isUpper: bool): Column {
  const writer = TextWriter.create(integers.length, u64(integers.length) * 16);
  const end = allocate(LONGEST_NUMERAL) + LONGEST_NUMERAL;
  const ownBits = u64.MAX_VALUE >> u64(64 - 8 * integers.width);
  for (let row = 0; row < integers.length; row++) {
    const start = writeInBase(end, u64(integers.integer(row)) & ownBits, u64(base), isUpper ? UPPER_A : LOWER_A);
    writer.write(start, end - start);
    writer.endRow(row);
  }
  return writer.column;
}

/** For a column that is not a constant. */
export function encodeHex(bytes: Column): Column {
  const result = Column.text(bytes.length, 2 * bytes.totalSize);
  const size = usize(bytes.totalSize);
  for (let done: usize = 0; done < size; done += 16)
    writeHex(result.values + 2 * done, v128.load(bytes.values + done), true);
  for (let row = 0; row < bytes.length; row++) result.endRow(row, result.values + 2 * usize(bytes.endOffset(row)));
  return result;
}

/** An odd number of digits has a zero understood in front. Null for anything but digits. */
export function decodeHex(text: Column): Column {
  const result = Column.text(text.length, (text.totalSize + u64(text.length)) / 2);
  let cursor = result.values;
  for (let row = 0; row < text.length; row++) {
    const start = text.start(row);
    const end = text.end(row);
    let seen: u32 = 0;
    for (let second = start + 1 - ((end - start) & 1); second < end; second += 2) {
      const high = second > start ? digitValue(byteAt(second - 1)) : 0;
      const low = digitValue(byteAt(second));
      store<u8>(cursor++, (high << 4) | low);
      seen |= high | low;
    }
    if (seen >= 16) result.setNull(row);
    result.endRow(row, cursor);
  }
  return result;
}

/** @inline */
function isBase(base: i32): bool {
  return u32(base - 2) <= GREATEST_BASE - 2;
}

/** A negative base asks for a signed numeral. Writes backwards from `end`, and returns the start. */
function writeConverted(end: usize, magnitude: u64, negative: bool, base: i32): usize {
  const isHuge = i64(magnitude) < 0;
  if (base > 0)
    return writeInBase(end, !negative ? magnitude : isHuge ? u64.MAX_VALUE : -magnitude, u64(base), UPPER_A);
  const start = writeInBase(end, isHuge ? -magnitude : magnitude, u64(-base), UPPER_A);
  store<u8>(start - 1, MINUS);
  return start - usize(negative || isHuge);
}

/**
 * Reads each numeral up to its first byte that is no digit. Past 64 bits it has all bits set, or
 * with `checked` is null. The result is empty for a blank numeral and for a base that does not exist.
 */
export function convertBase(numerals: Column, fromBases: Column, toBases: Column, checked: bool): Column {
  const writer = TextWriter.create(numerals.length, u64(numerals.length) * 20);
  const scratchEnd = allocate(LONGEST_NUMERAL) + LONGEST_NUMERAL;
  for (let row = 0; row < numerals.length; row++) {
    const end = numerals.end(row);
    let cursor = numerals.start(row);
    while (cursor < end && byteAt(cursor) == SPACE) cursor++;
    const base = u64(fromBases.get<i32>(row));
    if (cursor < end && isBase(i32(base)) && isBase(abs(toBases.get<i32>(row)))) {
      const negative = byteAt(cursor) == MINUS;
      let magnitude: u64 = 0;
      let overflows = false;
      for (cursor += usize(negative); cursor < end && !overflows; cursor++) {
        const digit = u64(digitValue(byteAt(cursor)));
        if (digit >= base) break;
        const next = magnitude * base + digit;
        overflows = magnitude >> 58 != 0 && (multiplyHigh(magnitude, base) != 0 || next < digit);
        magnitude = overflows ? u64.MAX_VALUE : next;
      }
      const start = writeConverted(scratchEnd, magnitude, negative, toBases.get<i32>(row));
      writer.write(start, scratchEnd - start);
      if (overflows && checked) writer.column.setNull(row);
    }
    writer.endRow(row);
  }
  return writer.column;
}
