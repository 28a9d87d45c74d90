// The rules for quotes, which cutting, splitting and copying all share.
import { byteAt, SPACE } from '../core/ascii';

export const TAB: u32 = 0x09;
export const LINE_FEED: u32 = 0x0a;
export const RETURN: u32 = 0x0d;

/** As src/formats/csv/records.ts lays it out. A character that is absent is 0xff, which UTF-8 never holds. */
@unmanaged
export class Dialect {
  delimiter: u32;
  quote: u32;
  escape: u32;
  /** Whether spaces around a field without quotes are dropped. */
  trims: u32;
  /** Counts the fields that start with a quote but are not quoted, such as `"Ace" Bailey`. */
  strayQuotes: u32;
}

/** @inline */
export function isLineBreak(byte: u32): bool {
  return byte == LINE_FEED || byte == RETURN;
}

/**
 * A bit for each of sixteen bytes that is one of three.
 * @inline
 */
export function lanesOf(address: usize, a: u32, b: u32, c: u32): i32 {
  const bytes = v128.load(address);
  const either = v128.or(i8x16.eq(bytes, i8x16.splat(i8(a))), i8x16.eq(bytes, i8x16.splat(i8(b))));
  return i8x16.bitmask(v128.or(either, i8x16.eq(bytes, i8x16.splat(i8(c)))));
}

/**
 * The address of the first byte that is one of three, or `end`.
 * @inline
 */
export function findAny(start: usize, end: usize, a: u32, b: u32, c: u32): usize {
  for (let cursor = start; cursor < end; cursor += 16) {
    const found = lanesOf(cursor, a, b, c);
    if (found) return min(cursor + usize(ctz(found)), end);
  }
  return end;
}

/** @inline */
export function skipSpaces(dialect: Dialect, start: usize, end: usize): usize {
  while (start < end && byteAt(start) == SPACE && dialect.delimiter != SPACE) start++;
  return start;
}

/**
 * Whether the byte at an address, before `end`, makes the next one literal.
 * @inline
 */
export function isEscaping(dialect: Dialect, address: usize, end: usize): bool {
  const next = byteAt(address + 1);
  return address + 1 < end && (next == dialect.quote || next == byteAt(address));
}

/**
 * The quote that closes the one at `opening`, or `end`.
 * @inline
 */
export function closingQuote(dialect: Dialect, opening: usize, end: usize): usize {
  const quote = dialect.quote;
  let cursor = findAny(opening + 1, end, quote, quote, dialect.escape);
  while (cursor < end) {
    const escapes = isEscaping(dialect, cursor, end);
    if (!escapes && byteAt(cursor) == quote) break;
    cursor = findAny(cursor + 1 + usize(escapes), end, quote, quote, dialect.escape);
  }
  return cursor;
}

/** @inline */
function isSeparator(dialect: Dialect, byte: u32): bool {
  return byte == dialect.delimiter || isLineBreak(byte);
}

/** What `passQuote` gives, in place of an address, for a quote that opens a field and does not close it. */
export const enum Unclosed {
  /** No quote follows, though more text might bring one. */
  SoFar = 0,
  /** The next quote is not at the end of a field, and separators lie between. */
  ForGood = 1,
}

/** Where to go on from a quote within the text from `start` to `end`. One in the middle of a field is plain text. */
export function passQuote(dialect: Dialect, quote: usize, start: usize, end: usize): usize {
  let before = quote;
  while (before > start && byteAt(before - 1) == SPACE && dialect.delimiter != SPACE) before--;
  if (before > start && !isSeparator(dialect, byteAt(before - 1))) return quote + 1;
  const closing = closingQuote(dialect, quote, end);
  if (closing == end) return Unclosed.SoFar;
  const after = skipSpaces(dialect, closing + 1, end);
  if (after == end || isSeparator(dialect, byteAt(after))) return after;
  if (findAny(quote, closing, dialect.delimiter, LINE_FEED, RETURN) < closing) return Unclosed.ForGood;
  dialect.strayQuotes++;
  return after;
}
