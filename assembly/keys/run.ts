// A run is one batch's entries, sorted by the top bits of their hashes into partitions. Equal keys
// meet in one partition, whose hash table fits the cache and needs no lock.
import { allocate, allocateArray } from '../core/arena';
import { at, copyOver, fillOver, loadPrefix, put } from '../core/bytes';
import { Column } from '../core/column';
import { Entry, LONG_KEY, LONGEST_INLINE_KEY, LongKey } from './entry';
import { hashBytes, mixWords } from './hash';

/** The addresses at which the partitions' entries begin, and one more for the end. */
@unmanaged
export class Run {
  @inline start(partition: i32): usize {
    return at<usize>(changetype<usize>(this), partition);
  }
}

/** The hash of each key, as its entry will give it. */
export function hashKeys(keys: Column): Column {
  const hashes = Column.of<u64>(keys.length);
  for (let row = 0; row < keys.length; row++) {
    const size = keys.size(row);
    if (size > LONGEST_INLINE_KEY) {
      hashes.set<u64>(row, hashBytes(keys.start(row), size) | LONG_KEY);
    } else {
      const key = loadPrefix(keys.start(row), size);
      hashes.set<u64>(row, mixWords(i64x2.extract_lane(key, 0), i64x2.extract_lane(key, 1)) & ~LONG_KEY);
    }
  }
  return hashes;
}

/** @inline */
function partitionOf(hash: u64, bits: i32): i32 {
  return i32((hash >> 32) >> u64(32 - bits));
}

/** Lays a run out so that filling partition p, through slot p + 1, leaves that slot at its end. */
function layOut(hashes: Column, bits: i32, entrySize: usize): usize {
  const count = 1 << bits;
  const run = allocateArray<usize>(count + 1);
  fillOver(run, 0, usize(count + 1) * 4);
  for (let row = 0; row < hashes.length; row++) {
    const slot = partitionOf(hashes.get<u64>(row), bits) + 1;
    put<usize>(run, slot, at<usize>(run, slot) + entrySize);
  }
  let start = allocate(usize(hashes.length) * entrySize);
  for (let slot = 0; slot <= count; slot++) {
    const size = at<usize>(run, slot);
    put<usize>(run, slot, start);
    start += size;
  }
  return run;
}

/** Room for the keys that are longer than `inline`. */
function allocateLongKeys(keys: Column, inline: usize): usize {
  let total: usize = 0;
  for (let row = 0; row < keys.length; row++) total += keys.size(row) > inline ? keys.size(row) + 4 : 0;
  return allocate(total);
}

/** @inline */
function storeLongKey(target: usize, keys: Column, row: i32): usize {
  const stored = changetype<LongKey>(target);
  stored.size = keys.size(row);
  copyOver(stored.bytes, keys.start(row), stored.size);
  return stored.bytes + stored.size;
}

/** Everything that the run needs is copied into the current arena. `rows` numbers the entries. */
export function buildRun(
  keys: Column,
  hashes: Column,
  orders: Column | null,
  longOrder: bool,
  rows: Column,
  firstRow: i32,
  bits: i32,
): usize {
  const entrySize = Entry.size(orders != null);
  const run = layOut(hashes, bits, entrySize);
  let longKeys = allocateLongKeys(keys, LONGEST_INLINE_KEY);
  let longOrders = longOrder ? allocateLongKeys(orders!, 0) : 0;
  for (let row = 0; row < keys.length; row++) {
    const hash = hashes.get<u64>(row);
    const slot = partitionOf(hash, bits) + 1;
    const address = at<usize>(run, slot);
    put<usize>(run, slot, address + entrySize);
    const entry = changetype<Entry>(address);
    entry.row = firstRow + rows.get<i32>(row);
    if (hash & LONG_KEY) {
      entry.low = hash;
      entry.high = u64(longKeys);
      longKeys = storeLongKey(longKeys, keys, row);
    } else {
      v128.store(address, loadPrefix(keys.start(row), keys.size(row)));
    }
    if (orders) {
      const order = loadPrefix(orders.start(row), orders.size(row));
      const swapped = i8x16.swizzle(order, i8x16(7, 6, 5, 4, 3, 2, 1, 0, 11, 10, 9, 8, 0, 0, 0, 0));
      entry.orderHead = i64x2.extract_lane(swapped, 0);
      entry.orderTail = longOrder ? u32(longOrders) : i32x4.extract_lane(swapped, 2);
      if (longOrder) longOrders = storeLongKey(longOrders, orders, row);
    }
  }
  return run;
}
