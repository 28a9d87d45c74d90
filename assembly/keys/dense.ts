// Integer keys of 4 or 8 bytes that lie close together need no hash: each value has a slot of its own.
import { at, put } from '../core/bytes';
import { Column } from '../core/column';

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
function takeSlot(slot: usize, row: i32, leaders: usize): void {
  const leader = min<u32>(load<u32>(slot), u32(row));
  store<u32>(slot, leader);
  put<u32>(leaders, row, leader);
}

/**
 * Gives each row the first row of its key, numbering these from `firstRow`. `slots` start as all ones:
 * one for null, then one for each value from `least` on.
 */
export function leadBySlots(
  keys: Column,
  least: i64,
  skipsNulls: bool,
  slots: Column,
  leaders: Column,
  firstRow: i32,
): void {
  const width = usize(keys.width);
  const validity = keys.validity;
  const nullSlot = slots.values;
  // The range is narrow, so a key's low half tells its slot.
  const zeroSlot = nullSlot + 4 - usize(least) * 4;
  const target = leaders.values;
  const end = firstRow + keys.length;
  let key = keys.values;
  if (validity == 0) {
    for (let row = firstRow; row < end; row++, key += width) takeSlot(zeroSlot + load<usize>(key) * 4, row, target);
    return;
  }
  for (let row = firstRow; row < end; row++, key += width) {
    if (skipsNulls) store<i32>(nullSlot, -1);
    takeSlot(select<usize>(zeroSlot + load<usize>(key) * 4, nullSlot, at<u8>(validity, row - firstRow)), row, target);
  }
}
