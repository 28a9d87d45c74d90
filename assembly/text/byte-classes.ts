// Classes of ASCII characters, a vector at a time.
import { put } from '../core/bytes';
import { claimForever } from '../core/host';

/**
 * All ones for each byte that is not in a class of ASCII characters. `members` has a byte for each
 * low nibble, with a bit for each high one.
 * @inline
 */
export function absentLanes(bytes: v128, members: v128): v128 {
  const highBits = i8x16(1, 2, 4, 8, 16, 32, 64, -128, 0, 0, 0, 0, 0, 0, 0, 0);
  const byLow = i8x16.swizzle(members, v128.and(bytes, i8x16.splat(0x0f)));
  const byHigh = i8x16.swizzle(highBits, v128.and(i16x8.shr_u(bytes, 4), i8x16.splat(0x0f)));
  return i8x16.eq(v128.and(byLow, byHigh), i8x16.splat(0));
}

/**
 * A bit for each byte that is in the class. `outside` is all ones if all other characters belong too.
 * @inline
 */
export function lanesInClass(bytes: v128, members: v128, outside: i32): i32 {
  return (i8x16.bitmask(absentLanes(bytes, members)) ^ 0xffff) | (i8x16.bitmask(bytes) & outside);
}

let packings: usize = 0;

/** For each pattern of eight bits, the swizzle that moves the bytes of its set bits to the front. */
export function packingTable(): usize {
  if (packings) return packings;
  packings = claimForever(256 * 8);
  for (let pattern = 0; pattern < 256; pattern++) {
    let lanes: u64 = 0;
    for (let bit = 7; bit >= 0; bit--) if ((pattern >> bit) & 1) lanes = (lanes << 8) | u64(bit);
    put<u64>(packings, pattern, lanes);
  }
  return packings;
}

/** @inline */
export function packEight(cursor: usize, source: usize, kept: i32, table: usize): usize {
  const packed = i8x16.swizzle(v128.load64_zero(source), v128.load64_zero(table + usize(kept) * 8));
  v128.store64_lane(cursor, packed, 0);
  return cursor + usize(popcnt(kept));
}
