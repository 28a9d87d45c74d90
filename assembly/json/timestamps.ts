import { writeDigits } from '../cast/write-numbers';
import { COLON, DOT, MINUS, PLUS, UPPER_T, UPPER_Z } from '../core/ascii';
import { Column } from '../core/column';
import { floorDivide } from '../math/integers';
import { MICROS_PER_SECOND } from '../time/calendar';
import { LONGEST_TIMESTAMP, writeTimestamp } from '../time/format';

const CLOCK_SIZE: usize = 8;
const LONGEST_OFFSET = 9;

function writePair(cursor: usize, before: u32, value: i64): usize {
  store<u8>(cursor, before);
  return writeDigits(cursor + 1, u64(value), 2);
}

function writeOffset(cursor: usize, offset: i64): usize {
  const seconds = abs(offset);
  if (seconds == 0) {
    store<u8>(cursor, UPPER_Z);
    return cursor + 1;
  }
  cursor = writePair(writePair(cursor, offset < 0 ? MINUS : PLUS, seconds / 3600), COLON, (seconds / 60) % 60);
  return seconds % 60 != 0 ? writePair(cursor, COLON, seconds % 60) : cursor;
}

/**
 * ISO 8601 with milliseconds, and with the offset from `instants` if those are given. If `exact`,
 * microseconds are written where there are any.
 */
export function formatJsonTimestamps(locals: Column, instants: Column | null, exact: bool): Column {
  const text = Column.text(locals.length, u64(locals.length) * (LONGEST_TIMESTAMP + LONGEST_OFFSET));
  let cursor = text.values;
  for (let row = 0; row < locals.length; row++) {
    if (locals.isValid(row)) {
      const local = locals.get<i64>(row);
      const fraction = local - floorDivide(local, MICROS_PER_SECOND) * MICROS_PER_SECOND;
      cursor = writeTimestamp(cursor, local);
      if (fraction) while (load<u8>(--cursor) != DOT);
      store<u8>(cursor - CLOCK_SIZE - 1, UPPER_T);
      store<u8>(cursor, DOT);
      cursor = writeDigits(cursor + 1, u64(fraction), 6) - (exact && fraction % 1000 != 0 ? 0 : 3);
      if (instants) cursor = writeOffset(cursor, (local - instants.get<i64>(row)) / MICROS_PER_SECOND);
    }
    text.endRow(row, cursor);
  }
  return text;
}
