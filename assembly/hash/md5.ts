// Feeds rows to eight lanes. A lane takes the next row as soon as its own is done, so rows of
// any mix of lengths keep all lanes busy.
import { allocate } from '../core/arena';
import { put } from '../core/bytes';
import { Column } from '../core/column';
import { writeHex } from './hex';
import { compress, WORD_SIZE } from './md5-rounds';

const LANES: usize = 8;
const BLOCK_SIZE = 64;
/** The end mark and the length take this much of the last block. */
const TRAILER_SIZE = 9;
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

/**
 * A vector of a message: its bytes, then the end mark, then zeros.
 * @inline
 */
function paddedVector(source: usize, left: v128, offset: i8): v128 {
  const places = i8x16.add(i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15), i8x16.splat(offset));
  const bytes = v128.and(v128.load(source + usize(offset)), i8x16.gt_s(left, places));
  return v128.or(bytes, v128.and(i8x16.eq(left, places), i8x16.splat(-128)));
}

/** @inline */
function writeBlock(target: usize, lane: Lane): void {
  const source = lane.source;
  const left = i8x16.splat(i8(min(lane.left, BLOCK_SIZE)));
  const bits = lane.left + TRAILER_SIZE <= BLOCK_SIZE ? i64(lane.size) * 8 : 0;
  v128.store(target, paddedVector(source, left, 0));
  v128.store(target, paddedVector(source, left, 16), 16);
  v128.store(target, paddedVector(source, left, 32), 32);
  v128.store(target, v128.or(paddedVector(source, left, 48), i64x2(0, bits)), 48);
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

/** The hex digest of each row. */
export function md5(text: Column): Column {
  const result = Column.text(text.length, u64(text.length) * 32);
  const lanes = allocate(LANES * offsetof<Lane>());
  // Blocks and states lane by lane, and the same word by word.
  const blocks = allocate(LANES * BLOCK_SIZE);
  const states = allocate(LANES * 16);
  const blockWords = allocate(16 * WORD_SIZE);
  const stateWords = allocate(4 * WORD_SIZE);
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
        put<v128>(states, i32(index), i32x4(0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476));
      }
      writeBlock(blocks + index * BLOCK_SIZE, lane);
    }
    for (let set: usize = 0; set < 2; set++) {
      transpose(stateWords + set * 16, WORD_SIZE, states + set * 64, 16);
      for (let quarter: usize = 0; quarter < 4; quarter++) {
        transpose(
          blockWords + quarter * 4 * WORD_SIZE + set * 16,
          WORD_SIZE,
          blocks + set * 4 * BLOCK_SIZE + quarter * 16,
          BLOCK_SIZE,
        );
      }
    }
    compress(stateWords, working, blockWords);
    transpose(states, 16, stateWords, WORD_SIZE);
    transpose(states + 64, 16, stateWords + 16, WORD_SIZE);
    for (let index: usize = 0; index < LANES; index++) {
      const lane = laneAt(lanes, index);
      if (lane.row == IDLE || lane.left + TRAILER_SIZE > 0) continue;
      const digest = result.values + usize(lane.row) * 32;
      writeHex(digest, v128.load(states + index * 16));
      result.endRow(lane.row, digest + 32);
      lane.row = IDLE;
      finished++;
    }
  }
  return result;
}
