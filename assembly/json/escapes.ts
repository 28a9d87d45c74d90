import { byteAt, CASE_BIT, isDigit, LOWER_A, LOWER_F, ZERO } from '../core/ascii';
import {
  APOSTROPHE,
  BACKSLASH,
  BACKSPACE,
  FORM_FEED,
  LINE_FEED,
  LOWER_U,
  QUOTE,
  RETURN,
  SLASH,
  TAB,
} from './characters';

const LOWER_B: u32 = 0x62;
const LOWER_N: u32 = 0x6e;
const LOWER_R: u32 = 0x72;
const LOWER_T: u32 = 0x74;

/** What the letter after a backslash stands for, or 0. */
export function escapedByte(letter: u32, allowsApostrophe: bool): u32 {
  if (letter == QUOTE || letter == BACKSLASH || letter == SLASH) return letter;
  if (letter == LOWER_N) return LINE_FEED;
  if (letter == LOWER_T) return TAB;
  if (letter == LOWER_R) return RETURN;
  if (letter == LOWER_B) return BACKSPACE;
  if (letter == LOWER_F) return FORM_FEED;
  return letter == APOSTROPHE && allowsApostrophe ? letter : 0;
}

/** The value of `\uXXXX`, or -1 for anything else. */
export function readUnit(start: usize, end: usize): i32 {
  if (start + 6 > end || byteAt(start) != BACKSLASH || byteAt(start + 1) != LOWER_U) return -1;
  let unit: u32 = 0;
  for (let cursor = start + 2; cursor < start + 6; cursor++) {
    const byte = byteAt(cursor);
    const letter = (byte | CASE_BIT) - LOWER_A;
    if (!isDigit(byte) && letter >= 6) return -1;
    unit = unit * 16 + (isDigit(byte) ? byte - ZERO : letter + 10);
  }
  return i32(unit);
}

/** In UTF-8. Returns the cursor after it. */
export function writeCodePoint(cursor: usize, point: i32): usize {
  const trailing = i32(point >= 0x80) + i32(point >= 0x800) + i32(point >= 0x10000);
  store<u8>(cursor++, trailing ? (0xff80 >> trailing) | (point >> (6 * trailing)) : point);
  for (let left = trailing - 1; left >= 0; left--) store<u8>(cursor++, 0x80 | ((point >> (6 * left)) & 0x3f));
  return cursor;
}
