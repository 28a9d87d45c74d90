// Each key's rows in order. Sorting many small groups is all mispredicted branches, so the whole partition
// is first spread over buckets by its order. That alone settles most keys, and only the others are sorted.
import { allocateArray, allocateRecord } from '../core/arena';
import { at, fillOver, put } from '../core/bytes';
import { Column } from '../core/column';
import { Entry } from './entry';
import { Partition } from './partition';
import { sortItems } from './sort';

const NO_SUCCESSOR = -1;

@unmanaged
class EntryOrder {
  long: bool;

  @inline precedes(a: u32, b: u32): bool {
    return changetype<Entry>(a).precedes(changetype<Entry>(b), this.long);
  }
}

/** A stable counting sort of `items` by `bins[item]`. Leaves in `ends` where each bin ends. */
function sortIntoBins(items: usize, count: i32, bins: usize, ends: usize, binCount: i32): usize {
  fillOver(ends, 0, usize(binCount) * 4);
  for (let place = 0; place < count; place++) {
    const bin = at<i32>(bins, at<i32>(items, place));
    put<i32>(ends, bin, at<i32>(ends, bin) + 1);
  }
  for (let bin = 0, start = 0; bin < binCount; bin++) {
    const size = at<i32>(ends, bin);
    put<i32>(ends, bin, start);
    start += size;
  }
  const sorted = allocateArray<i32>(count);
  for (let place = 0; place < count; place++) {
    const item = at<i32>(items, place);
    const target = at<i32>(ends, at<i32>(bins, item));
    put<i32>(ends, at<i32>(bins, item), target + 1);
    put<i32>(sorted, target, item);
  }
  return sorted;
}

/** The entries' indexes by the leading bits in which their orders differ. */
function roughOrder(entries: usize, count: i32): usize {
  let least = u64.MAX_VALUE;
  let greatest: u64 = 0;
  for (let index = 0; index < count; index++) {
    const head = changetype<Entry>(at<usize>(entries, index)).orderHead;
    // A null's head is zero, and would stretch the range.
    least = min(least, head - 1);
    greatest = max(greatest, head);
  }
  const bits = 32 - clz(count >> 1);
  const shift = u64(max(64 - i32(clz(greatest - least)) - bits, 0));
  const indexes = allocateArray<i32>(count);
  const bins = allocateArray<i32>(count);
  for (let index = 0; index < count; index++) {
    const head = changetype<Entry>(at<usize>(entries, index)).orderHead;
    put<i32>(indexes, index, index);
    put<i32>(bins, index, i32((max(head, least) - least) >> shift) & ((1 << bits) - 1));
  }
  return sortIntoBins(indexes, count, bins, allocateArray<i32>(1 << bits), 1 << bits);
}

/** Links each key's rows as they come in `order`. Gives a flag for each leader whose rows did not strictly rise. */
function linkInOrder(partition: Partition, order: usize, successors: usize): usize {
  const count = partition.count;
  const entries = partition.entries;
  const leaders = partition.leaders;
  const latest = allocateArray<usize>(count);
  const unsettled = allocateArray<u8>(count);
  fillOver(latest, 0, usize(count) * 4);
  fillOver(unsettled, 0, usize(count));
  for (let place = 0; place < count; place++) {
    const index = at<i32>(order, place);
    const leader = at<i32>(leaders, index);
    const entry = changetype<Entry>(at<usize>(entries, index));
    const known = at<usize>(latest, leader);
    // A key's first row stands in for the one before it, which saves a branch.
    const previous = changetype<Entry>(select<usize>(known, changetype<usize>(entry), known));
    put<i32>(successors, previous.row, select<i32>(entry.row, NO_SUCCESSOR, known));
    put<u8>(
      unsettled,
      leader,
      at<u8>(unsettled, leader) | (u8(known != 0) & u8(previous.orderHead >= entry.orderHead)),
    );
    put<usize>(latest, leader, changetype<usize>(entry));
  }
  return unsettled;
}

/** Sorts one key's entries, and links them afresh. */
function relink(group: usize, count: i32, order: EntryOrder, spare: usize, kept: Column, successors: Column): void {
  sortItems<EntryOrder>(order, group, count, spare);
  let previous = changetype<Entry>(load<usize>(group));
  for (let place = 1; place < count; place++) {
    const entry = changetype<Entry>(at<usize>(group, place));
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
export function linkSuccessors(runs: Column, number: i32, longOrder: bool, kept: Column, successors: Column): void {
  const partition = Partition.group(runs, number, true);
  if (partition.followerCount == 0) return;
  const indexes = roughOrder(partition.entries, partition.count);
  const unsettled = linkInOrder(partition, indexes, successors.values);
  let count = 0;
  for (let place = 0; place < partition.count; place++) {
    const index = at<i32>(indexes, place);
    put<i32>(indexes, count, index);
    count += at<u8>(unsettled, partition.leader(index));
  }
  if (count == 0) return;

  const ends = allocateArray<i32>(partition.count);
  const grouped = sortIntoBins(indexes, count, partition.leaders, ends, partition.count);
  const order = allocateRecord<EntryOrder>();
  order.long = longOrder;
  const spare = allocateArray<u32>(count >> 1);
  for (let start = 0; start < count;) {
    const end = at<i32>(ends, partition.leader(at<i32>(grouped, start)));
    for (let place = start; place < end; place++)
      put<usize>(grouped, place, at<usize>(partition.entries, at<i32>(grouped, place)));
    relink(grouped + usize(start) * 4, end - start, order, spare, kept, successors);
    start = end;
  }
}
