// Each key's rows in order. Sorting many small groups is all mispredicted branches, so the whole partition
// is first spread over buckets by its order. That alone decides most keys, and only the others are sorted.
import { allocateArray, allocateRecord } from '../core/arena';
import { at, copyOver, fillOver, put } from '../core/bytes';
import { Column } from '../core/column';
import { sequence } from '../select/rows';
import { Entry } from './entry';
import { Partition } from './partition';
import { sortItems } from './sort';

const NO_SUCCESSOR = -1;
/** A hot key makes its partition too large for the cache; and, at the very most, for a copy to be affordable. */
const MIN_COPIED = 1 << 16;
const MAX_COPIED = 1 << 24;

@unmanaged
class EntryOrder {
  long: bool;

  @inline precedes(a: u32, b: u32): bool {
    return changetype<Entry>(a).precedes(changetype<Entry>(b), this.long);
  }
}

/** Gives each entry a bin, by the leading bits in which the orders differ. */
function binByOrder(entries: usize, count: i32, bits: i32): usize {
  let least = u64.MAX_VALUE;
  let greatest: u64 = 0;
  for (let index = 0; index < count; index++) {
    const head = changetype<Entry>(at<usize>(entries, index)).orderHead;
    // A null's head is zero, and would stretch the range.
    least = min(least, head - 1);
    greatest = max(greatest, head);
  }
  const shift = u64(max(64 - i32(clz(greatest - least)) - bits, 0));
  const bins = allocateArray<i32>(count);
  for (let index = 0, lastBin = (1 << bits) - 1; index < count; index++) {
    const head = changetype<Entry>(at<usize>(entries, index)).orderHead;
    put<i32>(bins, index, i32((max(head, least) - least) >> shift) & lastBin);
  }
  return bins;
}

/** The entries' indexes by bin: a stable counting sort. */
function roughOrder(entries: usize, count: i32): usize {
  const bits = 32 - clz(count >> 1);
  const bins = binByOrder(entries, count, bits);
  const starts = allocateArray<i32>(1 << bits);
  fillOver(starts, 0, 4 << usize(bits));
  for (let index = 0; index < count; index++)
    put<i32>(starts, at<i32>(bins, index), at<i32>(starts, at<i32>(bins, index)) + 1);
  for (let bin = 0, start = 0; bin < 1 << bits; bin++) {
    const size = at<i32>(starts, bin);
    put<i32>(starts, bin, start);
    start += size;
  }
  const sorted = allocateArray<i32>(count);
  for (let index = 0; index < count; index++) {
    const bin = at<i32>(bins, index);
    const position = at<i32>(starts, bin);
    put<i32>(starts, bin, position + 1);
    put<i32>(sorted, position, index);
  }
  return sorted;
}

/** Copies the entries into the given order, so that later passes run straight through them. Gives their new order. */
function layOutInOrder(partition: Partition, order: usize): usize {
  const count = partition.count;
  const copies = allocateArray<v128>(2 * count);
  const groupIds = allocateArray<i32>(count);
  for (let position = 0; position < count; position++) {
    const index = at<i32>(order, position);
    copyOver(copies + usize(position) * Entry.size(true), at<usize>(partition.entries, index), Entry.size(true));
    put<i32>(groupIds, position, partition.groupId(index));
  }
  partition.entries = sequence(count, i32(copies), i32(Entry.size(true))).values;
  partition.groupIds = groupIds;
  return sequence(count, 0, 1).values;
}

/** Chains each key's entries as they come in `order`: `firsts` gets the first for each group id, and `nexts` the rest. */
function chain(partition: Partition, order: usize, firsts: usize, nexts: usize): void {
  const groupIds = partition.groupIds;
  fillOver(firsts, 0xff, usize(partition.count) * 4);
  for (let position = partition.count - 1; position >= 0; position--) {
    const index = at<i32>(order, position);
    const groupId = at<i32>(groupIds, index);
    put<i32>(nexts, index, at<i32>(firsts, groupId));
    put<i32>(firsts, groupId, index);
  }
}

/** Links rows as their entries are chained. Lists the entries that do not strictly precede their next. */
function linkChains(partition: Partition, nexts: usize, successors: usize): Column {
  const entries = partition.entries;
  const doubtful = Column.of<i32>(partition.count);
  let cursor = doubtful.values;
  for (let index = 0, count = partition.count; index < count; index++) {
    const link = at<i32>(nexts, index);
    const entry = changetype<Entry>(at<usize>(entries, index));
    // The first entry stands in for a missing next, which saves a branch.
    const isLast = link >> 31;
    const next = changetype<Entry>(at<usize>(entries, link & ~isLast));
    put<i32>(successors, entry.row, next.row | isLast);
    store<i32>(cursor, index);
    cursor += usize(i32(entry.orderHead >= next.orderHead) & ~isLast) * 4;
  }
  doubtful.length = i32((cursor - doubtful.values) >> 2);
  return doubtful;
}

/** Sorts one key's entries, and links them afresh. */
function relink(group: usize, count: i32, order: EntryOrder, spare: usize, kept: Column, successors: Column): void {
  sortItems<EntryOrder>(order, group, count, spare);
  let previous = changetype<Entry>(load<usize>(group));
  for (let position = 1; position < count; position++) {
    const entry = changetype<Entry>(at<usize>(group, position));
    if (previous.precedes(entry, order.long)) {
      successors.set<i32>(previous.row, entry.row);
      previous = entry;
    } else {
      kept.set<u8>(entry.row, 0);
    }
  }
  successors.set<i32>(previous.row, NO_SUCCESSOR);
}

/**
 * Within each key, gives a row the number of the row that follows it in order; `successors` starts
 * as all -1. Of rows that are equal in order, all but the first lose their flag.
 */
export function linkSuccessors(morsels: Column, number: i32, longOrder: bool, kept: Column, successors: Column): void {
  const partition = Partition.group(morsels, number, true);
  if (partition.duplicateCount == 0) return;
  const firsts = allocateArray<i32>(partition.count);
  const nexts = allocateArray<i32>(partition.count);
  const rough = roughOrder(partition.entries, partition.count);
  const isWorthCopying = partition.count >= MIN_COPIED && partition.count <= MAX_COPIED;
  chain(partition, isWorthCopying ? layOutInOrder(partition, rough) : rough, firsts, nexts);
  const doubtful = linkChains(partition, nexts, successors.values);

  const order = allocateRecord<EntryOrder>();
  order.long = longOrder;
  const group = allocateArray<usize>(partition.count);
  const spare = allocateArray<u32>(partition.count >> 1);
  for (let position = 0; position < doubtful.length; position++) {
    const groupId = partition.groupId(doubtful.get<i32>(position));
    let count = 0;
    for (let index = at<i32>(firsts, groupId); index != NO_SUCCESSOR; index = at<i32>(nexts, index))
      put<usize>(group, count++, at<usize>(partition.entries, index));
    put<i32>(firsts, groupId, NO_SUCCESSOR);
    if (count) relink(group, count, order, spare, kept, successors);
  }
}
