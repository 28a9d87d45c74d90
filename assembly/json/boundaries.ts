// Finds where records end by brackets and quotes alone, so that a file can be shared out before it is parsed.
import { allocateRecord } from '../core/arena';
import { byteAt, CASE_BIT } from '../core/ascii';
import { lanesWithin } from '../core/bytes';
import { Column } from '../core/column';
import { BACKSLASH, CLOSE_OBJECT, COMMA, lanesOf, OPEN_OBJECT, QUOTE } from './characters';

/** Five 32-bit numbers, as in src/formats/json/layout.ts. Scanning can go on from one text to the next. */
@unmanaged
export class Nesting {
  /** Negative once the container that holds the records has closed. */
  depth: i32;
  inString: i32;
  afterBackslash: i32;
  /** Where the last comma between records stands, and where the last record that is a container ends; or -1. */
  lastComma: i32;
  lastEnd: i32;

  static create(): Nesting {
    const nesting = allocateRecord<Nesting>();
    nesting.depth = nesting.inString = nesting.afterBackslash = 0;
    return nesting;
  }
}

/** @inline */
function bitsOf(block: usize, byte: u32, ignoredBit: u32): u64 {
  const ignored = i8x16.splat(i8(ignoredBit));
  const first = i8x16.bitmask(lanesOf(v128.or(v128.load(block), ignored), byte));
  const second = i8x16.bitmask(lanesOf(v128.or(v128.load(block, 16), ignored), byte));
  const third = i8x16.bitmask(lanesOf(v128.or(v128.load(block, 32), ignored), byte));
  const fourth = i8x16.bitmask(lanesOf(v128.or(v128.load(block, 48), ignored), byte));
  return u64(u32(first | (second << 16))) | (u64(u32(third | (fourth << 16))) << 32);
}

/**
 * Each bit becomes the parity of the bits up to it.
 * @inline
 */
function runningParity(bits: u64): u64 {
  bits ^= bits << 1;
  bits ^= bits << 2;
  bits ^= bits << 4;
  bits ^= bits << 8;
  bits ^= bits << 16;
  return bits ^ (bits << 32);
}

/** The bytes of a block that follow a backslash which is not itself escaped. */
function escapedBits(nesting: Nesting, backslashes: u64, last: u64): u64 {
  let escaped = u64(nesting.afterBackslash);
  nesting.afterBackslash = 0;
  for (let left = backslashes & ~escaped; left; left &= ~escaped) {
    const backslash = left & -left;
    left ^= backslash;
    escaped |= backslash << 1;
    if (backslash == last) nesting.afterBackslash = 1;
  }
  return escaped;
}

/** Returns where it stopped: at the end, at the bracket that closes the records, or at the first comma between two if asked to. */
export function scanNesting(nesting: Nesting, start: usize, end: usize, stopsAtComma: bool): usize {
  nesting.lastComma = nesting.lastEnd = -1;
  for (let block = start; block < end; block += 64) {
    const size = u64(min<usize>(end - block, 64));
    const last = u64(1) << (size - 1);
    const within = last | (last - 1);
    const backslashes = bitsOf(block, BACKSLASH, 0) & within;
    let quotes = bitsOf(block, QUOTE, 0) & within;
    if (backslashes | u64(nesting.afterBackslash)) quotes &= ~escapedBits(nesting, backslashes, last);
    const strings = runningParity(quotes) ^ u64(-i64(nesting.inString));
    nesting.inString = i32(strings >> 63);
    const outside = within & ~strings;
    const opening = bitsOf(block, OPEN_OBJECT, CASE_BIT) & outside;
    const closing = bitsOf(block, CLOSE_OBJECT, CASE_BIT) & outside;
    if (nesting.depth > i32(popcnt(closing))) {
      nesting.depth += i32(popcnt(opening) - popcnt(closing));
      continue;
    }
    for (let marks = opening | closing | (bitsOf(block, COMMA, 0) & outside); marks; marks &= marks - 1) {
      const position = block + usize(ctz(marks));
      const bit = marks & -marks;
      nesting.depth += i32((opening & bit) != 0) - i32((closing & bit) != 0);
      if (nesting.depth > 0) continue;
      const isComma = byteAt(position) == COMMA;
      if (nesting.depth < 0 || (isComma && stopsAtComma)) return position;
      if (isComma) nesting.lastComma = i32(position - start);
      else nesting.lastEnd = i32(position + 1 - start);
    }
  }
  return end;
}

/** `scanNesting` for TypeScript, which gets the count of bytes passed. */
export function scanJsonNesting(state: Column, start: usize, size: usize, stopsAtComma: bool): i32 {
  return i32(scanNesting(changetype<Nesting>(state.values), start, start + size, stopsAtComma) - start);
}

export function countJsonLineEnds(start: usize, size: usize, lineEnd: i32): i32 {
  let count = 0;
  for (let done: usize = 0; done < size; done += 16)
    count += popcnt(i8x16.bitmask(lanesOf(v128.load(start + done), lineEnd)) & lanesWithin(size - done));
  return count;
}
