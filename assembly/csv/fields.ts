// Copies one field of each record into a text column.
import { byteAt, COMMA, DOT, SPACE } from '../core/ascii';
import { at, bytesEqual, copyOver } from '../core/bytes';
import { Column } from '../core/column';
import { closingQuote, Dialect, findAny, isEscaping, skipSpaces } from './dialect';

/** Copies what lies between two quotes without its escapes, and returns the target's new end. */
function unescape(dialect: Dialect, target: usize, start: usize, end: usize): usize {
  while (start < end) {
    const mark = findAny(start, end, dialect.quote, dialect.quote, dialect.escape);
    copyOver(target, start, mark - start);
    target += mark - start;
    if (mark == end) break;
    start = mark + usize(isEscaping(dialect, mark, end));
    store<u8>(target++, byteAt(start++));
  }
  return target;
}

function fieldBytes(records: Column, rows: Column, field: i32): u64 {
  const bounds = (records.child as Column).values;
  let total: u64 = 0;
  for (let row = 0; row < rows.length; row++) {
    const record = rows.get<i32>(row);
    const bound = records.offset(record) + field;
    if (bound + 1 < records.endOffset(record)) total += u64(at<u32>(bounds + 4, bound) - at<u32>(bounds, bound));
  }
  return total;
}

/**
 * A field is null if its record is too short for it, or if it has no quotes and is empty or the
 * text of `nullValue`. With `quotesMakeText`, `""` is an empty text; otherwise it is null too.
 */
export function csvFields(
  records: Column,
  rows: Column,
  field: i32,
  dialectAddress: usize,
  nullValue: Column,
  quotesMakeText: bool,
): Column {
  const dialect = changetype<Dialect>(dialectAddress);
  const quote = dialect.quote;
  const nullSize = nullValue.size(0);
  const bounds = (records.child as Column).values;
  const text = Column.text(rows.length, fieldBytes(records, rows, field));
  let cursor = text.values;
  for (let row = 0; row < rows.length; row++) {
    const record = rows.get<i32>(row);
    const bound = records.offset(record) + field;
    const isPresent = bound + 1 < records.endOffset(record);
    let start = isPresent ? at<usize>(bounds, bound) : 0;
    let end = isPresent ? at<usize>(bounds + 4, bound) - 1 : 0;
    const first = skipSpaces(dialect, start, end);
    const closing = first < end && byteAt(first) == quote ? closingQuote(dialect, first, end) : end;
    if (closing < end && skipSpaces(dialect, closing + 1, end) == end) {
      cursor = unescape(dialect, cursor, first + 1, closing);
      if (closing == first + 1 && !quotesMakeText) text.setNull(row);
    } else {
      if (dialect.trims) for (start = first; end > start && byteAt(end - 1) == SPACE;) end--;
      const size = end - start;
      if (size == 0 || (size == nullSize && bytesEqual(start, nullValue.start(0), size))) {
        text.setNull(row);
      } else {
        copyOver(cursor, start, size);
        cursor += size;
      }
    }
    text.endRow(row, cursor);
  }
  return text;
}

/** Swaps commas and points, so that a decimal comma parses and a point between thousands does not. */
export function pointsForCommas(text: Column): Column {
  const size = usize(text.totalSize);
  const swapped = Column.text(text.length, size);
  for (let done: usize = 0; done < size; done += 16) {
    const bytes = v128.load(text.values + done);
    const marks = v128.or(i8x16.eq(bytes, i8x16.splat(i8(COMMA))), i8x16.eq(bytes, i8x16.splat(i8(DOT))));
    v128.store(swapped.values + done, v128.xor(bytes, v128.and(marks, i8x16.splat(i8(COMMA ^ DOT)))));
  }
  swapped.offsets = text.offsets;
  swapped.validity = text.validity;
  return swapped;
}
