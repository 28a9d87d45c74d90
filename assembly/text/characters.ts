// Moving over characters. Where `inBytes`, the text is binary or all ASCII, so a character is a byte.
import { byteAt } from '../core/ascii';
import { characterSize, countCharacters, isAscii, isContinuation } from '../core/utf8';

export function skipWideCharacters(start: usize, end: usize, count: i64): usize {
  if (count <= 0) return start;
  const least = start + usize(min(count, i64(end - start)));
  if (isAscii(start, least)) return least;
  for (; count > 0 && start < end; count--) start += characterSize(byteAt(start));
  return min(start, end);
}

/**
 * The address after `count` characters, or `end`.
 * @inline
 */
export function skipCharacters(start: usize, end: usize, count: i64, inBytes: bool): usize {
  return inBytes ? start + usize(min(max(count, 0), i64(end - start))) : skipWideCharacters(start, end, count);
}

/** @inline */
export function lengthOf(start: usize, end: usize, inBytes: bool): i32 {
  return inBytes ? i32(end - start) : countCharacters(start, end);
}

/**
 * The size of the character at an address, cut off at `end`.
 * @inline
 */
export function sizeWithin(address: usize, end: usize): usize {
  return min(characterSize(byteAt(address)), end - address);
}

/** The address of the last character of a text that is not empty. */
export function lastCharacter(start: usize, end: usize): usize {
  let lead = end - 1;
  while (lead > start && end - lead < 4 && isContinuation(byteAt(lead))) lead--;
  return characterSize(byteAt(lead)) >= end - lead ? lead : end - 1;
}

/** The code point of a well-formed character. */
export function codePointAt(address: usize): u32 {
  const lead = byteAt(address);
  if (lead < 0x80) return lead;
  const size = characterSize(lead);
  let code = lead & (0x7f >> u32(size));
  for (let index: usize = 1; index < size; index++) code = (code << 6) | (byteAt(address + index) & 0x3f);
  return code;
}

/** Writes a code point as UTF-8, and returns the address after it. */
export function writeCodePoint(cursor: usize, code: u32): usize {
  if (code < 0x80) {
    store<u8>(cursor, code);
    return cursor + 1;
  }
  const size: u32 = code < 0x800 ? 2 : code < 0x10000 ? 3 : 4;
  for (let index = size - 1; index > 0; index--, code >>= 6) store<u8>(cursor + index, 0x80 | (code & 0x3f));
  store<u8>(cursor, (0xf00 >> size) | code);
  return cursor + size;
}
