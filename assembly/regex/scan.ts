// Moving over well-formed text. The middle of a four-byte character stands for the place between
// its UTF-16 halves, where Java may start a match.
import { byteAt } from '../core/ascii';
import { isContinuation } from '../core/utf8';
import { hasAscii, hasCodePoint, hasWide, lanesOutside } from '../text/character-set';
import { codePointAt } from '../text/characters';

const LOW_SURROGATE: u32 = 0xdc00;

/** @inline */
export function nextCharacter(address: usize): usize {
  const lead = byteAt(address);
  return address + (lead < 0x80 ? 1 : lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4);
}

/** @inline */
export function previousCharacter(address: usize): usize {
  do address--;
  while (isContinuation(byteAt(address)));
  return address;
}

export function characterAt(address: usize): u32 {
  return isContinuation(byteAt(address)) ? LOW_SURROGATE : codePointAt(address);
}

/** @inline */
export function isIn(set: usize, address: usize): bool {
  const lead = byteAt(address);
  return lead < 0x80 ? hasAscii(set, lead) : hasCodePoint(set, characterAt(address));
}

/**
 * The end of a run of the set's characters.
 * @inline
 */
export function skipRun(set: usize, cursor: usize, end: usize): usize {
  while (cursor < end) {
    const ascii = usize(ctz(lanesOutside(set, v128.load(cursor)) | 0x10000));
    cursor += ascii;
    if (ascii == 16) continue;
    if (cursor >= end || byteAt(cursor) < 0x80 || !hasCodePoint(set, characterAt(cursor))) break;
    cursor = nextCharacter(cursor);
  }
  return min(cursor, end);
}

/**
 * The first of the set's characters, or `end`.
 * @inline
 */
export function findInClass(set: usize, cursor: usize, end: usize): usize {
  const wide = -i32(hasWide(set));
  while (cursor < end) {
    const bytes = v128.load(cursor);
    const skipped = usize(ctz(~lanesOutside(set, bytes) | (i8x16.bitmask(bytes) & wide)));
    cursor += skipped;
    if (skipped < 16) break;
  }
  return min(cursor, end);
}

/** @inline */
export function nextStart(address: usize, byHalves: bool): usize {
  return byHalves && byteAt(address) >= 0xf0 ? address + 2 : nextCharacter(address);
}

/** @inline */
export function previousStart(address: usize, byHalves: bool): usize {
  const previous = previousCharacter(address);
  return byHalves && address - previous == 4 ? previous + 2 : previous;
}
