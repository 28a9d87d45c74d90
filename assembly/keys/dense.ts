// Integer keys of 4 or 8 bytes that lie close together need no hash: each value has a slot of its own.
import { at, clearFlags, put } from '../core/bytes';
import { Column } from '../core/column';
import { sequence } from '../select/rows';

function widenRangeBy<T>(range: Column, keys: Column): void {
  const values = keys.values;
  const validity = keys.validity;
  let least = range.get<i64>(0);
  let greatest = range.get<i64>(1);
  for (let row = 0, length = keys.length; row < length; row++) {
    const key = i64(at<T>(values, row));
    if (key >= least && key <= greatest) continue;
    if (validity && at<u8>(validity, row) == 0) continue;
    least = min(least, key);
    greatest = max(greatest, key);
  }
  range.set<i64>(0, least);
  range.set<i64>(1, greatest);
}

/** Widens `range`, a least and a greatest 64-bit integer, to hold the keys that are not null. */
export function widenRange(range: Column, keys: Column): void {
  if (keys.width == 4) widenRangeBy<i32>(range, keys);
  else widenRangeBy<i64>(range, keys);
}

/** @inline */
function takeSlot(slot: usize, row: i32, groupIds: usize): void {
  const groupId = min<u32>(load<u32>(slot), u32(row));
  store<u32>(slot, groupId);
  put<u32>(groupIds, row, groupId);
}

/**
 * Gives each row the first row of its key. `slots` start as all ones: one for null, then one for each value from
 * `least` on.
 */
export function groupBySlots(keys: Column, least: i64, slots: Column): Column {
  const groupIds = Column.of<i32>(keys.length);
  const width = usize(keys.width);
  const validity = keys.validity;
  const nullSlot = slots.values;
  // The range is narrow, so a key's low half tells its slot.
  const zeroSlot = nullSlot + 4 - usize(least) * 4;
  const target = groupIds.values;
  const length = keys.length;
  let key = keys.values;
  if (validity == 0) {
    for (let row = 0; row < length; row++, key += width) takeSlot(zeroSlot + load<usize>(key) * 4, row, target);
    return groupIds;
  }
  for (let row = 0; row < length; row++, key += width)
    takeSlot(select<usize>(zeroSlot + load<usize>(key) * 4, nullSlot, at<u8>(validity, row)), row, target);
  return groupIds;
}

/** A bit for each slot that is taken. */
export function markTakenSlots(slots: Column): Column {
  const marks = Column.of<u8>((slots.length + 7) >> 3);
  for (let index = 0, slot = slots.values; index < marks.length; index++, slot += 32)
    marks.set<u8>(index, u8(~(i32x4.bitmask(v128.load(slot)) | (i32x4.bitmask(v128.load(slot, 16)) << 4))));
  return marks;
}

/** Lists the rows whose keys have a slot that is taken. The marks fit the cache where the slots do not. */
function rowsWithSlots<T>(keys: Column, least: i64, slotCount: i32, marks: usize): Column {
  const rows = Column.of<i32>(keys.length);
  const values = keys.values;
  let cursor = rows.values;
  for (let row = 0, length = keys.length; row < length; row++) {
    const position = u64(i64(at<T>(values, row)) - least);
    const isInside = position < u64(slotCount - 1);
    const slot = select<i32>(i32(position) + 1, 0, isInside);
    store<i32>(cursor, row);
    cursor += usize((i32(at<u8>(marks, slot >> 3)) >> (slot & 7)) & i32(isInside)) * 4;
  }
  rows.length = i32((cursor - rows.values) >> 2);
  return rows;
}

function setNullRows(keys: Column, groupId: u32, groupIds: usize): void {
  for (let first = 0; first < keys.length; first += 16) {
    for (let nulls = clearFlags(keys.validity, first, keys.length); nulls; nulls &= nulls - 1)
      put<u32>(groupIds, first + ctz(nulls), groupId);
  }
}

/** Looks keys of any range up in the slots. One whose slot is free gets `missing`, which is above all group ids. */
export function probeSlots(keys: Column, least: i64, slots: Column, marks: Column, missing: i32): Column {
  const rows =
    keys.width == 4
      ? rowsWithSlots<i32>(keys, least, slots.length, marks.values)
      : rowsWithSlots<i64>(keys, least, slots.length, marks.values);
  const groupIds = sequence(keys.length, missing, 0);
  const width = usize(keys.width);
  const values = keys.values;
  const zeroSlot = slots.values + 4 - usize(least) * 4;
  const target = groupIds.values;
  for (let index = 0, count = rows.length, listed = rows.values; index < count; index++) {
    const row = at<i32>(listed, index);
    put<u32>(target, row, load<u32>(zeroSlot + load<usize>(values + usize(row) * width) * 4));
  }
  if (keys.validity) setNullRows(keys, min<u32>(slots.get<u32>(0), u32(missing)), target);
  return groupIds;
}
