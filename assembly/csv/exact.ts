import { Column } from '../core/column';

const LARGEST_SAFE_INTEGER: i64 = 1 << 53;

/** The first row of bigints that a double would round, or -1. */
export function firstBeyondDouble(integers: Column): i32 {
  for (let row = 0; row < integers.length; row++) {
    const value = integers.get<i64>(row);
    if ((value > LARGEST_SAFE_INTEGER || value < -LARGEST_SAFE_INTEGER) && integers.isValid(row)) return row;
  }
  return -1;
}
