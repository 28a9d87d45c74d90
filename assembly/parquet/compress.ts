// Snappy and LZ4's block format. They differ only in how literals and matches are spelt.
import { allocate } from '../core/arena';
import { at, copyOver, differingLanes, fillOver, put } from '../core/bytes';
import { Column } from '../core/column';
import { writeVarint } from './levels';

const TABLE_BITS: u64 = 13;
/** Its two low bytes are zero, so six bytes make the hash. Shorter matches save little, and cost as much time. */
const HASH_FACTOR: u64 = 0xcf1bbcdcbf9b0000;
const SHORTEST_MATCH: usize = 4;
const FARTHEST_MATCH: usize = 65_535;
/** LZ4 lets no match start or end this near the end. */
const MATCH_START_MARGIN: usize = 12;
const MATCH_END_MARGIN: usize = 5;
/** The search takes longer strides through data that does not repeat: one byte more for this many misses. */
const MISSES_PER_STRIDE: usize = 16;
const MAX_MISSES: usize = 64 * MISSES_PER_STRIDE;

/** @inline */
function matchSize(earlier: usize, start: usize, limit: usize): usize {
  let size = SHORTEST_MATCH;
  let differing: i32;
  while (!(differing = differingLanes(earlier + size, start + size)) && start + size < limit) size += 16;
  return min(size + usize(ctz(differing | 0x10000)), limit - start);
}

/** @inline */
function snappyLiterals(out: usize, literals: usize, count: usize): usize {
  if (count > 60) {
    store<u8>(out, 63 << 2);
    store<u32>(out + 1, u32(count - 1));
    out += 5;
  } else {
    // Half of all matches follow another, so a branch here would often be mispredicted.
    store<u8>(out, u32(count - 1) << 2);
    out += usize(count != 0);
  }
  copyOver(out, literals, count);
  return out + count;
}

/** @inline */
function snappyMatch(out: usize, distance: usize, size: usize): usize {
  for (; size > 64; size -= 64, out += 3) store<u32>(out, (63 << 2) | (u32(distance) << 8) | 2);
  const isShort = usize(size - SHORTEST_MATCH < 8) & usize(distance < 2048);
  const short = ((size - SHORTEST_MATCH) << 2) | ((distance >> 8) << 5) | 1;
  store<u32>(out, u32(select<usize>(short, ((size - 1) << 2) | 2, isShort) | (distance << 8)));
  return out + 3 - isShort;
}

/** What a length has beyond the four bits of its token. */
function lz4LongLength(out: usize, length: usize): usize {
  if (length < 15) return out;
  for (length -= 15; length >= 255; length -= 255) store<u8>(out++, 255);
  store<u8>(out, u32(length));
  return out + 1;
}

function lz4Sequence(out: usize, literals: usize, count: usize, distance: usize, size: usize): usize {
  const extra = size ? size - SHORTEST_MATCH : 0;
  store<u8>(out, u32((min<usize>(count, 15) << 4) | min<usize>(extra, 15)));
  out = lz4LongLength(out + 1, count);
  copyOver(out, literals, count);
  if (!size) return out + count;
  store<u16>(out + count, u32(distance));
  return lz4LongLength(out + count + 2, extra);
}

/** @inline */
function compress(source: usize, total: usize, isSnappy: bool): Column {
  const result = Column.create(0, 1, allocate(32 + total + total / 6), 0);
  const lastSeen = allocate(4 << usize(TABLE_BITS));
  fillOver(lastSeen, 0, 4 << usize(TABLE_BITS));
  const end = source + total;
  let out = isSnappy ? writeVarint(result.values, u32(total)) : result.values;
  let literals = source;
  let misses = MISSES_PER_STRIDE;
  for (let cursor = source + 1; cursor + MATCH_START_MARGIN < end;) {
    const word = load<u32>(cursor);
    const slot = i32((load<u64>(cursor) * HASH_FACTOR) >> (64 - TABLE_BITS));
    const earlier = source + at<usize>(lastSeen, slot);
    const distance = cursor - earlier;
    put<usize>(lastSeen, slot, cursor - source);
    if (load<u32>(earlier) != word || distance > FARTHEST_MATCH) {
      cursor += min(misses++, MAX_MISSES) / MISSES_PER_STRIDE;
      continue;
    }
    const size = matchSize(earlier, cursor, end - MATCH_END_MARGIN);
    if (isSnappy) out = snappyMatch(snappyLiterals(out, literals, cursor - literals), distance, size);
    else out = lz4Sequence(out, literals, cursor - literals, distance, size);
    cursor += size;
    literals = cursor;
    misses = MISSES_PER_STRIDE;
  }
  if (isSnappy) out = snappyLiterals(out, literals, end - literals);
  else out = lz4Sequence(out, literals, end - literals, 0, 0);
  result.length = i32(out - result.values);
  return result;
}

export function compressSnappy(bytes: Column): Column {
  return compress(bytes.values, usize(bytes.length), true);
}

export function compressLz4(bytes: Column): Column {
  return compress(bytes.values, usize(bytes.length), false);
}
