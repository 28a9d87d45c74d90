// A stable radix sort of encoded keys, from their first byte on. Each pass splits a range by the first
// bits in which its keys differ, so a shared prefix costs one reading and equal keys cost nothing more.
import { allocate, allocateArray, checkedSize } from '../core/arena';
import { at, compareBytes, copyOver, fillOver, orderedPrefix, put } from '../core/bytes';
import { Column } from '../core/column';

const WORD: usize = 8;
const LONGEST_INSERTION_SORT = 24;
const MAX_RADIX_BITS = 11;
/** A range is three numbers: its first entry, its count, and how many bytes all its keys are known to share. */
const RANGE_FIELDS = 3;

@unmanaged
class SortEntry {
  /** Eight bytes of the key, from where its range's keys may differ. */
  word: u64;
  /** The address of the key's size and bytes, or 0 if it fits one word. */
  key: usize;
  row: i32;

  @inline get size(): usize {
    return load<usize>(this.key);
  }

  /** No key is the start of another, so of keys with equal words either both go on or neither does. */
  @inline compareRest(other: SortEntry, depth: usize): i32 {
    if (!this.key) return 0;
    return compareBytes(this.key + 4 + depth, this.size - depth, other.key + 4 + depth, other.size - depth);
  }
}

/** @inline */
function entryAt(entries: usize, index: i32): SortEntry {
  return changetype<SortEntry>(entries + usize(index) * offsetof<SortEntry>());
}

/** An entry for each key. Long keys are copied into the current arena. */
export function sortEntriesOf(keys: Column): Column {
  const entries = Column.of<v128>(keys.length);
  let cursor = allocate(checkedSize(keys.totalSize + 4 * u64(keys.length)));
  for (let row = 0; row < keys.length; row++) {
    const entry = entryAt(entries.values, row);
    const size = keys.size(row);
    entry.word = orderedPrefix(keys.start(row), size);
    entry.row = row;
    entry.key = size > WORD ? cursor : 0;
    if (size > WORD) {
      store<usize>(cursor, size);
      copyOver(cursor + 4, keys.start(row), size);
      cursor += 4 + size;
    }
  }
  return entries;
}

function sortByInsertion(entries: usize, count: i32, depth: usize, spare: usize): void {
  const moving = entryAt(spare, 0);
  for (let next = 1; next < count; next++) {
    put<v128>(spare, 0, at<v128>(entries, next));
    let position = next;
    for (; position > 0; position--) {
      const before = entryAt(entries, position - 1);
      if (before.word < moving.word || (before.word == moving.word && before.compareRest(moving, depth) <= 0)) break;
      put<v128>(entries, position, at<v128>(entries, position - 1));
    }
    put<v128>(entries, position, at<v128>(spare, 0));
  }
}

function differingBits(entries: usize, count: i32): u64 {
  const first = entryAt(entries, 0).word;
  let differing: u64 = 0;
  for (let index = 1; index < count; index++) differing |= entryAt(entries, index).word ^ first;
  return differing;
}

function loadWords(entries: usize, count: i32, depth: usize): void {
  for (let index = 0; index < count; index++) {
    const entry = entryAt(entries, index);
    entry.word = orderedPrefix(entry.key + 4 + depth, entry.size - depth);
  }
}

/** Orders the entries by some bits of their words, and leaves in `ends` where each bucket ends. */
function distribute(entries: usize, count: i32, shift: u64, buckets: i32, ends: usize, spare: usize): void {
  fillOver(ends, 0, usize(buckets) * 4);
  for (let index = 0; index < count; index++) {
    const bucket = i32(entryAt(entries, index).word >> shift) & (buckets - 1);
    put<i32>(ends, bucket, at<i32>(ends, bucket) + 1);
  }
  for (let bucket = 0, start = 0; bucket < buckets; bucket++) {
    const size = at<i32>(ends, bucket);
    put<i32>(ends, bucket, start);
    start += size;
  }
  for (let index = 0; index < count; index++) {
    const bucket = i32(entryAt(entries, index).word >> shift) & (buckets - 1);
    const position = at<i32>(ends, bucket);
    put<i32>(ends, bucket, position + 1);
    put<v128>(spare, position, at<v128>(entries, index));
  }
  for (let index = 0; index < count; index++) put<v128>(entries, index, at<v128>(spare, index));
}

function pushRange(ranges: Column, first: i32, count: i32, depth: i32): void {
  ranges.set<i32>(ranges.length++, first);
  ranges.set<i32>(ranges.length++, count);
  ranges.set<i32>(ranges.length++, depth);
}

/** Sorts the entries. Only the first `limit` are sure to end up in order. */
export function sortEntries(all: Column, limit: i32): void {
  const pending = Column.create(0, 4, allocateArray<i32>(RANGE_FIELDS * (1 + all.length / LONGEST_INSERTION_SORT)), 0);
  const spare = allocateArray<v128>(max(all.length, 1));
  const ends = allocateArray<i32>(1 << MAX_RADIX_BITS);
  pushRange(pending, 0, all.length, 0);
  while (pending.length) {
    const depth = pending.get<i32>(--pending.length);
    const count = pending.get<i32>(--pending.length);
    const first = pending.get<i32>(--pending.length);
    const entries = all.address(first);
    const differing = differingBits(entries, count);
    if (!differing) {
      if (count < 2 || !entryAt(entries, 0).key || entryAt(entries, 0).size <= usize(depth) + WORD) continue;
      loadWords(entries, count, usize(depth) + WORD);
      pushRange(pending, first, count, depth + i32(WORD));
      continue;
    }
    const bits = min(32 - clz(count), MAX_RADIX_BITS);
    distribute(entries, count, u64(max(64 - i32(clz(differing)) - bits, 0)), 1 << bits, ends, spare);
    for (let bucket = 0, start = 0; start < count && first + start < limit; bucket++) {
      const size = at<i32>(ends, bucket) - start;
      if (size > LONGEST_INSERTION_SORT) pushRange(pending, first + start, size, depth);
      else if (size > 1) sortByInsertion(all.address(first + start), size, usize(depth), spare);
      start += size;
    }
  }
}

export function sortedRows(entries: Column): Column {
  const rows = Column.of<i32>(entries.length);
  for (let index = 0; index < entries.length; index++) rows.set<i32>(index, entryAt(entries.values, index).row);
  return rows;
}

/** Where each run of equal keys starts among sorted entries, and last their count. */
export function equalKeyOffsets(entries: Column): Column {
  const offsets = Column.of<i32>(entries.length + 1);
  let count = 0;
  for (let index = 0; index < entries.length; index++) {
    const entry = entryAt(entries.values, index);
    const before = entryAt(entries.values, max(index - 1, 0));
    const isEqual = entry.word == before.word && !entry.key == !before.key && entry.compareRest(before, 0) == 0;
    if (index == 0 || !isEqual) offsets.set<i32>(count++, index);
  }
  offsets.set<i32>(count, entries.length);
  offsets.length = count + 1;
  return offsets;
}

/** For each of `splitters`, how many of the sorted keys lie below it, or with `inclusive` do not lie above it. */
export function countKeysBelow(keys: Column, splitters: Column, inclusive: bool): Column {
  const counts = Column.of<i32>(splitters.length);
  for (let index = 0; index < splitters.length; index++) {
    let low = 0;
    for (let high = keys.length; low < high;) {
      const middle = (low + high) >>> 1;
      const order = compareBytes(keys.start(middle), keys.size(middle), splitters.start(index), splitters.size(index));
      if (order < i32(inclusive)) low = middle + 1;
      else high = middle;
    }
    counts.set<i32>(index, low);
  }
  return counts;
}
