// Finds the records and fields of CSV text.
import { allocateArray } from '../core/arena';
import { byteAt, SPACE } from '../core/ascii';
import { at, findByte, put } from '../core/bytes';
import { Column } from '../core/column';
import { Dialect, findAny, isLineBreak, LINE_FEED, lanesOf, passQuote, RETURN, TAB, Unclosed } from './dialect';
import { RecordKind } from './kinds';

const WINDOW: usize = 64;

/**
 * A bit for each of 64 bytes that is one of three.
 * @inline
 */
function windowOf(address: usize, a: u32, b: u32, c: u32): u64 {
  const low = u32(lanesOf(address, a, b, c)) | (u32(lanesOf(address + 16, a, b, c)) << 16);
  const high = u32(lanesOf(address + 32, a, b, c)) | (u32(lanesOf(address + 48, a, b, c)) << 16);
  return u64(low) | (u64(high) << 32);
}

/** @inline */
function pastLineBreak(address: usize, end: usize): usize {
  return address + 1 + usize(byteAt(address) == RETURN && address + 1 < end && byteAt(address + 1) == LINE_FEED);
}

/** Lanes count to 255 before they are added up. */
const COUNTED_TOGETHER: usize = 255 * 16;

/** @inline */
function sumOfLanes(counts: v128): i32 {
  const sums = i32x4.extadd_pairwise_i16x8_u(i16x8.extadd_pairwise_i8x16_u(counts));
  return (
    i32x4.extract_lane(sums, 0) +
    i32x4.extract_lane(sums, 1) +
    i32x4.extract_lane(sums, 2) +
    i32x4.extract_lane(sums, 3)
  );
}

/** It may count a few past the end. */
function countRoughly(start: usize, end: usize, byte: u32): i32 {
  const wanted = i8x16.splat(i8(byte));
  let count = 0;
  while (start < end) {
    let counts = i8x16.splat(0);
    for (const stop = start + min(end - start, COUNTED_TOGETHER); start < stop; start += 16)
      counts = i8x16.sub(counts, i8x16.eq(v128.load(start), wanted));
    count += sumOfLanes(counts);
  }
  return count;
}

/**
 * All ones for each line feed, and for each return that none follows.
 * @inline
 */
function lineEndsAt(address: usize): v128 {
  const feed = i8x16.splat(i8(LINE_FEED));
  const returns = i8x16.eq(v128.load(address), i8x16.splat(i8(RETURN)));
  return v128.or(i8x16.eq(v128.load(address), feed), v128.andnot(returns, i8x16.eq(v128.load(address, 1), feed)));
}

/** How many line ends there are of any kind. The text must not end between a return and its line feed. */
export function countCsvLines(start: usize, size: usize): i32 {
  const end = start + size;
  let count = 0;
  while (start + 16 < end) {
    let counts = i8x16.splat(0);
    for (const stop = start + min(end - 16 - start, COUNTED_TOGETHER); start < stop; start += 16)
      counts = i8x16.sub(counts, lineEndsAt(start));
    count += sumOfLanes(counts);
  }
  for (; start < end; start = pastLineBreak(start, end)) count += i32(isLineBreak(byteAt(start)));
  return count;
}

/** The size of the records that are whole, whatever text follows. */
export function lastCsvBoundary(start: usize, size: usize, dialectAddress: usize): usize {
  const dialect = changetype<Dialect>(dialectAddress);
  const quote = dialect.quote;
  const end = start + size;
  // Up to the first quote every line end is a boundary, so the search can start at the last of them.
  let boundary = findByte(start, end, u8(quote));
  while (boundary > start && byteAt(boundary - 1) != LINE_FEED) boundary--;
  let cursor = findAny(boundary, end, quote, LINE_FEED, RETURN);
  while (cursor < end) {
    if (byteAt(cursor) == quote) {
      const next = passQuote(dialect, cursor, start, end);
      if (next == usize(Unclosed.SoFar)) break;
      cursor = next == usize(Unclosed.ForGood) ? findAny(cursor, end, RETURN, LINE_FEED, RETURN) : next;
    } else {
      if (byteAt(cursor) == RETURN && cursor + 1 == end) break;
      boundary = cursor = pastLineBreak(cursor, end);
    }
    cursor = findAny(cursor, end, quote, LINE_FEED, RETURN);
  }
  return boundary - start;
}

