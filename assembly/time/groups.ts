// Zones, patterns and units may differ from row to row. Rows that share one are worked out together.
import { allocateArray } from '../core/arena';
import { at, bytesEqual, fillOver, put } from '../core/bytes';
import { Column } from '../core/column';
import { hashBytes } from '../keys/hash';

const NO_ROW = -1;

/** For each row, the first row with the same text, counted in `sizes`. A null has none. */
function firstEqualRows(text: Column, sizes: Column): Column {
  const firsts = Column.of<i32>(text.length);
  const mask = i32(u32.MAX_VALUE >> u32(clz(2 * text.length + 1)));
  const slots = allocateArray<i32>(mask + 1);
  fillOver(slots, 0xff, 4 * usize(mask + 1));
  fillOver(sizes.values, 0, 4 * usize(text.length));
  for (let row = 0; row < text.length; row++) {
    if (!text.isValid(row)) continue;
    const size = text.size(row);
    let slot = i32(hashBytes(text.start(row), size) >> 32) & mask;
    let first = at<i32>(slots, slot);
    while (first != NO_ROW && !(text.size(first) == size && bytesEqual(text.start(first), text.start(row), size))) {
      slot = (slot + 1) & mask;
      first = at<i32>(slots, slot);
    }
    if (first == NO_ROW) put<i32>(slots, slot, (first = row));
    firsts.set<i32>(row, first);
    sizes.set<i32>(first, sizes.get<i32>(first) + 1);
  }
  return firsts;
}

/** The rows that are not null, with equal texts side by side. `ends` gets each group's end, at its first row. */
export function groupEqualTexts(text: Column, ends: Column): Column {
  const firsts = firstEqualRows(text, ends);
  let total = 0;
  for (let row = 0; row < text.length; row++) {
    const size = ends.get<i32>(row);
    ends.set<i32>(row, total);
    total += size;
  }
  const order = Column.of<i32>(total);
  for (let row = 0; row < text.length; row++) {
    if (!text.isValid(row)) continue;
    const first = firsts.get<i32>(row);
    const position = ends.get<i32>(first);
    order.set<i32>(position, row);
    ends.set<i32>(first, position + 1);
  }
  return order;
}
