// Rows as strings of bytes that are equal when the rows are, and sort as the rows do.
// No key is the start of another, so keys may be joined, nested, or padded with zeros.
import { allocate, allocateArray, allocateRecord, checkedSize } from '../core/arena';
import { at, clearFlags, copyOver, lanesWithin, put } from '../core/bytes';
import { Column, Columns } from '../core/column';
import { sequence } from '../select/rows';
import { KeyPart } from './kinds';

const END: u8 = 0;
const NULL_FIRST: u8 = 1;
const PRESENT: u8 = 2;
const NULL_LAST: u8 = 3;
/** In text, the bytes 0 and 1 are written as this, then themselves plus one. */
const ESCAPE: u8 = 1;
const SIGN_BIT: u64 = 1 << 63;
/** Room after each key for the vector that writes its last bytes. */
const SLACK = 16;

/**
 * An integer of up to eight bytes as an unsigned number in the same order, in the highest bytes.
 * @inline
 */
export function integerRank(address: usize, width: usize): u64 {
  return (load<u64>(address) << u64(64 - 8 * width)) ^ SIGN_BIT;
}

/** @inline */
export function floatRank(address: usize, width: usize): u64 {
  const value = width == 4 ? f64(load<f32>(address)) : load<f64>(address);
  // Adding zero turns -0.0 into 0.0.
  const bits = isNaN(value) ? u64(0x7ff8) << 48 : reinterpret<u64>(value + 0.0);
  return bits ^ (u64(i64(bits) >> 63) | SIGN_BIT);
}

// Each of these appends one column to all keys: from the cursors in `before` to those in `after`.

function appendNumbers(before: usize, after: usize, column: Column, isFloat: bool): void {
  const width = usize(column.width);
  const size: usize = isFloat ? 9 : width + 1;
  let value = column.values;
  for (let row = 0, length = column.length; row < length; row++, value += width) {
    const cursor = at<usize>(before, row);
    store<u8>(cursor, PRESENT);
    if (width == 16) {
      store<u64>(cursor, bswap<u64>(integerRank(value + 8, 8)), 1);
      store<u64>(cursor, bswap<u64>(load<u64>(value)), 9);
    } else {
      storeBigEndian(cursor + 1, isFloat ? floatRank(value, width) : integerRank(value, width));
    }
    put<usize>(after, row, cursor + size);
  }
}

/**
 * WebAssembly has no byte swap of its own, and one shuffle beats a dozen shifts.
 * @inline
 */
function storeBigEndian(address: usize, value: u64): void {
  const word = i64x2.splat(value);
  v128.store(address, i8x16.shuffle(word, word, 7, 6, 5, 4, 3, 2, 1, 0, 7, 6, 5, 4, 3, 2, 1, 0));
}

function appendBytes(before: usize, after: usize, column: Column): void {
  const offsets = column.offsets;
  const values = column.values;
  for (let row = 0, length = column.length; row < length; row++) {
    const cursor = at<usize>(before, row);
    const start = at<usize>(offsets, row);
    const size = at<usize>(offsets + 4, row) - start;
    store<u8>(cursor, PRESENT);
    v128.store(cursor, v128.load(values + start), 1);
    if (size > 16) {
      let done: usize = 16;
      do v128.store(cursor + done, v128.load(values + start + done), 1);
      while ((done += 16) < size);
    }
    store<u8>(cursor + size, END, 1);
    put<usize>(after, row, cursor + size + 2);
  }
}

function appendEscaped(before: usize, after: usize, column: Column): void {
  for (let row = 0; row < column.length; row++) {
    let cursor = at<usize>(before, row);
    store<u8>(cursor++, PRESENT);
    for (let source = column.start(row), end = column.end(row); source < end; source++) {
      const byte = load<u8>(source);
      store<u8>(cursor, ESCAPE);
      cursor += usize(byte <= ESCAPE);
      store<u8>(cursor++, byte + u8(byte <= ESCAPE));
    }
    store<u8>(cursor, END);
    put<usize>(after, row, cursor + 1);
  }
}

function invertValues(before: usize, after: usize, length: i32): void {
  for (let row = 0; row < length; row++) {
    for (let cursor = at<usize>(before, row) + 1; cursor < at<usize>(after, row); cursor += 16) {
      v128.store(cursor, v128.not(v128.load(cursor)));
    }
  }
}

