// What keyed steps want to know of a partition. Answers go into columns that span all rows; each
// row belongs to one partition, so threads never write to the same place.
import { at, put } from '../core/bytes';
import { Column } from '../core/column';
import { Partition } from './partition';

/** Gives each row that is not the first of its key the number of the row that is. */
export function writeGroupIds(morsels: Column, number: i32, groupIds: Column): void {
  const partition = Partition.group(morsels, number, false);
  for (let position = 0; position < partition.duplicateCount; position++) {
    const index = partition.duplicate(position);
    groupIds.set<i32>(partition.entry(index).row, partition.entry(partition.groupId(index)).row);
  }
}

/** Clears the flag of every row but its key's greatest; of equals, the first stays. */
export function keepGreatest(morsels: Column, number: i32, longOrder: bool, kept: Column): void {
  const partition = Partition.group(morsels, number, true);
  for (let position = 0; position < partition.duplicateCount; position++) {
    const index = partition.duplicate(position);
    const groupId = partition.groupId(index);
    // The first row's position in the list goes to the greatest so far.
    const entry = partition.entry(index);
    const greatest = partition.entry(groupId);
    const wins = greatest.precedes(entry, longOrder);
    kept.set<u8>(select<i32>(greatest.row, entry.row, wins), 0);
    put<usize>(partition.entries, groupId, select<usize>(changetype<usize>(entry), changetype<usize>(greatest), wins));
  }
}

/** Adds one to the count of each row's group, unless its id lies past the counts. Threads may count at the same time. */
export function countMatches(groupIds: Column, counts: Column): void {
  const source = groupIds.values;
  const target = counts.values;
  const found = Column.of<i32>(groupIds.length).values;
  let count = 0;
  for (let row = 0, length = groupIds.length, groups = counts.length; row < length; row++) {
    put<i32>(found, count, at<i32>(source, row));
    count += i32(at<i32>(source, row) < groups);
  }
  // Atomic additions wait for one cache miss at a time, while plain loads bring many counts in together.
  const sink = Column.of<u64>(1).values;
  for (let index = 0; index < count; index++) store<u64>(sink, at<u64>(target, at<i32>(found, index)));
  for (let index = 0; index < count; index++) atomic.add<u64>(target + usize(at<i32>(found, index)) * 8, 1);
}
