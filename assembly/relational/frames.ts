// A frame is the rows from a start up to an end: a group's, or those that a window function sees for one
// row. From one frame to the next, neither end moves back.
import { allocateArray, checkedSize } from '../core/arena';
import { compareBytes, copyOver, put } from '../core/bytes';
import { Column } from '../core/column';

/** Each row's number plus an offset, kept within its partition. */
export function offsetBounds(starts: Column, ends: Column, offset: f64): Column {
  const bounds = Column.of<i32>(starts.length);
  const shift = i64(offset);
  for (let row = 0; row < starts.length; row++) {
    bounds.set<i32>(row, i32(min<i64>(max<i64>(shift + row, starts.get<i32>(row)), ends.get<i32>(row))));
  }
  return bounds;
}

/** For each row, the first of its partition whose key is not below its edge, or with `past` is above it. */
export function rangeBounds(starts: Column, ends: Column, keys: Column, edges: Column, past: bool): Column {
  const bounds = Column.of<i32>(starts.length);
  for (let row = 0, bound = 0; row < starts.length; row++) {
    bound = max(bound, starts.get<i32>(row));
    const end = ends.get<i32>(row);
    while (
      bound < end &&
      compareBytes(keys.start(bound), keys.size(bound), edges.start(row), edges.size(row)) < i32(past)
    )
      bound++;
    bounds.set<i32>(row, bound);
  }
  return bounds;
}

/** A frame that would end before it starts is empty. */
export function clampEnds(starts: Column, ends: Column): Column {
  const clamped = Column.of<i32>(starts.length);
  for (let offset: usize = 0; offset < usize(starts.length) * 4; offset += 16) {
    v128.store(clamped.values + offset, i32x4.max_s(starts.vector(offset), ends.vector(offset)));
  }
  return clamped;
}

export function frameSizes(starts: Column, ends: Column): Column {
  const sizes = Column.of<i64>(starts.length);
  for (let frame = 0; frame < starts.length; frame++)
    sizes.set<i64>(frame, ends.get<i32>(frame) - starts.get<i32>(frame));
  return sizes;
}

export function totalFrameSize(starts: Column, ends: Column): f64 {
  let total: i64 = 0;
  for (let frame = 0; frame < starts.length; frame++) total += ends.get<i32>(frame) - starts.get<i32>(frame);
  return f64(total);
}

/** The row at an index into each frame, counted from the end if negative; null if there is none. */
export function pickInFrames(starts: Column, ends: Column, index: i32): Column {
  const rows = Column.of<i32>(starts.length);
  for (let frame = 0; frame < starts.length; frame++) {
    const size = ends.get<i32>(frame) - starts.get<i32>(frame);
    const position = index < 0 ? size + index : index;
    const inside = u32(position) < u32(size);
    rows.set<i32>(frame, inside ? starts.get<i32>(frame) + position : 0);
    if (!inside) rows.setNull(frame);
  }
  return rows;
}

/** A list for each frame, of the numbers of its rows. */
export function listFrames(starts: Column, ends: Column): Column {
  const rows = Column.of<i32>(i32(checkedSize(u64(totalFrameSize(starts, ends)))));
  const lists = Column.create(starts.length, 0, 0, allocateArray<i32>(starts.length + 1));
  let written = 0;
  put<i32>(lists.offsets, 0, 0);
  for (let frame = 0; frame < starts.length; frame++) {
    for (let row = starts.get<i32>(frame), end = ends.get<i32>(frame); row < end; row++) rows.set<i32>(written++, row);
    put<i32>(lists.offsets, frame + 1, written);
  }
  lists.child = rows;
  return lists;
}

/** The text of each frame's rows, with a constant delimiter between. */
export function joinFrames(starts: Column, ends: Column, text: Column, delimiter: Column): Column {
  const gap = delimiter.size(0);
  let capacity = u64(totalFrameSize(starts, ends)) * u64(gap);
  for (let frame = 0; frame < starts.length; frame++) {
    capacity += u64(text.offset(ends.get<i32>(frame)) - text.offset(starts.get<i32>(frame)));
  }
  const joined = Column.text(starts.length, capacity);
  let cursor = joined.values;
  for (let frame = 0; frame < starts.length; frame++) {
    for (let row = starts.get<i32>(frame), end = ends.get<i32>(frame); row < end; row++) {
      copyOver(cursor, text.start(row), text.size(row));
      cursor += text.size(row);
      if (row + 1 == end) break;
      copyOver(cursor, delimiter.start(0), gap);
      cursor += gap;
    }
    joined.endRow(frame, cursor);
  }
  return joined;
}
