// Feeds rows to the eight lanes of MD5, SHA-1 or SHA-256. A lane takes the next row as soon as its own
// is done, so rows of any mix of lengths keep all lanes busy.
import { allocate, allocateRecord, checkedSize } from '../core/arena';
import { at, copyOver, put } from '../core/bytes';
import { Column } from '../core/column';
import { sequence } from '../select/rows';
import { BLOCK_SIZE, LANES, STATE_SIZE, swapWords, toStates, toWords, TRAILER_SIZE, writeBlock } from './blocks';
import { writeHex } from './hex';
import { compressMd5, WORD_SIZE } from './md5-rounds';
import { compressSha1, compressSha256, MAX_ROUNDS } from './sha-rounds';

export const enum Digest {
  Md5,
  Sha1,
  Sha256,
}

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

/** Blocks and states lane by lane, and the same word by word. */
@unmanaged
class Digester {
  digest: Digest;
  /** The bytes of the state that make a digest. */
  size: usize;
  blocks: usize;
  states: usize;
  blockWords: usize;
  stateWords: usize;
  working: usize;

  static create(digest: Digest, size: usize): Digester {
    const digester = allocateRecord<Digester>();
    digester.digest = digest;
    digester.size = size;
    digester.blocks = allocate(LANES * BLOCK_SIZE);
    digester.states = allocate(LANES * STATE_SIZE);
    digester.blockWords = allocate(MAX_ROUNDS * WORD_SIZE);
    digester.stateWords = allocate(LANES * STATE_SIZE);
    digester.working = allocate(4 * WORD_SIZE);
    return digester;
  }

  @inline get isBigEndian(): bool {
    return this.digest != Digest.Md5;
  }

  /** Adds `blocks` to `stateWords`, and leaves the result in `states`. */
  compress(): void {
    const blockWords = this.blockWords;
    const stateWords = this.stateWords;
    toWords(blockWords, this.blocks, BLOCK_SIZE, BLOCK_SIZE);
    if (this.isBigEndian) swapWords(blockWords, LANES * BLOCK_SIZE);
    if (this.digest == Digest.Md5) compressMd5(stateWords, this.working, blockWords);
    else if (this.digest == Digest.Sha1) compressSha1(stateWords, blockWords);
    else compressSha256(stateWords, blockWords);
    toStates(this.states, stateWords, this.size);
  }
}

/**
 * Rows end in any order, so the two halves overlap rather than spill into the next row.
 * @inline
 */
function writeDigest(target: usize, state: usize, size: usize): void {
  writeHex(target, v128.load(state));
  if (size > 16) writeHex(target + 2 * size - 32, v128.load(state + size - 16));
}

/** @inline */
function areShort(offsets: usize): bool {
  const longest = i32x4.max_s(
    i32x4.sub(v128.load(offsets, 4), v128.load(offsets)),
    i32x4.sub(v128.load(offsets, 20), v128.load(offsets, 16)),
  );
  return !v128.any_true(i32x4.gt_s(longest, i32x4.splat(BLOCK_SIZE - TRAILER_SIZE)));
}

/** Rows of one block need no lane to keep track of them. Takes eight at a time from `row` on, and returns the first that is left. */
function digestShortRows(digester: Digester, text: Column, initial: usize, digests: usize, row: i32): i32 {
  const size = digester.size;
  const isBigEndian = digester.isBigEndian;
  for (; row + i32(LANES) <= text.length && areShort(text.offsets + usize(row) * 4); row += i32(LANES)) {
    const values = text.values;
    let bounds = text.offsets + usize(row) * 4;
    for (let block = digester.blocks, end = block + LANES * BLOCK_SIZE; block < end; block += BLOCK_SIZE, bounds += 4) {
      const length = load<i32>(bounds, 4) - load<i32>(bounds);
      writeBlock(block, values + load<usize>(bounds), length, length, isBigEndian);
    }
    for (let word = 0, words = digester.stateWords; word < (size > 16 ? 8 : 4); word++) {
      put<v128>(words, 2 * word, i32x4.splat(at<i32>(initial, word)));
      put<v128>(words + 16, 2 * word, i32x4.splat(at<i32>(initial, word)));
    }
    digester.compress();
    const states = digester.states;
    if (isBigEndian) swapWords(states, LANES * STATE_SIZE);
    for (let index: usize = 0; index < LANES; index++)
      writeDigest(digests + (usize(row) + index) * 2 * size, states + index * STATE_SIZE, size);
  }
  return row;
}

/** The first `size` bytes of each row's digest, in hex. `initial` holds the state to start from. */
export function digestInLanes(digest: Digest, text: Column, initial: usize, size: usize): Column {
  const digests = allocate(checkedSize(u64(text.length) * 2 * u64(size)));
  const digester = Digester.create(digest, size);
  const states = digester.states;
  const lanes = allocate(LANES * offsetof<Lane>());
  for (let index: usize = 0; index < LANES; index++) laneAt(lanes, index).row = IDLE;

  for (let next = 0, busy = 0; busy || next < text.length;) {
    if (busy == 0 && !text.isConstant) next = digestShortRows(digester, text, initial, digests, next);
    for (let index: usize = 0; index < LANES; index++) {
      const lane = laneAt(lanes, index);
      if (lane.row == IDLE) {
        if (next == text.length) continue;
        lane.source = text.start(next);
        lane.left = lane.size = i32(text.size(next));
        lane.row = next++;
        busy++;
        copyOver(states + index * STATE_SIZE, initial, STATE_SIZE);
      }
      writeBlock(digester.blocks + index * BLOCK_SIZE, lane.source, lane.left, lane.size, digester.isBigEndian);
      lane.source += BLOCK_SIZE;
      lane.left -= BLOCK_SIZE;
    }
    toWords(digester.stateWords, states, STATE_SIZE, size);
    digester.compress();
    for (let index: usize = 0; index < LANES; index++) {
      const lane = laneAt(lanes, index);
      if (lane.row == IDLE || lane.left + TRAILER_SIZE > 0) continue;
      if (digester.isBigEndian) swapWords(states + index * STATE_SIZE, size);
      writeDigest(digests + usize(lane.row) * 2 * size, states + index * STATE_SIZE, size);
      lane.row = IDLE;
      busy--;
    }
  }
  return Column.create(text.length, 0, digests, sequence(text.length + 1, 0, 2 * i32(size)).values);
}
