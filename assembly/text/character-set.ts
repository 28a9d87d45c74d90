// A set of characters, as src/sql/regex/character-set.ts encodes it: for ASCII a byte for each low
// nibble with a bit for each high one, then the number of edges, then the code points from U+0080
// on at which membership flips.
import { byteAt } from '../core/ascii';
import { at } from '../core/bytes';

const EDGE_COUNT = 16;
const EDGES = 20;

/**
 * False for any byte that is not ASCII.
 * @inline
 */
export function hasAscii(set: usize, byte: u32): bool {
  return ((byteAt(set + (byte & 15)) >> (byte >> 4)) & 1) != 0;
}

/**
 * Whether the set holds anything but ASCII.
 * @inline
 */
export function hasWide(set: usize): bool {
  return load<i32>(set, EDGE_COUNT) != 0;
}

export function hasCodePoint(set: usize, code: u32): bool {
  if (code < 0x80) return hasAscii(set, code);
  let passed = 0;
  for (let limit = load<i32>(set, EDGE_COUNT); passed < limit;) {
    const middle = (passed + limit) >> 1;
    if (at<u32>(set + EDGES, middle) <= code) passed = middle + 1;
    else limit = middle;
  }
  return (passed & 1) != 0;
}

/**
 * A bit for each byte that is not one of the set's ASCII characters.
 * @inline
 */
export function lanesOutside(set: usize, bytes: v128): i32 {
  const highBits = i8x16(1, 2, 4, 8, 16, 32, 64, -128, 0, 0, 0, 0, 0, 0, 0, 0);
  const byLow = i8x16.swizzle(v128.load(set), v128.and(bytes, i8x16.splat(0x0f)));
  const byHigh = i8x16.swizzle(highBits, v128.and(i16x8.shr_u(bytes, 4), i8x16.splat(0x0f)));
  return i8x16.bitmask(i8x16.eq(v128.and(byLow, byHigh), i8x16.splat(0)));
}
