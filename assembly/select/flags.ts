// Flags are bytes of 0 or 1: booleans, validity and masks alike.
import { gatherBits, lanesWithin } from '../core/bytes';
import { Column } from '../core/column';
import { FlagOperation } from './kinds';

export function combineFlags(operation: FlagOperation, a: Column, b: Column): Column {
  const result = Column.of<u8>(a.length);
  const aValues = a.values;
  const bValues = b.values;
  const aMask = usize(a.rowMask);
  const bMask = usize(b.rowMask);
  const target = result.values;
  for (let row: usize = 0, length = usize(a.length); row < length; row += 16) {
    const left = v128.load(aValues + (row & aMask));
    const right = v128.load(bValues + (row & bMask));
    let combined = v128.and(left, right);
    if (operation == FlagOperation.Or) combined = v128.or(left, right);
    if (operation == FlagOperation.AndNot) combined = v128.andnot(left, right);
    if (operation == FlagOperation.Xor) combined = v128.xor(left, right);
    v128.store(target + row, combined);
  }
  return result;
}

export function countFlags(flags: Column): i32 {
  if (flags.isConstant) return flags.get<u8>(0) ? flags.length : 0;
  const length = usize(flags.length);
  let count = 0;
  for (let row: usize = 0; row < length; row += 16) {
    count += popcnt(gatherBits(flags.values + row) & lanesWithin(length - row));
  }
  return count;
}

/** For each pattern of four flags, the positions of those that are set, a byte each. */
// prettier-ignore
const SET_PLACES = memory.data<u32>([
  0x00000000, 0x00000000, 0x00000001, 0x00000100, 0x00000002, 0x00000200, 0x00000201, 0x00020100,
  0x00000003, 0x00000300, 0x00000301, 0x00030100, 0x00000302, 0x00030200, 0x00030201, 0x03020100,
]);

/** The numbers of the rows whose flag is set, written without a branch on the flags. */
export function flaggedRows(flags: Column): Column {
  const length = usize(flags.length);
  const rows = Column.of<i32>(flags.length);
  let cursor = rows.values;
  for (let row: usize = 0; row < length; row += 16) {
    const bits = gatherBits(flags.values + (row & usize(flags.rowMask))) & lanesWithin(length - row);
    for (let lane = 0; lane < 16; lane += 4) {
      const pattern = (bits >> lane) & 15;
      const positions = v128.load32_zero(SET_PLACES + usize(pattern) * 4);
      const wide = i32x4.extend_low_i16x8_u(i16x8.extend_low_i8x16_u(positions));
      v128.store(cursor, i32x4.add(wide, i32x4.splat(i32(row) + lane)));
      cursor += usize(popcnt(pattern)) * 4;
    }
  }
  rows.length = i32((cursor - rows.values) >> 2);
  return rows;
}
