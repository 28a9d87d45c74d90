// Which kind of date or time a text spells in ISO's form, if any.
import {
  byteAt,
  COLON,
  DOT,
  isDigit,
  isSign,
  MINUS,
  readDigits,
  skipDigits,
  SPACE,
  UPPER_T,
  UPPER_Z,
  ZERO,
} from '../core/ascii';
import { isDate } from '../time/calendar';
import { Kind } from './kinds';

/**
 * Two digits after a given byte, or 100 for anything else.
 * @inline
 */
function pairAfter(address: usize, separator: u32): i32 {
  const tens = byteAt(address + 1) - ZERO;
  const ones = byteAt(address + 2) - ZERO;
  return byteAt(address) == separator && tens < 10 && ones < 10 ? i32(tens * 10 + ones) : 100;
}

function isOffset(start: usize, end: usize): bool {
  const size = end - start;
  const sign = byteAt(start);
  if (size == 1) return sign == UPPER_Z;
  if (!isSign(sign) || pairAfter(start, sign) > 17) return false;
  if (size == 5) return pairAfter(start + 2, byteAt(start + 2)) < 60;
  return size == 3 || (size == 6 && pairAfter(start + 3, COLON) < 60);
}

/** For text that starts with four digits and a hyphen. */
export function kindOfTime(start: usize, end: usize): Kind {
  const size = end - start;
  const month = pairAfter(start + 4, MINUS);
  if (size < 10 || month > 12 || !isDate(i32(readDigits(start, 4)), month, pairAfter(start + 7, MINUS)))
    return Kind.Text;
  if (size == 10) return Kind.Date;
  const hour = pairAfter(start + 10, byteAt(start + 10) == UPPER_T ? UPPER_T : SPACE);
  if (size < 16 || hour > 23 || pairAfter(start + 13, COLON) > 59) return Kind.Text;
  if (size == 16) return Kind.LocalTime;
  if (size < 19 || pairAfter(start + 16, COLON) > 59) return Kind.Text;
  let cursor = start + 19;
  if (cursor + 1 < end && byteAt(cursor) == DOT && isDigit(byteAt(cursor + 1))) {
    const pastMicros = cursor + 7;
    cursor = skipDigits(cursor + 1, end);
    for (let digit = pastMicros; digit < cursor; digit++) if (byteAt(digit) != ZERO) return Kind.Text;
  }
  return cursor == end ? Kind.LocalTime : isOffset(cursor, end) ? Kind.Instant : Kind.Text;
}