/**
 * A list for each record: the address of each field, then one past the byte that ends the last.
 * A record with an unclosed quote is null, and ends with that quote's line.
 */
export function splitCsv(start: usize, size: usize, lines: i32, dialectAddress: usize): Column {
  const dialect = changetype<Dialect>(dialectAddress);
  const delimiter = dialect.delimiter;
  const quote = dialect.quote;
  const end = start + size;
  const bounds = Column.of<u32>(countRoughly(start, end, delimiter) + 2 * lines + 3);
  const records = Column.create(lines + 1, 0, 0, allocateArray<i32>(lines + 2));
  let count = 0;
  let recordStart = start;
  let next = bounds.values + 4;
  store<i32>(records.offsets, 0);
  store<usize>(bounds.values, start);
  for (let window = start; window < end;) {
    const within: u64 = end - window < WINDOW ? (u64(1) << u64(end - window)) - 1 : -1;
    let delimiters = windowOf(window, delimiter, delimiter, delimiter) & within;
    let stops = windowOf(window, quote, LINE_FEED, RETURN) & within;
    let resume: usize;
    do {
      for (let bits = delimiters & ((stops & -stops) - 1); bits; bits &= bits - 1, next += 4)
        store<usize>(next, window + usize(ctz(bits)) + 1);
      resume = window + usize(ctz(stops));
      if (stops == 0) break;
      if (byteAt(resume) == quote) {
        const passed = passQuote(dialect, resume, start, end);
        if (passed <= usize(Unclosed.ForGood)) records.setNull(count);
        resume = passed <= usize(Unclosed.ForGood) ? findAny(resume, end, RETURN, LINE_FEED, RETURN) : passed;
      } else {
        store<usize>(next, resume + 1);
        put<i32>(records.offsets, ++count, i32((next + 4 - bounds.values) >> 2));
        recordStart = resume = pastLineBreak(resume, end);
        store<usize>(next, recordStart, 4);
        next += 8;
      }
      const ahead = u64(-1) << u64(resume - window);
      delimiters &= ahead;
      stops &= ahead;
    } while (resume - window < WINDOW);
    window = resume;
  }
  if (recordStart < end) {
    store<usize>(next, end + 1);
    put<i32>(records.offsets, ++count, i32((next + 4 - bounds.values) >> 2));
  }
  records.length = count;
  records.child = bounds;
  return records;
}

/** @inline */
function isEmpty(start: usize, end: usize, delimiter: u32): bool {
  while (start < end && (byteAt(start) == delimiter || byteAt(start) == SPACE || byteAt(start) == TAB)) start++;
  return start == end;
}

/** A RecordKind for each record, where a row has from `fewest` to `most` fields. */
export function csvRecordKinds(records: Column, fewest: i32, most: i32, delimiter: u32): Column {
  const kinds = Column.of<u8>(records.length);
  const bounds = (records.child as Column).values;
  for (let row = 0; row < records.length; row++) {
    const fields = i32(records.size(row)) - 1;
    const fits = fields >= fewest && fields <= most;
    const end = at<usize>(bounds, records.endOffset(row) - 1) - 1;
    let kind = fits && records.isValid(row) ? RecordKind.Filled : RecordKind.Malformed;
    if (isEmpty(at<usize>(bounds, records.offset(row)), end, delimiter))
      kind = fits && (fields > 1 || most == 1) ? RecordKind.Empty : RecordKind.Blank;
    kinds.set<u8>(row, u8(kind));
  }
  return kinds;
}
