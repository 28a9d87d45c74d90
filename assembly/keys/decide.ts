// What keyed steps want to know of a partition. Answers go into columns that span all rows; each
// row belongs to one partition, so threads never write to the same place.
import { allocateArray, allocateRecord } from '../core/arena';
import { at, fillOver, put } from '../core/bytes';
import { Column } from '../core/column';
import { Entry } from './entry';
import { Partition } from './partition';
import { sortItems } from './sort';

/** Gives each row that is not the first of its key the number of the row that is. */
export function writeLeaders(runs: Column, number: i32, leaders: Column): void {
  const partition = Partition.group(runs, number, false);
  for (let place = 0; place < partition.followerCount; place++) {
    const index = partition.follower(place);
    leaders.set<i32>(partition.entry(index).row, partition.entry(partition.leader(index)).row);
  }
}

/** Clears the flag of every row but its key's greatest; of equals, the first stays. */
export function keepGreatest(runs: Column, number: i32, longOrder: bool, kept: Column): void {
  const partition = Partition.group(runs, number, true);
  for (let place = 0; place < partition.followerCount; place++) {
    const index = partition.follower(place);
    const leader = partition.leader(index);
    // The leader's place in the list goes to the greatest so far.
    const entry = partition.entry(index);
    const greatest = partition.entry(leader);
    const wins = greatest.precedes(entry, longOrder);
    kept.set<u8>(select<i32>(greatest.row, entry.row, wins), 0);
    put<usize>(partition.entries, leader, select<usize>(changetype<usize>(entry), changetype<usize>(greatest), wins));
  }
}

@unmanaged
class EntryOrder {
  long: bool;

  @inline precedes(a: u32, b: u32): bool {
    return changetype<Entry>(a).precedes(changetype<Entry>(b), this.long);
  }
}

/** Sorts the entries by leader, and leaves in `ends` where each leader's group ends. */
function clusterByLeader(partition: Partition, ends: usize): usize {
  const count = partition.count;
  fillOver(ends, 0, usize(count) * 4);
  for (let index = 0; index < count; index++) {
    put<i32>(ends, partition.leader(index), at<i32>(ends, partition.leader(index)) + 1);
  }
  for (let leader = 0, start = 0; leader < count; leader++) {
    const size = at<i32>(ends, leader);
    put<i32>(ends, leader, start);
    start += size;
  }
  const clustered = allocateArray<usize>(count);
  for (let index = 0; index < count; index++) {
    const place = at<i32>(ends, partition.leader(index));
    put<i32>(ends, partition.leader(index), place + 1);
    put<usize>(clustered, place, changetype<usize>(partition.entry(index)));
  }
  return clustered;
}

/**
 * Within each key, gives a row the number of the row that follows it in order. The last keeps
 * what `successors` held. Of rows that are equal in order, all but the first lose their flag.
 */
export function linkSuccessors(runs: Column, number: i32, longOrder: bool, kept: Column, successors: Column): void {
  const partition = Partition.group(runs, number, true);
  const ends = allocateArray<i32>(partition.count);
  const clustered = clusterByLeader(partition, ends);
  const order = allocateRecord<EntryOrder>();
  order.long = longOrder;
  const spare = allocateArray<u32>(partition.count >> 1);
  for (let leader = 0, start = 0; start < partition.count; leader++) {
    const end = at<i32>(ends, leader);
    if (end - start > 1) {
      sortItems<EntryOrder>(order, clustered + usize(start) * 4, end - start, spare);
      let previous = changetype<Entry>(at<usize>(clustered, start));
      for (let place = start + 1; place < end; place++) {
        const entry = changetype<Entry>(at<usize>(clustered, place));
        if (previous.precedes(entry, longOrder)) {
          successors.set<i32>(previous.row, entry.row);
          previous = entry;
        } else {
          kept.set<u8>(entry.row, 0);
        }
      }
    }
    start = end;
  }
}

/** For each of the first `count` rows, how many of `leaders` name it. */
export function countFollowers(leaders: Column, count: i32): Column {
  // The slot past the end takes all other leaders, which saves a branch.
  const counts = Column.of<i32>(count);
  const slots = counts.values;
  fillOver(slots, 0, usize(count + 1) * 4);
  for (let row = 0; row < leaders.length; row++) {
    const slot = min(leaders.get<i32>(row), count);
    put<i32>(slots, slot, at<i32>(slots, slot) + 1);
  }
  return counts;
}
