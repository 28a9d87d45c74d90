// Version 4 UUIDs from the Mersenne Twister MT19937, as Spark draws them.
import { allocate } from '../core/arena';
import { MINUS } from '../core/ascii';
import { at, put } from '../core/bytes';
import { Column } from '../core/column';
import { writeHex } from '../hash/hex';

/** A generator is this many words, and then the index of the next that is unused. */
const WORDS = 624;
const REACH = 397;
const UUID_SIZE: usize = 36;

/** @inline */
function folded(words: usize, index: i32): u32 {
  return at<u32>(words, index) ^ (at<u32>(words, index) >> 30);
}

/** Stores a word while seeding, and returns the index of the next. */
function seedWord(words: usize, index: i32, word: u32): i32 {
  put<u32>(words, index, word);
  if (index + 1 < WORDS) return index + 1;
  put<u32>(words, 0, word);
  return 1;
}

/** A generator, as the one value of a column. */
export function seedTwister(key: usize, keyWords: i32): Column {
  const generator = Column.ofWidth(1, 4 * (WORDS + 1));
  const words = generator.values;
  put<u32>(words, 0, 19650218);
  for (let index = 1; index < WORDS; index++) put<u32>(words, index, folded(words, index - 1) * 1812433253 + index);
  let index = 1;
  for (let step = 0; step < WORDS; step++) {
    const mixed = at<u32>(words, index) ^ (folded(words, index - 1) * 1664525);
    index = seedWord(words, index, mixed + at<u32>(key, step % keyWords) + (step % keyWords));
  }
  for (let step = 1; step < WORDS; step++)
    index = seedWord(words, index, (at<u32>(words, index) ^ (folded(words, index - 1) * 1566083941)) - index);
  put<u32>(words, 0, 0x80000000);
  put<i32>(words, WORDS, WORDS);
  return generator;
}

function twist(words: usize): void {
  for (let index = 0; index < WORDS; index++) {
    const joined = (at<u32>(words, index) & 0x80000000) | (at<u32>(words, (index + 1) % WORDS) & 0x7fffffff);
    put<u32>(words, index, at<u32>(words, (index + REACH) % WORDS) ^ (joined >> 1) ^ (-(joined & 1) & 0x9908b0df));
  }
  put<i32>(words, WORDS, 0);
}

/**
 * The next four words, each with its highest byte first.
 * @inline
 */
function nextBytes(words: usize): v128 {
  if (at<i32>(words, WORDS) == WORDS) twist(words);
  const index = at<i32>(words, WORDS);
  put<i32>(words, WORDS, index + 4);
  let bits = v128.load(words + 4 * usize(index));
  bits = v128.xor(bits, i32x4.shr_u(bits, 11));
  bits = v128.xor(bits, v128.and(i32x4.shl(bits, 7), i32x4.splat(0x9d2c5680)));
  bits = v128.xor(bits, v128.and(i32x4.shl(bits, 15), i32x4.splat(0xefc60000)));
  bits = v128.xor(bits, i32x4.shr_u(bits, 18));
  return i8x16.shuffle(bits, bits, 3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12);
}

/** @inline */
function writeGroup(cursor: usize, digits: usize): void {
  store<u8>(cursor, MINUS);
  v128.store(cursor + 1, v128.load(digits));
}

export function drawUuids(generator: usize, count: i32): Column {
  const uuids = Column.text(count, u64(count) * u64(UUID_SIZE));
  const digits = allocate(32);
  const marks = i8x16(0, 0, 0, 0, 0, 0, 0x40, 0, -0x80, 0, 0, 0, 0, 0, 0, 0);
  const markedBits = i8x16(0, 0, 0, 0, 0, 0, -0x10, 0, -0x40, 0, 0, 0, 0, 0, 0, 0);
  for (let row = 0; row < count; row++) {
    const start = uuids.values + usize(row) * UUID_SIZE;
    writeHex(digits, v128.bitselect(marks, nextBytes(generator), markedBits));
    store<u64>(start, load<u64>(digits));
    for (let group: usize = 0; group < 4; group++) writeGroup(start + 8 + 5 * group, digits + 8 + 4 * group);
    uuids.endRow(row, start + UUID_SIZE);
  }
  return uuids;
}
