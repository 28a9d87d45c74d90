import { writeDigits } from '../cast/write-numbers';
import { allocateArray } from '../core/arena';
import { byteAt, COLON, MINUS, PLUS, SPACE, UPPER_T, UPPER_Z } from '../core/ascii';
import { at, copyOver, findByte, lanesWithin, put } from '../core/bytes';
import { Column, Columns } from '../core/column';
import { MICROS_PER_SECOND } from '../time/calendar';
import { LONGEST_TIMESTAMP, writeTimestamp } from '../time/format';
import { isLineBreak, LINE_FEED, lanesOf, RETURN, TAB } from './dialect';

const QUOTE: u32 = 0x22;
const APOSTROPHE: u32 = 0x27;
const EQUALS: u32 = 0x3d;
const AT_SIGN: u32 = 0x40;
const MICROS_PER_MINUTE: i64 = 60 * MICROS_PER_SECOND;
const LONGEST_OFFSET = 6;
/** Two quotes, an apostrophe, and a delimiter or two bytes of a line end. */
const MAX_EXTRA_BYTES: usize = 5;

/** @inline */
function isBlank(byte: u32): bool {
  return byte == SPACE || byte == TAB;
}

/**
 * Quotes also tell an empty text from a null, and keep spaces from readers that trim.
 * @inline
 */
function needsQuotes(start: usize, size: usize, delimiter: u32): bool {
  for (let done: usize = 0; done < size; done += 16) {
    const found =
      lanesOf(start + done, QUOTE, LINE_FEED, RETURN) | lanesOf(start + done, delimiter, delimiter, delimiter);
    if (found & lanesWithin(size - done)) return true;
  }
  return size == 0 || isBlank(byteAt(start)) || isBlank(byteAt(start + size - 1));
}

function looksLikeFormula(start: usize, end: usize): bool {
  while (start < end && byteAt(start) == SPACE) start++;
  const first = byteAt(start);
  const isOperator = first == EQUALS || first == PLUS || first == MINUS || first == AT_SIGN;
  return start < end && (isOperator || first == TAB || isLineBreak(first));
}

function writeQuoted(cursor: usize, start: usize, end: usize, isGuarded: bool): usize {
  store<u8>(cursor++, QUOTE);
  if (isGuarded) store<u8>(cursor++, APOSTROPHE);
  while (true) {
    const quote = findByte(start, end, u8(QUOTE));
    copyOver(cursor, start, quote - start);
    cursor += quote - start;
    if (quote == end) break;
    store<u16>(cursor, QUOTE | (QUOTE << 8));
    cursor += 2;
    start = quote + 1;
  }
  store<u8>(cursor, QUOTE);
  return cursor + 1;
}

/** Whether every row can be copied as it is. One pass over all bytes costs less than one for each row. */
function isPlain(column: Column, delimiter: u32): bool {
  if (column.validity || column.isConstant) return false;
  const values = column.values;
  if (needsQuotes(values, usize(column.totalSize), delimiter)) return false;
  for (let row = 0, length = column.length, offsets = column.offsets; row < length; row++) {
    const start = values + at<usize>(offsets, row);
    const end = values + at<usize>(offsets + 4, row);
    if (start == end || isBlank(byteAt(start)) || isBlank(byteAt(end - 1))) return false;
  }
  return true;
}

function writeField(cursor: usize, column: Column, row: i32, delimiter: u32, guards: bool): usize {
  if (!column.isValid(row)) return cursor;
  const start = column.start(row);
  const size = column.size(row);
  const isGuarded = guards && looksLikeFormula(start, start + size);
  if (isGuarded || needsQuotes(start, size, delimiter)) return writeQuoted(cursor, start, start + size, isGuarded);
  copyOver(cursor, start, size);
  return cursor + size;
}

/**
 * The rows of text columns as CSV, in the one row of the result. `guarded` has a byte for each
 * column, set where what looks like a formula gets an apostrophe.
 */
export function joinCsv(columns: Columns, length: i32, delimiter: u32, guarded: usize, endsWithReturn: bool): Column {
  const count = columns.count;
  const plain = allocateArray<bool>(count);
  let capacity: u64 = 0;
  for (let index = 0; index < count; index++) {
    const column = columns.at(index);
    put<bool>(plain, index, !at<bool>(guarded, index) && isPlain(column, delimiter));
    capacity += column.totalSize * (at<bool>(plain, index) ? 1 : 2) + u64(MAX_EXTRA_BYTES) * u64(length);
  }
  const text = Column.text(1, capacity);
  let cursor = text.values;
  for (let row = 0; row < length; row++) {
    for (let index = 0; index < count; index++) {
      const column = columns.at(index);
      if (at<bool>(plain, index)) {
        const start = at<usize>(column.offsets, row);
        const size = at<usize>(column.offsets + 4, row) - start;
        copyOver(cursor, column.values + start, size);
        cursor += size;
      } else {
        cursor = writeField(cursor, column, row, delimiter, at<bool>(guarded, index));
      }
      store<u8>(cursor++, delimiter);
    }
    cursor--;
    if (endsWithReturn) store<u8>(cursor++, RETURN);
    store<u8>(cursor++, LINE_FEED);
  }
  text.endRow(0, cursor);
  return text;
}

/** ISO 8601 with the local offset. The offsets of old local mean times have seconds, so those rows stay in UTC. */
export function formatInstants(instants: Column, localTimes: Column): Column {
  const text = Column.text(instants.length, u64(instants.length) * (LONGEST_TIMESTAMP + LONGEST_OFFSET));
  let cursor = text.values;
  for (let row = 0; row < instants.length; row++) {
    const shift = localTimes.get<i64>(row) - instants.get<i64>(row);
    const minutes = shift % MICROS_PER_MINUTE ? 0 : i32(shift / MICROS_PER_MINUTE) % (24 * 60);
    let space = cursor + 10;
    cursor = writeTimestamp(cursor, (minutes ? localTimes : instants).get<i64>(row));
    while (byteAt(space) != SPACE) space++;
    store<u8>(space, UPPER_T);
    store<u8>(cursor++, minutes == 0 ? UPPER_Z : minutes < 0 ? MINUS : PLUS);
    if (minutes) {
      cursor = writeDigits(cursor, u64(abs(minutes) / 60), 2);
      store<u8>(cursor, COLON);
      cursor = writeDigits(cursor + 1, u64(abs(minutes) % 60), 2);
    }
    text.endRow(row, cursor);
  }
  return text;
}
