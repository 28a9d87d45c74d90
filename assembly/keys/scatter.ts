// One morsel's entries, scattered by the top bits of their hashes into partitions. Equal keys
// meet in one partition, whose hash table fits the cache and needs no lock.
import { allocate, allocateArray } from '../core/arena';
import { at, copyOver, fillOver, put } from '../core/bytes';
import { Column } from '../core/column';
import { Entry } from './entry';

/** The addresses at which the partitions' entries begin, and one more for the end. */
@unmanaged
export class Scattered {
  @inline start(partition: i32): usize {
    return at<usize>(changetype<usize>(this), partition);
  }
}

/**
 * Partition p is filled through slot p + 1, which so moves from its start to its end.
 * @inline
 */
function slotOf(starts: usize, hash: u32, shift: u64): usize {
  return starts + 4 + usize(u64(hash) >> shift) * 4;
}

function layOut(hashes: Column, bits: i32, entrySize: usize): usize {
  const count = 1 << bits;
  const starts = allocateArray<usize>(count + 1);
  fillOver(starts, 0, usize(count + 1) * 4);
  const source = hashes.values;
  for (let row = 0, length = hashes.length; row < length; row++) {
    const slot = slotOf(starts, at<u32>(source, row), u64(32 - bits));
    store<usize>(slot, load<usize>(slot) + entrySize);
  }
  let start = allocate(usize(hashes.length) * entrySize);
  for (let slot = 0; slot <= count; slot++) {
    const size = at<usize>(starts, slot);
    put<usize>(starts, slot, start);
    start += size;
  }
  return starts;
}

function scatter(starts: usize, heads: usize, hashes: Column, ranks: usize, firstRow: i32, shift: u64): void {
  const source = hashes.values;
  const entrySize = Entry.size(ranks != 0);
  for (let row = 0, length = hashes.length; row < length; row++) {
    const slot = slotOf(starts, at<u32>(source, row), shift);
    const entry = load<usize>(slot);
    store<usize>(slot, entry + entrySize);
    v128.store(entry, at<v128>(heads, row));
    if (ranks) v128.store(entry, at<v128>(ranks, row), 16);
    changetype<Entry>(entry).row = firstRow + row;
  }
}

/** Copies the long keys in the order of their entries, so that a partition's keys lie together too. */
function adoptLongKeys(start: usize, end: usize, entrySize: usize, total: usize): void {
  let cursor = allocate(total);
  for (let address = start; address < end; address += entrySize) {
    const entry = changetype<Entry>(address);
    if (!entry.isLong) continue;
    copyOver(cursor, entry.longKey, entry.longSize);
    store<usize>(address, cursor, offsetof<Entry>('high'));
    cursor += entry.longSize;
  }
}

function sizeOfLongKeys(heads: Column): usize {
  let total: usize = 0;
  for (let head = heads.values, end = head + usize(heads.length) * 16; head < end; head += 16) {
    const entry = changetype<Entry>(head);
    if (entry.isLong) total += entry.longSize;
  }
  return total;
}

/** The entries and their long keys go into the current arena. Entries are numbered from `firstRow`. */
export function scatterKeys(heads: Column, hashes: Column, ranks: Column | null, firstRow: i32, bits: i32): usize {
  const entrySize = Entry.size(ranks != null);
  const starts = layOut(hashes, bits, entrySize);
  scatter(starts, heads.values, hashes, ranks ? ranks.values : 0, firstRow, u64(32 - bits));
  const longSize = sizeOfLongKeys(heads);
  if (longSize) adoptLongKeys(at<usize>(starts, 0), at<usize>(starts, 1 << bits), entrySize, longSize);
  return starts;
}
