import { Column } from '../core/column';

/** Bigints that go up by one. */
export function countFrom(first: i64, length: i32): Column {
  const numbers = Column.of<i64>(length);
  for (let row = 0; row < length; row++) numbers.set<i64>(row, first + i64(row));
  return numbers;
}
