// From the group ids of equal keys to groups of rows.
import { allocateArray } from '../core/arena';
import { at, fillOver, put } from '../core/bytes';
import { Column } from '../core/column';

/** Each row's group, numbered in order of first appearance. */
export function numberGroups(groupIds: Column): Column {
  const groups = Column.of<i32>(groupIds.length);
  for (let row = 0, count = 0; row < groupIds.length; row++) {
    const groupId = groupIds.get<i32>(row);
    groups.set<i32>(row, groupId == row ? count++ : groups.get<i32>(groupId));
  }
  return groups;
}

/** A list for each of `count` groups, of the numbers of its rows in their order. */
export function listGroups(groups: Column, count: i32): Column {
  const lists = Column.create(count, 0, 0, allocateArray<i32>(count + 1));
  const ends = lists.offsets + 4;
  fillOver(lists.offsets, 0, usize(count + 1) * 4);
  for (let row = 0; row < groups.length; row++) {
    const group = groups.get<i32>(row);
    put<i32>(ends, group, at<i32>(ends, group) + 1);
  }
  for (let group = 0, start = 0; group < count; group++) {
    const size = at<i32>(ends, group);
    put<i32>(ends, group, start);
    start += size;
  }
  const members = Column.of<i32>(groups.length);
  for (let row = 0; row < groups.length; row++) {
    const group = groups.get<i32>(row);
    const position = at<i32>(ends, group);
    put<i32>(ends, group, position + 1);
    members.set<i32>(position, row);
  }
  lists.child = members;
  return lists;
}

/** For each row, its place in an order of all rows. */
export function invertOrder(rows: Column): Column {
  const positions = Column.of<i32>(rows.length);
  for (let position = 0; position < rows.length; position++) positions.set<i32>(rows.get<i32>(position), position);
  return positions;
}

/** How many flags are set before each row, and last in all. */
export function countFlagsBefore(flags: Column): Column {
  const counts = Column.of<i32>(flags.length + 1);
  let count = 0;
  for (let row = 0; row < flags.length; row++) {
    counts.set<i32>(row, count);
    count += flags.get<u8>(row);
  }
  counts.set<i32>(flags.length, count);
  return counts;
}

/** Adds each row to the 64-bit count of its group. */
export function countGroupRows(counts: Column, groups: Column): void {
  const target = counts.values;
  for (let row = 0, length = groups.length, source = groups.values; row < length; row++) {
    const group = at<i32>(source, row);
    put<i64>(target, group, at<i64>(target, group) + 1);
  }
}

/** Adds each of the `later` counts to that of its group. */
export function addGroupCounts(counts: Column, groups: Column, later: Column): void {
  for (let row = 0; row < groups.length; row++) {
    const group = groups.get<i32>(row);
    counts.set<i64>(group, counts.get<i64>(group) + later.get<i64>(row));
  }
}
