import { MINUS } from '../core/ascii';
import { at, put } from '../core/bytes';
import { Column } from '../core/column';
import { claimForever } from '../core/host';
import { Natural } from '../math/natural';
import { Shortest } from './shortest';
import {
  eightDigits,
  LONGEST_DECIMAL,
  LONGEST_FLOAT,
  LONGEST_INTEGER,
  writeDecimal,
  writeFloat,
  writeInteger,
  writeWithoutZeros,
} from './write-numbers';

let fours: usize = 0;

/** The four digits of each number below ten thousand. */
function fourDigitTable(): usize {
  if (fours) return fours;
  fours = claimForever(10_000 * 4);
  for (let value = 0; value < 10_000; value++) put<u32>(fours, value, u32(eightDigits(value) >> 32));
  return fours;
}

/** @inline */
function lookUpEightDigits(value: u64, table: usize): u64 {
  // The quotient by ten thousand, as one multiplication.
  const upper = i32((value * 109_951_163) >> 40);
  return u64(at<u32>(table, upper)) | (u64(at<u32>(table, i32(value) - upper * 10_000)) << 32);
}

/** Writes integers of up to eight digits from `row` on, without a call, and returns the first row with more. */
function formatShortIntegers(integers: Column, text: Column, row: i32): i32 {
  const width = usize(integers.width);
  const step = width & usize(integers.rowMask);
  const unused = i64(64 - 8 * width);
  const values = text.values;
  const ends = text.offsets + 4;
  const table = fourDigitTable();
  let cursor = text.start(row);
  for (let length = integers.length, source = integers.address(row); row < length; row++, source += step) {
    const value = (load<i64>(source) << unused) >> unused;
    const magnitude = u64(abs(value));
    if (magnitude >= 100_000_000) break;
    store<u8>(cursor, MINUS);
    cursor = writeWithoutZeros(cursor + usize(u64(value) >> 63), lookUpEightDigits(magnitude, table));
    put<usize>(ends, row, cursor - values);
  }
  return row;
}

export function formatIntegers(integers: Column): Column {
  const text = Column.text(integers.length, u64(integers.length) * LONGEST_INTEGER);
  for (let row = 0; row < integers.length; row++) {
    row = formatShortIntegers(integers, text, row);
    if (row < integers.length) text.endRow(row, writeInteger(text.start(row), integers.integer(row)));
  }
  return text;
}

export function formatFloats(floats: Column): Column {
  const text = Column.text(floats.length, u64(floats.length) * LONGEST_FLOAT);
  const shortest = Shortest.create();
  const isSingle = floats.width == 4;
  let cursor = text.values;
  for (let row = 0; row < floats.length; row++) {
    cursor = writeFloat(cursor, isSingle ? f64(floats.get<f32>(row)) : floats.get<f64>(row), isSingle, shortest);
    text.endRow(row, cursor);
  }
  return text;
}

export function formatDecimals(decimals: Column, scale: i32, plain: bool): Column {
  const text = Column.text(decimals.length, u64(decimals.length) * LONGEST_DECIMAL);
  const scratch = Natural.create();
  let cursor = text.values;
  for (let row = 0; row < decimals.length; row++) {
    cursor = writeDecimal(cursor, decimals.address(row), scale, plain, scratch);
    text.endRow(row, cursor);
  }
  return text;
}

/** An integer's bytes, the highest first. */
export function integersToBinary(integers: Column): Column {
  const width = usize(integers.width);
  const binary = Column.text(integers.length, u64(integers.length) * u64(width));
  for (let row = 0; row < integers.length; row++) {
    const cursor = binary.values + usize(row) * width;
    store<u64>(cursor, bswap<u64>(u64(integers.integer(row)) << u64(64 - 8 * width)));
    binary.endRow(row, cursor + width);
  }
  return binary;
}