/** Takes back what was appended for nulls, and leaves a marker alone. */
function markNulls(before: usize, after: usize, column: Column, marker: u8): void {
  for (let first = 0; first < column.length; first += 16) {
    let nulls = clearFlags(column.validity, first, column.length);
    for (; nulls; nulls &= nulls - 1) {
      const row = first + ctz(nulls);
      store<u8>(at<usize>(before, row), marker);
      put<usize>(after, row, at<usize>(before, row) + 1);
    }
  }
}

function needsEscapes(column: Column, part: i32): bool {
  if ((part & KeyPart.KindMask) != KeyPart.Text) return false;
  const size = usize(column.totalSize);
  const values = column.values;
  let least = i8x16.splat(-1);
  let done: usize = 0;
  for (; done + 16 <= size; done += 16) least = i8x16.min_u(least, v128.load(values + done));
  const escape = i8x16.splat(ESCAPE);
  const last = i8x16.bitmask(i8x16.le_u(v128.load(values + done), escape)) & lanesWithin(size - done);
  return last != 0 || v128.any_true(i8x16.le_u(least, escape));
}

/** Keys in slots with room to spare, so that a whole column can be appended to them in one tight loop. */
@unmanaged
export class Slots {
  starts: usize;
  ends: usize;
  /** No less than all keys together. */
  capacity: u64;

  /** `parts` holds a KeyPart for each column, none of which is a constant. */
  static encode(columns: Columns, parts: usize, length: i32): Slots {
    const escaped = allocateArray<bool>(columns.count);
    for (let index = 0; index < columns.count; index++)
      put<bool>(escaped, index, needsEscapes(columns.at(index), at<i32>(parts, index)));
    const slots = Slots.layOut(columns, escaped, length);
    const cursors = allocateArray<usize>(2 * length);
    for (let index = 0; index < columns.count; index++) {
      const after = cursors + usize((index & 1) * length) * 4;
      slots.append(after, columns.at(index), at<i32>(parts, index), at<bool>(escaped, index));
    }
    return slots;
  }

  private static layOut(columns: Columns, escaped: usize, length: i32): Slots {
    let fixedSize = SLACK;
    let textSize: u64 = 0;
    for (let index = 0; index < columns.count; index++) {
      const column = columns.at(index);
      fixedSize += column.width ? 1 + max(column.width, 8) : 2;
      const factor = at<bool>(escaped, index) ? 2 : 1;
      if (column.width == 0) textSize += column.totalSize * factor;
    }
    const slots = allocateRecord<Slots>();
    slots.capacity = u64(fixedSize) * u64(length) + textSize;
    const starts = sequence(length, i32(allocate(checkedSize(slots.capacity))), fixedSize).values;
    for (let index = 0; index < columns.count; index++) {
      const offsets = columns.at(index).offsets;
      const doubling = i32(at<bool>(escaped, index));
      for (let offset: usize = 0; offsets && offset < usize(length) * 4; offset += 16) {
        v128.store(
          starts + offset,
          i32x4.add(v128.load(starts + offset), i32x4.shl(v128.load(offsets + offset), doubling)),
        );
      }
    }
    slots.starts = slots.ends = starts;
    return slots;
  }

  private append(after: usize, column: Column, part: i32, escaped: bool): void {
    const before = this.ends;
    if (column.width) appendNumbers(before, after, column, (part & KeyPart.KindMask) == KeyPart.Float);
    else if (escaped) appendEscaped(before, after, column);
    else appendBytes(before, after, column);
    if (part & KeyPart.Descending) invertValues(before, after, column.length);
    if (column.validity) markNulls(before, after, column, part & KeyPart.NullsLast ? NULL_LAST : NULL_FIRST);
    this.ends = after;
  }
}

export function encodeKeys(columns: Columns, parts: usize, length: i32): Column {
  const slots = Slots.encode(columns, parts, length);
  const keys = Column.text(length, slots.capacity - u64(SLACK) * u64(length));
  const starts = slots.starts;
  const ends = slots.ends;
  let cursor = keys.values;
  for (let row = 0; row < length; row++) {
    const size = at<usize>(ends, row) - at<usize>(starts, row);
    copyOver(cursor, at<usize>(starts, row), size);
    cursor += size;
    keys.endRow(row, cursor);
  }
  return keys;
}
