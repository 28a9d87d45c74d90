// Aggregates of frames whose rows are sorted.
import { checkedSize } from '../core/arena';
import { bytesEqual } from '../core/bytes';
import { Column } from '../core/column';

function interpolate(values: Column, start: i32, size: i32, fraction: f64): f64 {
  const position = f64(size - 1) * fraction;
  const lower = values.get<f64>(start + i32(floor(position)));
  const higher = values.get<f64>(start + i32(ceil(position)));
  if (lower == higher) return lower;
  return lower + (position - floor(position)) * (higher - lower);
}

/** A double for each frame and fraction. A `discrete` one is the first value that covers the fraction. */
export function framePercentiles(
  starts: Column,
  ends: Column,
  values: Column,
  fractions: Column,
  discrete: bool,
): Column {
  const result = Column.of<f64>(i32(checkedSize(u64(starts.length) * u64(fractions.length))));
  for (let frame = 0, written = 0; frame < starts.length; frame++) {
    const start = starts.get<i32>(frame);
    const size = ends.get<i32>(frame) - start;
    for (let index = 0; index < fractions.length; index++, written++) {
      const fraction = fractions.get<f64>(index);
      if (size == 0) result.set<f64>(written, 0);
      else if (discrete) result.set<f64>(written, values.get<f64>(start + max(i32(ceil(fraction * f64(size))) - 1, 0)));
      else result.set<f64>(written, interpolate(values, start, size, fraction));
    }
  }
  return result;
}

/** A row of each frame's first longest run of equal keys, or null. */
export function commonestInFrames(starts: Column, ends: Column, keys: Column): Column {
  const rows = Column.of<i32>(starts.length);
  for (let frame = 0; frame < starts.length; frame++) {
    let commonest = 0;
    let longest = 0;
    const end = ends.get<i32>(frame);
    for (let row = starts.get<i32>(frame), first = row; row < end; row++) {
      if (keys.size(row) != keys.size(first) || !bytesEqual(keys.start(row), keys.start(first), keys.size(row)))
        first = row;
      if (row - first < longest) continue;
      longest = row - first + 1;
      commonest = first;
    }
    rows.set<i32>(frame, commonest);
    if (longest == 0) rows.setNull(frame);
  }
  return rows;
}
