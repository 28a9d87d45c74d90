// The host of a URL, by the rules of java.net.URI.
import { byteAt, CASE_BIT, COLON, DOT, isDigit, MINUS, ZERO } from '../core/ascii';
import { findByte } from '../core/bytes';

const PERCENT: u8 = 0x25;
const OPENING_BRACKET: u32 = 0x5b;
const CLOSING_BRACKET: u8 = 0x5d;
const UNDERSCORE: u32 = 0x5f;

/** @inline */
function isLetterOrDigit(byte: u32): bool {
  return isDigit(byte) || (byte | CASE_BIT) - 0x61 < 26;
}

/** A hexadecimal digit's value, or -1. */
export function hexValue(byte: u32): i32 {
  const letter = (byte | CASE_BIT) - 0x61;
  return isDigit(byte) ? i32(byte - ZERO) : letter < 6 ? i32(letter + 10) : -1;
}

function isNumberUpTo(start: usize, end: usize, most: u64): bool {
  let value: u64 = 0;
  for (let cursor = start; cursor < end; cursor++) {
    value = value * 10 + u64(byteAt(cursor) - ZERO);
    if (!isDigit(byteAt(cursor)) || value > most) return false;
  }
  return start < end;
}

function isIpv4(start: usize, end: usize): bool {
  for (let part = 0; part < 3; part++) {
    const dot = findByte(start, end, u8(DOT));
    if (dot == end || !isNumberUpTo(start, dot, 255)) return false;
    start = dot + 1;
  }
  return isNumberUpTo(start, end, 255);
}

function isIpv6(cursor: usize, end: usize): bool {
  let groups = 0;
  let isShortened = cursor + 2 <= end && byteAt(cursor) == COLON && byteAt(cursor + 1) == COLON;
  if (isShortened) cursor += 2;
  while (cursor < end) {
    if (isIpv4(cursor, end)) {
      groups += 2;
      break;
    }
    const group = cursor;
    while (cursor < end && hexValue(byteAt(cursor)) >= 0) cursor++;
    if (cursor == group || cursor - group > 4) return false;
    groups++;
    if (cursor == end) break;
    if (byteAt(cursor) != COLON || ++cursor == end) return false;
    if (byteAt(cursor) != COLON) continue;
    if (isShortened) return false;
    isShortened = true;
    cursor++;
  }
  return isShortened ? groups < 8 : groups == 8;
}

function isScope(start: usize, end: usize): bool {
  for (let cursor = start; cursor < end; cursor++) {
    const byte = byteAt(cursor);
    if (!isLetterOrDigit(byte) && byte != UNDERSCORE && byte != DOT) return false;
  }
  return start < end;
}

/** Labels with dots between them and perhaps one after. Of several, the last starts with a letter. */
function isHostName(start: usize, end: usize): bool {
  let label = start;
  for (let cursor = start; cursor < end; cursor++) {
    label = cursor;
    while (cursor < end && (isLetterOrDigit(byteAt(cursor)) || byteAt(cursor) == MINUS)) cursor++;
    if (cursor == label || byteAt(label) == MINUS || byteAt(cursor - 1) == MINUS) return false;
    if (cursor < end && byteAt(cursor) != DOT) return false;
  }
  return start < end && (label == start || !isDigit(byteAt(label)));
}

/** The end of the host that starts here, or 0 if none does. */
export function hostEnd(start: usize, end: usize): usize {
  if (start < end && byteAt(start) == OPENING_BRACKET) {
    const closing = findByte(start, end, CLOSING_BRACKET);
    const scope = findByte(start, closing, PERCENT);
    return closing < end && isIpv6(start + 1, scope) && (scope == closing || isScope(scope + 1, closing))
      ? closing + 1
      : 0;
  }
  const colon = findByte(start, end, u8(COLON));
  return isHostName(start, colon) || isIpv4(start, colon) ? colon : 0;
}

/** Whether what follows a host is nothing, or a colon and perhaps a number. */
export function isPort(start: usize, end: usize): bool {
  return start == end || (byteAt(start) == COLON && (start + 1 == end || isNumberUpTo(start + 1, end, i32.MAX_VALUE)));
}
