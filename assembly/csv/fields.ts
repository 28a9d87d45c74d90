// Copies one field of each record into a text column.
import { allocateArray } from '../core/arena';
import { byteAt, COMMA, DOT, SPACE } from '../core/ascii';
import { at, bytesEqual, copyOver, put } from '../core/bytes';
import { Column } from '../core/column';
import { closingQuote, Dialect, findAny, isEscaping, skipSpaces } from './dialect';

const NO_BYTE: u32 = 0x100;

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

/** Where a field starts, and one past the byte that ends it. */
@unmanaged
class Span {
  start: usize;
  next: usize;
}

/** @inline */
function spanAt(spans: usize, row: i32): Span {
  return changetype<Span>(spans + usize(row) * offsetof<Span>());
}

/** The span of a field that its record is too short for: empty, at address 0. */
const MISSING: u64 = 1 << 32;

/** Fills `spans`, and gives their bytes together. */
function locateFields(spans: usize, records: Column, rows: Column, field: i32): usize {
  const bounds = (records.child as Column).values;
  const offsets = records.offsets;
  const numbers = rows.values;
  let total: usize = 0;
  for (let row = 0, length = rows.length; row < length; row++) {
    const record = offsets + at<usize>(numbers, row) * 4;
    const bound = load<i32>(record) + field;
    const span = bound + 1 < load<i32>(record, 4) ? load<u64>(bounds + usize(bound) * 4) : MISSING;
    put<u64>(spans, row, span);
    total += usize(span >> 32) - usize(span);
  }
  return total;
}

/** Copies fields from `row` on, without a call, and returns the first that might be null, quoted or padded. */
function copyPlainFields(text: Column, spans: usize, dialect: Dialect, nullStart: u32, row: i32): i32 {
  const quote = dialect.quote;
  const padding = dialect.trims ? SPACE : NO_BYTE;
  const values = text.values;
  const ends = text.offsets + 4;
  for (let length = text.length, written = usize(text.offset(row)); row < length; row++) {
    const start = spanAt(spans, row).start;
    const size = spanAt(spans, row).next - 1 - start;
    const first = byteAt(start);
    if (size == 0) break;
    if (first == quote) break;
    if (first == SPACE) break;
    if (first == nullStart) break;
    if (byteAt(start + size - 1) == padding) break;
    copyOver(values + written, start, size);
    put<usize>(ends, row, (written += size));
  }
  return row;
}

/** Copies quoted fields from `row` on, and returns the first that is empty, has an escape, or is not just quoted. */
function copyQuotedFields(text: Column, spans: usize, dialect: Dialect, row: i32): i32 {
  const quote = dialect.quote;
  const escape = dialect.escape;
  const values = text.values;
  const ends = text.offsets + 4;
  for (let length = text.length, written = usize(text.offset(row)); row < length; row++) {
    const start = spanAt(spans, row).start + 1;
    const next = spanAt(spans, row).next;
    const closing = next - 2;
    if (next <= start + 2 || byteAt(start - 1) != quote || byteAt(closing) != quote) break;
    if (findAny(start, closing, quote, quote, escape) < closing) break;
    copyOver(values + written, start, closing - start);
    put<usize>(ends, row, (written += closing - start));
  }
  return row;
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
  const nullStart = nullSize ? byteAt(nullValue.start(0)) : NO_BYTE;
  const spans = allocateArray<u64>(rows.length);
  const text = Column.text(rows.length, locateFields(spans, records, rows, field));
  for (let row = 0, isQuoted = false; row < rows.length; row++) {
    row = isQuoted
      ? copyQuotedFields(text, spans, dialect, row)
      : copyPlainFields(text, spans, dialect, nullStart, row);
    if (row == rows.length) break;
    let cursor = text.start(row);
    let start = spanAt(spans, row).start;
    let end = spanAt(spans, row).next - 1;
    const first = skipSpaces(dialect, start, end);
    const closing = first < end && byteAt(first) == quote ? closingQuote(dialect, first, end) : end;
    isQuoted = closing < end && skipSpaces(dialect, closing + 1, end) == end;
    if (isQuoted) {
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
