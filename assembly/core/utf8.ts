import { loadPrefix } from './bytes';

/** @inline */
export function isContinuation(byte: u32): bool {
  return (byte & 0xc0) == 0x80;
}

/**
 * The size of the character that a byte starts. As in Spark, a byte that starts none stands alone.
 * @inline
 */
export function characterSize(lead: u32): usize {
  if (lead < 0xc2 || lead > 0xf4) return 1;
  return lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
}

export function isAscii(start: usize, end: usize): bool {
  for (let cursor = start; cursor < end; cursor += 16) {
    const high = i8x16.bitmask(v128.load(cursor));
    if (high) return cursor + usize(ctz(high)) >= end;
  }
  return true;
}

export function countCharacters(start: usize, end: usize): i32 {
  if (isAscii(start, end)) return i32(end - start);
  let count = 0;
  for (let cursor = start; cursor < end; cursor += characterSize(load<u8>(cursor))) count++;
  return count;
}

// Keiser and Lemire's check: each of three nibbles of two neighbouring bytes looks up the faults that
// it could be part of, and a fault that all three name is real.
const TOO_SHORT: i8 = 1;
const TOO_LONG: i8 = 2;
const OVERLONG_3: i8 = 4;
const TOO_LARGE: i8 = 8;
const SURROGATE: i8 = 16;
const OVERLONG_2: i8 = 32;
const OUTSIDE_4: i8 = 64;
const TWO_CONTINUATIONS: i8 = -128;
const ANY_LOW: i8 = TOO_SHORT | TOO_LONG | TWO_CONTINUATIONS;
const LARGE_LOW: i8 = ANY_LOW | TOO_LARGE | OUTSIDE_4;
const CONTINUES: i8 = TOO_LONG | OVERLONG_2 | TWO_CONTINUATIONS;

// prettier-ignore
const FAULTS = memory.data<i8>([
  // By the high nibble of the first byte.
  TOO_LONG, TOO_LONG, TOO_LONG, TOO_LONG, TOO_LONG, TOO_LONG, TOO_LONG, TOO_LONG,
  TWO_CONTINUATIONS, TWO_CONTINUATIONS, TWO_CONTINUATIONS, TWO_CONTINUATIONS,
  TOO_SHORT | OVERLONG_2, TOO_SHORT, TOO_SHORT | OVERLONG_3 | SURROGATE, TOO_SHORT | TOO_LARGE | OUTSIDE_4,
  // By its low nibble.
  ANY_LOW | OVERLONG_2 | OVERLONG_3 | OUTSIDE_4, ANY_LOW | OVERLONG_2, ANY_LOW, ANY_LOW,
  ANY_LOW | TOO_LARGE, LARGE_LOW, LARGE_LOW, LARGE_LOW, LARGE_LOW, LARGE_LOW, LARGE_LOW, LARGE_LOW,
  LARGE_LOW, LARGE_LOW | SURROGATE, LARGE_LOW, LARGE_LOW,
  // By the high nibble of the second byte.
  TOO_SHORT, TOO_SHORT, TOO_SHORT, TOO_SHORT, TOO_SHORT, TOO_SHORT, TOO_SHORT, TOO_SHORT,
  CONTINUES | OVERLONG_3 | OUTSIDE_4, CONTINUES | OVERLONG_3 | TOO_LARGE,
  CONTINUES | SURROGATE | TOO_LARGE, CONTINUES | SURROGATE | TOO_LARGE,
  TOO_SHORT, TOO_SHORT, TOO_SHORT, TOO_SHORT,
]);

/** @inline */
function faultsBy(table: usize, nibbles: v128): v128 {
  return i8x16.swizzle(v128.load(FAULTS + 16 * table), v128.and(nibbles, i8x16.splat(0x0f)));
}

/** @inline */
function utf8Faults(previous: v128, bytes: v128): v128 {
  const oneBack = i8x16.shuffle(previous, bytes, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30);
  const twoBack = i8x16.shuffle(previous, bytes, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29);
  const threeBack = i8x16.shuffle(previous, bytes, 13, 14, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28);
  const pairs = v128.and(
    v128.and(faultsBy(0, i16x8.shr_u(oneBack, 4)), faultsBy(1, oneBack)),
    faultsBy(2, i16x8.shr_u(bytes, 4)),
  );
  // Two continuations in a row are right exactly where a longer character started before them.
  const inLongCharacter = v128.or(
    i8x16.sub_sat_u(twoBack, i8x16.splat(0x60)),
    i8x16.sub_sat_u(threeBack, i8x16.splat(0x70)),
  );
  return v128.xor(pairs, v128.and(inLongCharacter, i8x16.splat(TWO_CONTINUATIONS)));
}

export function isUtf8(start: usize, end: usize): bool {
  let previous = i8x16.splat(0);
  let faults = previous;
  for (; start + 16 <= end; start += 16) {
    const bytes = v128.load(start);
    faults = v128.or(faults, utf8Faults(previous, bytes));
    previous = bytes;
  }
  return !v128.any_true(v128.or(faults, utf8Faults(previous, loadPrefix(start, end - start))));
}
