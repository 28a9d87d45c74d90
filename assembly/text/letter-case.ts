// ASCII changes case a vector at a time. Other characters of the basic plane go through a table
// that TypeScript makes, of 8 bytes each: the new bytes, with their count in the last.
import { byteAt, CASE_BIT, SPACE } from '../core/ascii';
import { at } from '../core/bytes';
import { Column } from '../core/column';
import { characterSize, isAscii, isContinuation } from '../core/utf8';
import { LetterCase } from './kinds';

export const UNCHANGED: u64 = 0;
/** The mapping depends on the characters around. */
const IRREGULAR: u64 = u64.MAX_VALUE;
/** The first two bytes of the pictographs, which have no case, the first byte lowest. */
const PICTOGRAPHS: u32 = 0x9ff0;

/** @inline */
function flipRange(bytes: v128, first: i8, wanted: v128): v128 {
  const inRange = i8x16.lt_u(i8x16.sub(bytes, i8x16.splat(first)), i8x16.splat(26));
  return v128.xor(bytes, v128.and(v128.and(inRange, wanted), i8x16.splat(i8(CASE_BIT))));
}

/** @inline */
export function changeAscii(address: usize, letterCase: LetterCase, startsRow: bool): v128 {
  let upper = i8x16.splat(letterCase == LetterCase.Upper ? -1 : 0);
  if (letterCase == LetterCase.Title) {
    const afterSpace = i8x16.eq(v128.load(address - 1), i8x16.splat(i8(SPACE)));
    upper = v128.or(afterSpace, i32x4.replace_lane(i32x4.splat(0), 0, startsRow ? 0xff : 0));
  }
  return flipRange(flipRange(v128.load(address), 0x41, v128.not(upper)), 0x61, upper);
}

export function isAsciiText(text: Column): bool {
  return isAscii(text.values, text.end(text.length - 1));
}

/** The table's entry for the character at an address. Broken and rare characters are irregular. */
export function mappingAt(address: usize, size: usize, end: usize, table: usize): u64 {
  const second = byteAt(address + 1);
  const third = byteAt(address + 2);
  if (size == 1 || address + size > end || !isContinuation(second)) return IRREGULAR;
  if (size == 2) return at<u64>(table, ((byteAt(address) & 0x1f) << 6) | (second & 0x3f));
  if (!isContinuation(third)) return IRREGULAR;
  if (size == 4)
    return u32(load<u16>(address)) == PICTOGRAPHS && isContinuation(byteAt(address + 3)) ? UNCHANGED : IRREGULAR;
  const code = ((byteAt(address) & 0x0f) << 12) | ((second & 0x3f) << 6) | (third & 0x3f);
  return code < 0x800 ? IRREGULAR : at<u64>(table, code);
}

/** Defers rows with an irregular character. `titles` is the table for a word's first character. */
export function changeCase(text: Column, letterCase: LetterCase, table: usize, titles: usize): Column {
  const result = Column.text(text.length, 3 * text.totalSize);
  let cursor = result.values;
  for (let row = 0; row < text.length; row++) {
    const start = text.start(row);
    const end = text.end(row);
    for (let source = start; source < end;) {
      const ascii = min(usize(ctz(i8x16.bitmask(v128.load(source)) | 0x10000)), end - source);
      if (ascii) {
        v128.store(cursor, changeAscii(source, letterCase, source == start));
        source += ascii;
        cursor += ascii;
        continue;
      }
      const size = characterSize(byteAt(source));
      const startsWord = source == start || byteAt(source - 1) == SPACE;
      const mapping = mappingAt(source, size, end, startsWord ? titles : table);
      if (mapping == IRREGULAR) {
        result.defer(row);
        break;
      }
      store<u64>(cursor, mapping == UNCHANGED ? load<u64>(source) : mapping);
      cursor += mapping == UNCHANGED ? size : usize(mapping >> 56);
      source += size;
    }
    result.endRow(row, cursor);
  }
  return result;
}
