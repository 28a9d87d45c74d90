// A small hash set of byte strings: slots hold a member's row plus one.
import { bytesEqual, fillOver } from '../core/bytes';
import { Column } from '../core/column';
import { hashBytes } from './hash';

/** The slot that holds these bytes, or the empty one where they belong. */
function findSlot(table: Column, members: Column, start: usize, size: usize): i32 {
  const mask = table.length - 1;
  let slot = i32(hashBytes(start, size) >> 32) & mask;
  for (; table.get<i32>(slot); slot = (slot + 1) & mask) {
    const member = table.get<i32>(slot) - 1;
    if (members.size(member) == size && bytesEqual(members.start(member), start, size)) break;
  }
  return slot;
}

export function buildSet(members: Column): Column {
  const table = Column.of<i32>(4 << (32 - clz(max(members.length, 2) - 1)));
  fillOver(table.values, 0, usize(table.length) * 4);
  for (let row = members.length - 1; row >= 0; row--) {
    table.set<i32>(findSlot(table, members, members.start(row), members.size(row)), row + 1);
  }
  return table;
}

/** For each key, the first member that equals it, or -1. */
export function findInSet(table: Column, members: Column, keys: Column): Column {
  const found = Column.of<i32>(keys.length);
  for (let row = 0; row < keys.length; row++) {
    found.set<i32>(row, table.get<i32>(findSlot(table, members, keys.start(row), keys.size(row))) - 1);
  }
  return found;
}
