// Feeds rows to the eight lanes of MD5, SHA-1 or SHA-256. A lane takes the next row as soon as its own
// is done, so rows of any mix of lengths keep all lanes busy.
import { allocate } from '../core/arena';
import { copyOver } from '../core/bytes';
import { Column } from '../core/column';
import { writeHex } from './hex';
import { compressMd5, WORD_SIZE } from './md5-rounds';
import { compressSha1, compressSha256, MOST_ROUNDS } from './sha-rounds';

export const enum Digest {
  Md5,
  Sha1,
  Sha256,
}

const LANES: usize = 8;
const BLOCK_SIZE = 64;
/** The end mark and the length take this much of the last block. */
const TRAILER_SIZE = 9;
/** The room for one lane's state. */
const STATE_SIZE: usize = 32;
const IDLE = -1;

@unmanaged
class Lane {
  row: i32;
  source: usize;
  /** Bytes not yet given to the lane; negative once the end mark is behind it. */
  left: i32;
  size: i32;
}

/** @inline */
function laneAt(lanes: usize, index: usize): Lane {
  return changetype<Lane>(lanes + index * offsetof<Lane>());
}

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

/** @inline */
function writeBlock(target: usize, lane: Lane, isBigEndian: bool): void {
  const source = lane.source;
  const missing = usize(BLOCK_SIZE - min(lane.left, BLOCK_SIZE));
  const bits = lane.left + TRAILER_SIZE <= BLOCK_SIZE ? i64(lane.size) * 8 : 0;
  v128.store(target, paddedVector(source, missing));
  v128.store(target, paddedVector(source + 16, missing + 16), 16);
  v128.store(target, paddedVector(source + 32, missing + 32), 32);
  v128.store(
    target,
    v128.or(paddedVector(source + 48, missing + 48), i64x2(0, isBigEndian ? bswap<i64>(bits) : bits)),
    48,
  );
  lane.source = source + BLOCK_SIZE;
  lane.left -= BLOCK_SIZE;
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
function swapWords(start: usize, size: usize): void {
  for (let address = start; address < start + size; address += 16) {
    const words = v128.load(address);
    v128.store(address, i8x16.shuffle(words, words, 3, 2, 1, 0, 7, 6, 5, 4, 11, 10, 9, 8, 15, 14, 13, 12));
  }
}

/**
 * From `size` bytes for each lane, `stride` apart, to the same word by word.
 * @inline
 */
function toWords(words: usize, lanes: usize, stride: usize, size: usize): void {
  for (let offset: usize = 0; offset < size; offset += 16) {
    transpose(words + offset * LANES, WORD_SIZE, lanes + offset, stride);
    transpose(words + offset * LANES + 16, WORD_SIZE, lanes + 4 * stride + offset, stride);
  }
}

/** @inline */
function toStates(states: usize, words: usize, size: usize): void {
  for (let offset: usize = 0; offset < size; offset += 16) {
    transpose(states + offset, STATE_SIZE, words + offset * LANES, WORD_SIZE);
    transpose(states + 4 * STATE_SIZE + offset, STATE_SIZE, words + offset * LANES + 16, WORD_SIZE);
  }
}

/**
 * Rows end in any order, so the two halves overlap rather than spill into the next row.
 * @inline
 */
function writeDigest(result: Column, row: i32, state: usize, size: usize): void {
  const start = result.values + usize(row) * 2 * size;
  writeHex(start, v128.load(state));
  if (size > 16) writeHex(start + 2 * size - 32, v128.load(state + size - 16));
  result.endRow(row, start + 2 * size);
}

/** The first `size` bytes of each row's digest, in hex. `initial` holds the state to start from. */
export function digestInLanes(digest: Digest, text: Column, initial: usize, size: usize): Column {
  const result = Column.text(text.length, u64(text.length) * 2 * u64(size));
  const isBigEndian = digest != Digest.Md5;
  const lanes = allocate(LANES * offsetof<Lane>());
  // Blocks and states lane by lane, and the same word by word.
  const blocks = allocate(LANES * BLOCK_SIZE);
  const states = allocate(LANES * STATE_SIZE);
  const blockWords = allocate(MOST_ROUNDS * WORD_SIZE);
  const stateWords = allocate(LANES * STATE_SIZE);
  const working = allocate(4 * WORD_SIZE);
  for (let index: usize = 0; index < LANES; index++) laneAt(lanes, index).row = IDLE;

  for (let next = 0, finished = 0; finished < text.length;) {
    for (let index: usize = 0; index < LANES; index++) {
      const lane = laneAt(lanes, index);
      if (lane.row == IDLE) {
        if (next == text.length) continue;
        lane.source = text.start(next);
        lane.left = lane.size = i32(text.size(next));
        lane.row = next++;
        copyOver(states + index * STATE_SIZE, initial, STATE_SIZE);
      }
      writeBlock(blocks + index * BLOCK_SIZE, lane, isBigEndian);
    }
    toWords(stateWords, states, STATE_SIZE, size);
    toWords(blockWords, blocks, BLOCK_SIZE, BLOCK_SIZE);
    if (isBigEndian) swapWords(blockWords, LANES * BLOCK_SIZE);
    if (digest == Digest.Md5) compressMd5(stateWords, working, blockWords);
    else if (digest == Digest.Sha1) compressSha1(stateWords, blockWords);
    else compressSha256(stateWords, blockWords);
    toStates(states, stateWords, size);
    for (let index: usize = 0; index < LANES; index++) {
      const lane = laneAt(lanes, index);
      if (lane.row == IDLE || lane.left + TRAILER_SIZE > 0) continue;
      if (isBigEndian) swapWords(states + index * STATE_SIZE, size);
      writeDigest(result, lane.row, states + index * STATE_SIZE, size);
      lane.row = IDLE;
      finished++;
    }
  }
  return result;
}
