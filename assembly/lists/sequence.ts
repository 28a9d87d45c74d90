import { Column } from '../core/column';
import { endList, newLists } from './writer';

/** More than any column holds, yet small enough to be added up. */
const TOO_MANY: u64 = 1 << 32;

/** The count of a row's numbers, or 0 if it has a null or its step does not lead to its stop. */
function countOf(starts: Column, stops: Column, steps: Column, row: i32): u64 {
  if (!starts.isValid(row) || !stops.isValid(row) || !steps.isValid(row)) return 0;
  const start = starts.integer(row);
  const stop = stops.integer(row);
  const step = steps.integer(row);
  if (start == stop) return 1;
  if (step == 0 || step > 0 != start < stop) return 0;
  return min(step > 0 ? u64(stop - start) / u64(step) : u64(start - stop) / u64(-step), TOO_MANY) + 1;
}

/** Integers from each start up to and with its stop. A row that has none is null. */
export function integerSequences(starts: Column, stops: Column, steps: Column): Column {
  let total: u64 = 0;
  for (let row = 0; row < starts.length; row++) total += countOf(starts, stops, steps, row);
  const result = newLists(starts.length, total, starts.width);
  const numbers = result.child!;
  let written = 0;
  for (let row = 0; row < starts.length; row++) {
    const end = written + i32(countOf(starts, stops, steps, row));
    const step = steps.integer(row);
    if (end == written) result.setNull(row);
    for (let number = starts.integer(row); written < end; number += step) numbers.setInteger(written++, number);
    endList(result, row, written);
  }
  return result;
}
