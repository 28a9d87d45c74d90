import { Column } from '../core/column';
import { Bitwise, Shift } from './kinds';

/** For integers of one width. */
export function combineBits(kind: Bitwise, a: Column, b: Column): Column {
  const result = Column.ofWidth(a.length, a.width);
  const size = usize(a.length) * usize(a.width);
  for (let offset: usize = 0; offset < size; offset += 16) {
    const x = a.vector(offset);
    const y = b.vector(offset);
    const bits = kind == Bitwise.And ? v128.and(x, y) : kind == Bitwise.Or ? v128.or(x, y) : v128.xor(x, y);
    v128.store(result.values + offset, bits);
  }
  return result;
}

function shiftAll<Signed>(kind: Shift, integers: Column, counts: Column): Column {
  const result = Column.of<Signed>(integers.length);
  for (let row = 0; row < integers.length; row++) {
    const value = integers.get<Signed>(row);
    const count = counts.get<i32>(row) as Signed;
    result.set<Signed>(
      row,
      kind == Shift.Left ? value << count : kind == Shift.Right ? value >> count : value >>> count,
    );
  }
  return result;
}

/** As in Java, a count is taken modulo the 32 or 64 bits of the integer. */
export function shiftBits(kind: Shift, integers: Column, counts: Column): Column {
  return integers.width == 8 ? shiftAll<i64>(kind, integers, counts) : shiftAll<i32>(kind, integers, counts);
}

/** Spark widens every integer to 64 bits first, sign and all. */
export function countBits(integers: Column): Column {
  const result = Column.of<i32>(integers.length);
  for (let row = 0; row < integers.length; row++) result.set<i32>(row, i32(popcnt(integers.integer(row))));
  return result;
}

/** Null where the integer has no such position. */
export function pickBits(integers: Column, positions: Column): Column {
  const result = Column.of<u8>(integers.length);
  for (let row = 0; row < integers.length; row++) {
    const position = positions.get<u32>(row);
    result.set<u8>(row, u8((integers.integer(row) >> i64(position)) & 1));
    if (position >= u32(8 * integers.width)) result.setNull(row);
  }
  return result;
}
