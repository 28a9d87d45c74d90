// Sequences of timestamps. Months and days vary in length, so a few steps too many are worked out, and cut off.
import { Column } from '../core/column';
import { endList, newLists } from '../lists/writer';

const SPARE_STEPS: i64 = 2;

/** The most steps of about this size from start to stop. Null if they lead away from it. */
export function mostSteps(starts: Column, stops: Column, steps: Column): Column {
  const counts = Column.of<i64>(starts.length);
  for (let row = 0; row < starts.length; row++) {
    const start = starts.get<i64>(row);
    const stop = stops.get<i64>(row);
    const step = steps.get<i64>(row);
    const distance = u64(max(start, stop) - min(start, stop));
    counts.set<i64>(row, step ? i64(min<u64>(distance / u64(abs(step)), u64(u32.MAX_VALUE))) + SPARE_STEPS : 0);
    if (start != stop && (step == 0 || step > 0 != stop > start)) counts.setNull(row);
  }
  return counts;
}

/** Each list up to its first timestamp past the stop. Null if it has none, unless it stands still. */
export function cutAtStops(lists: Column, stops: Column, steps: Column): Column {
  const candidates = lists.child!;

  const result = newLists(lists.length, u64(candidates.length), 8);
  const kept = result.child!;
  let written = 0;
  for (let row = 0; row < lists.length; row++) {
    const stop = stops.get<i64>(row);
    const step = steps.get<i64>(row);
    const first = written;
    let index = lists.offset(row);
    for (; index < lists.endOffset(row) && candidates.isValid(index); index++) {
      const instant = candidates.get<i64>(index);
      // On the way down, Spark goes one microsecond too far.
      if (step > 0 ? instant > stop : instant < stop && instant + 1 < stop) break;
      kept.set<i64>(written++, instant);
    }
    if (index == lists.endOffset(row) && (step != 0 || written == first)) {
      written = first;
      result.setNull(row);
    }
    endList(result, row, written);
  }
  kept.length = written;

  return result;
}
