// Cyrillic, Greek and their like lie within one block of 128 characters of two bytes. Where a text is
// mostly of one block, its letters change case a vector at a time, by what their seven low bits turn into.
import { allocate } from '../core/arena';
import { byteAt, SPACE } from '../core/ascii';
import { at, put } from '../core/bytes';
import { isContinuation } from '../core/utf8';
import { UNCHANGED } from './letter-case';
import { unmarkLanes } from './marks';

const BLOCK_SIZE = 128;
/** In place of the bits to flip: the character leaves its block, or is irregular. */
const LEFT_OVER: u8 = 0x80;
const SAMPLES: usize = 64;

/** The even one of the two first bytes of the block that a quarter of the text is of, or 0. */
function findMainBlock(source: usize, size: usize): u32 {
  let counts = i8x16.splat(0);
  const blocks = i8x16(0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15);
  for (let sample: usize = 0; sample < SAMPLES; sample++) {
    const address = source + (size / SAMPLES) * sample;
    const lead = byteAt(address + usize(isContinuation(byteAt(address))));
    counts = i8x16.sub(counts, i8x16.eq(blocks, i8x16.splat(i8((lead - 0xc0) >> 1))));
  }
  const frequent = i8x16.bitmask(i8x16.ge_u(counts, i8x16.splat(i8(SAMPLES / 4))));
  return frequent ? 0xc0 + 2 * ctz(frequent) : 0;
}

/** For each character of a block, which of its seven low bits flip. */
function flipsOfBlock(lead: u32, table: usize): usize {
  const flips = allocate(BLOCK_SIZE);
  for (let index = 0; index < BLOCK_SIZE; index++) {
    const mapping = at<u64>(table, (i32(lead & 0x1f) << 6) + index);
    const staysInBlock = mapping >> 56 == 2 && u32(mapping & 0xfe) == lead;
    const changed = i32(((mapping & 1) << 6) | ((mapping >> 8) & 0x3f));
    put<u8>(flips, index, mapping == UNCHANGED ? 0 : staysInBlock ? u8(index ^ changed) : LEFT_OVER);
  }
  return flips;
}

/**
 * Each lane's entry in a table of 64 bytes; zero past its end.
 * @inline
 */
function lookUp(table: usize, indexes: v128): v128 {
  return v128.or(
    v128.or(lookUpPart(table, indexes, 0), lookUpPart(table, indexes, 16)),
    v128.or(lookUpPart(table, indexes, 32), lookUpPart(table, indexes, 48)),
  );
}

/** @inline */
function lookUpPart(table: usize, indexes: v128, first: i8): v128 {
  return i8x16.swizzle(v128.load(table + usize(first)), i8x16.sub(indexes, i8x16.splat(first)));
}

/** Changes the letters of the text's main block, if it has one, and clears their marks. */
export function changeMainScript(
  target: usize,
  source: usize,
  size: usize,
  marks: usize,
  table: usize,
  skipsInitials: bool,
): void {
  const lead = findMainBlock(source, size);
  if (lead == 0) return;
  const blockFlips = flipsOfBlock(lead, table);
  const skipped = i8x16.splat(skipsInitials ? -1 : 0);
  let previous = i8x16.splat(0);
  for (let position: usize = 0; position < size; position += 16) {
    const firsts = v128.load(source + position);
    const indexes = v128.and(v128.load(source + position, 1), i8x16.splat(0x3f));
    const isEven = i8x16.eq(firsts, i8x16.splat(i8(lead)));
    const isOdd = i8x16.eq(firsts, i8x16.splat(i8(lead + 1)));
    const found = v128.bitselect(lookUp(blockFlips, indexes), lookUp(blockFlips + 64, indexes), isEven);
    const isInitial = v128.and(skipped, i8x16.eq(v128.load(source + position - 1), i8x16.splat(i8(SPACE))));
    const isDone = v128.andnot(v128.or(isEven, isOdd), v128.or(isInitial, i8x16.lt_s(found, i8x16.splat(0))));
    const flips = v128.and(found, isDone);
    const behind = i8x16.shuffle(previous, flips, 15, 16, 17, 18, 19, 20, 21, 22, 23, 24, 25, 26, 27, 28, 29, 30);
    const inFirsts = v128.and(i16x8.shr_u(flips, 6), i8x16.splat(1));
    const inSeconds = v128.and(behind, i8x16.splat(0x3f));
    v128.store(target + position, v128.xor(v128.load(target + position), v128.or(inFirsts, inSeconds)));
    unmarkLanes(marks, position, isDone);
    previous = flips;
  }
}
