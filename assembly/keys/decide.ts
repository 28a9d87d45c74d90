// What keyed steps want to know of a partition. Answers go into columns that span all rows; each
// row belongs to one partition, so threads never write to the same place.
import { at, fillOver, put } from '../core/bytes';
import { Column } from '../core/column';
import { Partition } from './partition';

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

/** For each of the first `count` rows, how many of `leaders` name it. */
export function countFollowers(leaders: Column, count: i32): Column {
  // The slots past the end take all other leaders, which saves a branch. One alone would make each row wait for the last.
  const counts = Column.of<i32>(count);
  const slots = counts.values;
  const source = leaders.values;
  fillOver(slots, 0, usize(count) * 4);
  for (let row = 0, length = leaders.length; row < length; row++) {
    const leader = at<i32>(source, row);
    const slot = select<i32>(leader, count + (row & 15), leader < count);
    put<i32>(slots, slot, at<i32>(slots, slot) + 1);
  }
  return counts;
}
