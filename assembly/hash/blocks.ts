// Blocks and states for eight lanes: padded, and turned from lane by lane to word by word and back.
import { WORD_SIZE } from './md5-rounds';

export const LANES: usize = 8;
export const BLOCK_SIZE = 64;
/** The end mark and the length take this much of the last block. */
export const TRAILER_SIZE = 9;
/** The room for one lane's state. */
export const STATE_SIZE: usize = 32;

/** A block of ones, then zeros; and zeros around one end mark. Windows onto these pad a message of any length. */
const KEPT = memory.data<i64>([-1, -1, -1, -1, -1, -1, -1, -1, 0, 0, 0, 0, 0, 0, 0, 0, 0]);
const END_MARK = memory.data<i64>([0, 0, 0, 0, 0, 0, 0, 0, 0x80, 0, 0, 0, 0, 0, 0, 0, 0]);

/**
 * A vector of a message: its bytes, then the end mark, then zeros. `missing` is how far it falls short of a block.
 * @inline
 */
function paddedVector(source: usize, missing: usize): v128 {
  return v128.or(v128.and(v128.load(source), v128.load(missing, KEPT)), v128.load(missing, END_MARK));
}

/**
 * The next block of a message of `size` bytes, of which `left` are still to come at `source`.
 * @inline
 */
export function writeBlock(target: usize, source: usize, left: i32, size: i32, isBigEndian: bool): void {
  const missing = usize(BLOCK_SIZE - min(left, BLOCK_SIZE));
  const bits = left + TRAILER_SIZE <= BLOCK_SIZE ? i64(size) * 8 : 0;
  v128.store(target, paddedVector(source, missing));
  v128.store(target, paddedVector(source + 16, missing + 16), 16);
  v128.store(target, paddedVector(source + 32, missing + 32), 32);
  v128.store(
    target,
    v128.or(paddedVector(source + 48, missing + 48), i64x2(0, isBigEndian ? bswap<i64>(bits) : bits)),
    48,
  );
}

/**
 * Turns four vectors of four words about their diagonal.
 * @inline
 */
function transpose(target: usize, targetStride: usize, source: usize, sourceStride: usize): void {
  const a = v128.load(source);
  const b = v128.load(source + sourceStride);
  const c = v128.load(source + 2 * sourceStride);
  const d = v128.load(source + 3 * sourceStride);
  const abLow = v128.shuffle<i32>(a, b, 0, 4, 1, 5);
  const cdLow = v128.shuffle<i32>(c, d, 0, 4, 1, 5);
  const abHigh = v128.shuffle<i32>(a, b, 2, 6, 3, 7);
  const cdHigh = v128.shuffle<i32>(c, d, 2, 6, 3, 7);
  v128.store(target, v128.shuffle<i64>(abLow, cdLow, 0, 2));
  v128.store(target + targetStride, v128.shuffle<i64>(abLow, cdLow, 1, 3));
  v128.store(target + 2 * targetStride, v128.shuffle<i64>(abHigh, cdHigh, 0, 2));
  v128.store(target + 3 * targetStride, v128.shuffle<i64>(abHigh, cdHigh, 1, 3));
}

/** Reverses the bytes of each word. */
export function swapWords(start: usize, size: usize): void {
  for (let address = start; address < start + size; address += 16) {
    const words = v128.load(address);
    v128.store(address, i8x16.shuffle(words, words, 3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12));
  }
}

/**
 * From `size` bytes for each lane, `stride` apart, to the same word by word.
 * @inline
 */
export function toWords(words: usize, lanes: usize, stride: usize, size: usize): void {
  for (let offset: usize = 0; offset < size; offset += 16) {
    transpose(words + offset * LANES, WORD_SIZE, lanes + offset, stride);
    transpose(words + offset * LANES + 16, WORD_SIZE, lanes + 4 * stride + offset, stride);
  }
}

/** @inline */
export function toStates(states: usize, words: usize, size: usize): void {
  for (let offset: usize = 0; offset < size; offset += 16) {
    transpose(states + offset, STATE_SIZE, words + offset * LANES, WORD_SIZE);
    transpose(states + 4 * STATE_SIZE + offset, STATE_SIZE, words + offset * LANES + 16, WORD_SIZE);
  }
}
