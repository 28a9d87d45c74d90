// Rows as strings of bytes that are equal when the rows are, and sort as the rows do.
// No key is the start of another, so keys may be joined, nested, or padded with zeros.
import { at, copyOver, lanesWithin } from '../core/bytes';
import { Column, Columns } from '../core/column';

export const enum KeyPart {
  Integer,
  Float,
  Text,
  /** The keys of a struct's fields or a list's elements, end to end. */
  Nested,
  KindMask = 3,
  Descending = 4,
  NullsLast = 8,
}

const END: u8 = 0;
const NULL_FIRST: u8 = 1;
const PRESENT: u8 = 2;
const NULL_LAST: u8 = 3;
/** In text, the bytes 0 and 1 are written as this, then themselves plus one. */
const ESCAPE: u8 = 1;
const SIGN_BIT: u64 = 1 << 63;

/** @inline */
function writeInteger(cursor: usize, value: usize, width: usize): usize {
  if (width == 16) {
    store<u64>(cursor, bswap<u64>(load<u64>(value, 8) ^ SIGN_BIT));
    store<u64>(cursor, bswap<u64>(load<u64>(value)), 8);
  } else {
    store<u64>(cursor, bswap<u64>((load<u64>(value) << u64(64 - 8 * width)) ^ SIGN_BIT));
  }
  return cursor + width;
}

/** @inline */
function writeFloat(cursor: usize, value: f64): usize {
  // Adding zero turns -0.0 into 0.0.
  const bits = isNaN(value) ? u64(0x7ff8) << 48 : reinterpret<u64>(value + 0.0);
  store<u64>(cursor, bswap<u64>(bits ^ (u64(i64(bits) >> 63) | SIGN_BIT)));
  return cursor + 8;
}

function writeEscaped(cursor: usize, start: usize, size: usize): usize {
  for (let index: usize = 0; index < size; index++) {
    const byte = load<u8>(start + index);
    if (byte <= ESCAPE) store<u8>(cursor++, ESCAPE);
    store<u8>(cursor++, byte <= ESCAPE ? byte + 1 : byte);
  }
  return cursor;
}

/** @inline */
function writeText(cursor: usize, start: usize, size: usize): usize {
  let needsEscapes = 0;
  let done: usize = 0;
  do {
    const bytes = v128.load(start + done);
    v128.store(cursor + done, bytes);
    needsEscapes |= i8x16.bitmask(i8x16.le_u(bytes, i8x16.splat(ESCAPE))) & lanesWithin(size - done);
    done += 16;
  } while (done < size);
  const end = needsEscapes ? writeEscaped(cursor, start, size) : cursor + size;
  store<u8>(end, END);
  return end + 1;
}

/** @inline */
function writeValue(cursor: usize, kind: i32, column: Column, row: i32): usize {
  if (kind == KeyPart.Text) return writeText(cursor, column.start(row), column.size(row));
  if (kind == KeyPart.Integer) return writeInteger(cursor, column.address(row), usize(column.width));
  if (kind == KeyPart.Float)
    return writeFloat(cursor, column.width == 4 ? f64(column.get<f32>(row)) : column.get<f64>(row));
  const size = column.size(row);
  copyOver(cursor, column.start(row), size);
  store<u8>(cursor + size, END);
  return cursor + size + 1;
}

function invert(start: usize, end: usize): void {
  for (let cursor = start; cursor < end; cursor += 16) v128.store(cursor, v128.not(v128.load(cursor)));
}

function largestSize(columns: Columns, length: i32): u64 {
  let total: u64 = 0;
  for (let part = 0; part < columns.count; part++) {
    const column = columns.at(part);
    total += column.width ? u64(length) * u64(1 + max(column.width, 8)) : 2 * (u64(length) + column.totalSize);
  }
  return total;
}

/** `parts` holds a KeyPart for each column. */
export function encodeKeys(columns: Columns, parts: usize, length: i32): Column {
  const keys = Column.text(length, largestSize(columns, length));
  const count = columns.count;
  let cursor = keys.values;
  for (let row = 0; row < length; row++) {
    for (let index = 0; index < count; index++) {
      const column = columns.at(index);
      const part = at<i32>(parts, index);
      if (column.isValid(row)) {
        store<u8>(cursor++, PRESENT);
        const end = writeValue(cursor, part & KeyPart.KindMask, column, row);
        if (part & KeyPart.Descending) invert(cursor, end);
        cursor = end;
      } else {
        store<u8>(cursor++, part & KeyPart.NullsLast ? NULL_LAST : NULL_FIRST);
      }
    }
    keys.endRow(row, cursor);
  }
  return keys;
}
