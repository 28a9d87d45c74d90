// The two halves of entries, as columns of 16 bytes a row.
import { allocate, checkedSize } from '../core/arena';
import { at, clearFlags, copyOver, loadPrefix, put } from '../core/bytes';
import { Column, Columns } from '../core/column';
import { floatRank, integerRank, Slots } from './encode';
import { Entry, LONG_KEY, LongOrder, LONGEST_INLINE_KEY } from './entry';
import { hashBytes } from './hash';

/** Long keys are left in the current arena. */
export function keyHeads(columns: Columns, parts: usize, length: i32): Column {
  const slots = Slots.encode(columns, parts, length);
  const result = Column.of<v128>(length);
  const heads = result.values;
  const starts = slots.starts;
  const ends = slots.ends;
  let longest: usize = 0;
  for (let row = 0; row < length; row++) {
    const size = at<usize>(ends, row) - at<usize>(starts, row);
    put<v128>(heads, row, loadPrefix(at<usize>(starts, row), size));
    longest = max(longest, size);
  }
  for (let row = 0; longest > LONGEST_INLINE_KEY && row < length; row++) {
    const start = at<usize>(starts, row);
    const size = at<usize>(ends, row) - start;
    if (size > LONGEST_INLINE_KEY)
      put<v128>(heads, row, i64x2(hashBytes(start, size) | LONG_KEY, (u64(size) << 32) | u64(start)));
  }
  return result;
}

/** The upper half of each head's hash. */
export function hashHeads(heads: Column): Column {
  const result = Column.of<u32>(heads.length);
  const hashes = result.values;
  const first = heads.values;
  for (let row = 0, length = heads.length; row < length; row++) {
    put<u32>(hashes, row, u32(changetype<Entry>(first + usize(row) * 16).hash >> 32));
  }
  return result;
}

/** @inline */
function rankAll(rank: usize, column: Column, isFloat: bool): void {
  const width = usize(column.width);
  for (let value = column.values, end = rank + usize(column.length) * 16; rank < end; value += width, rank += 16) {
    store<u64>(rank, 1 << 32);
    store<u64>(rank, isFloat ? floatRank(value, width) : integerRank(value, width), 8);
  }
}

/** For numbers of up to eight bytes. Null comes before all. */
export function rankNumbers(column: Column, isFloat: bool): Column {
  const ranks = Column.of<v128>(column.length);
  if (isFloat) rankAll(ranks.values, column, true);
  else rankAll(ranks.values, column, false);
  for (let first = 0; column.validity && first < column.length; first += 16) {
    let nulls = clearFlags(column.validity, first, column.length);
    for (; nulls; nulls &= nulls - 1) ranks.set<v128>(first + ctz(nulls), i64x2.splat(0));
  }
  return ranks;
}

/** For encoded keys, which are copied into the current arena. */
export function rankKeys(keys: Column, ranks: Column): void {
  let cursor = allocate(checkedSize(keys.totalSize + 4 * u64(keys.length)));
  for (let row = 0; row < keys.length; row++) {
    const stored = changetype<LongOrder>(cursor);
    stored.size = keys.size(row);
    copyOver(stored.bytes, keys.start(row), stored.size);
    store<u32>(ranks.address(row), cursor, 4);
    store<u64>(ranks.address(row), bswap<u64>(i64x2.extract_lane(loadPrefix(stored.bytes, stored.size), 0)), 8);
    cursor = stored.bytes + stored.size;
  }
}
