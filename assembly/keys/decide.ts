// What keyed steps want to know of a partition. Answers go into columns that span all rows; each
// row belongs to one partition, so threads never write to the same place.
import { at, fillOver, put } from '../core/bytes';
import { Column } from '../core/column';
import { Partition } from './partition';

/** Gives each row that is not the first of its key the number of the row that is. */
export function writeGroupIds(runs: Column, number: i32, groupIds: Column): void {
  const partition = Partition.group(runs, number, false);
  for (let position = 0; position < partition.duplicateCount; position++) {
    const index = partition.duplicate(position);
    groupIds.set<i32>(partition.entry(index).row, partition.entry(partition.groupId(index)).row);
  }
}

/** Clears the flag of every row but its key's greatest; of equals, the first stays. */
export function keepGreatest(runs: Column, number: i32, longOrder: bool, kept: Column): void {
  const partition = Partition.group(runs, number, true);
  for (let position = 0; position < partition.duplicateCount; position++) {
    const index = partition.duplicate(position);
    const groupId = partition.groupId(index);
    // The group id's place in the list goes to the greatest so far.
    const entry = partition.entry(index);
    const greatest = partition.entry(groupId);
    const wins = greatest.precedes(entry, longOrder);
    kept.set<u8>(select<i32>(greatest.row, entry.row, wins), 0);
    put<usize>(partition.entries, groupId, select<usize>(changetype<usize>(entry), changetype<usize>(greatest), wins));
  }
}

/** For each of the first `count` rows, how many of `groupIds` name it. */
export function countGroupRows(groupIds: Column, count: i32): Column {
  // The slots past the end take all other group ids, which saves a branch. One alone would make each row wait for the last.
  const counts = Column.of<i32>(count);
  const slots = counts.values;
  const source = groupIds.values;
  fillOver(slots, 0, usize(count) * 4);
  for (let row = 0, length = groupIds.length; row < length; row++) {
    const groupId = at<i32>(source, row);
    const slot = select<i32>(groupId, count + (row & 15), groupId < count);
    put<i32>(slots, slot, at<i32>(slots, slot) + 1);
  }
  return counts;
}
