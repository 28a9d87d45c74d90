// Looking things up in lists. `rows` says in which list each index or key is looked up.
import { bytesEqual, fillOver } from '../core/bytes';
import { Column } from '../core/column';
import { hashBytes } from '../keys/hash';

/** Hashing pays once a list is longer than this, and is searched more often than this in a row. */
const MAX_SCANNED = 8;

/** The number of the element at an index from 0, or else from 1 and back from -1; null if there is none. */
export function elementsAt(lists: Column, rows: Column, indexes: Column, fromOne: bool): Column {
  const places = Column.of<i32>(rows.length);
  for (let row = 0; row < rows.length; row++) {
    const list = rows.get<i32>(row);
    const size = i32(lists.size(list));
    let index = indexes.get<i32>(row);
    if (fromOne) index += index < 0 ? size : -1;
    const inside = u32(index) < u32(size) && indexes.isValid(row);
    places.set<i32>(row, inside ? lists.offset(list) + index : 0);
    if (!inside) places.setNull(row);
  }
  return places;
}

/** @inline */
function hasKey(keys: Column, element: i32, start: usize, size: usize): bool {
  return keys.size(element) == size && bytesEqual(keys.start(element), start, size);
}

/** @inline */
function slotsFor(count: i32): i32 {
  return 2 << (32 - clz(count));
}

/** The slot that holds this key, or the empty one where it belongs. Slots hold an element's number, or -1. */
function slotOf(table: Column, keys: Column, start: usize, size: usize): i32 {
  const mask = table.length - 1;
  let slot = i32(hashBytes(start, size) >> 32) & mask;
  while (table.get<i32>(slot) >= 0 && !hasKey(keys, table.get<i32>(slot), start, size)) slot = (slot + 1) & mask;
  return slot;
}

function fillTable(table: Column, keys: Column, first: i32, end: i32): void {
  table.length = slotsFor(end - first);
  fillOver(table.values, 0xff, usize(table.length) * 4);
  for (let element = end - 1; element >= first; element--) {
    table.set<i32>(slotOf(table, keys, keys.start(element), keys.size(element)), element);
  }
}

export function longestList(lists: Column): i32 {
  let longest = 0;
  for (let row = 0; row < lists.length; row++) longest = max(longest, i32(lists.size(row)));
  return longest;
}

/** For each key, the number of the first element of its list that has it; null if there is none. */
export function findKeysInLists(lists: Column, elementKeys: Column, rows: Column, keys: Column): Column {
  const found = Column.of<i32>(rows.length);
  const table = Column.of<i32>(slotsFor(longestList(lists)));
  let hashed = -1;
  for (let row = 0; row < rows.length; row++) {
    const list = rows.get<i32>(row) & lists.rowMask;
    const end = lists.endOffset(list);
    let element = lists.offset(list);
    if (end - element > MAX_SCANNED && list != hashed && row + MAX_SCANNED < rows.length) {
      if ((rows.get<i32>(row + MAX_SCANNED) & lists.rowMask) == list) {
        fillTable(table, elementKeys, element, end);
        hashed = list;
      }
    }
    const start = keys.start(row);
    const size = keys.size(row);
    if (list == hashed) element = table.get<i32>(slotOf(table, elementKeys, start, size));
    else while (element < end && !hasKey(elementKeys, element, start, size)) element++;
    const isFound = u32(element) < u32(end);
    found.set<i32>(row, isFound ? element : 0);
    if (!isFound) found.setNull(row);
  }
  return found;
}
