// Most characters keep their size when their case changes. Then the offsets can stay, the ASCII of
// all rows changes in one sweep, and only the other characters are looked at one by one.
import { byteAt, CASE_BIT, LOWER_A, SPACE } from '../core/ascii';
import { at } from '../core/bytes';
import { Column } from '../core/column';
import { characterSize } from '../core/utf8';
import { changeAscii, mappingAt, UNCHANGED } from './letter-case';
import { LetterCase } from './kinds';
import { changeMainScript } from './script-case';
import { markedPositions, markLanes, newMarks, unmark } from './marks';

/**
 * Tells whether the character kept its size.
 * @inline
 */
function changeInPlace(target: usize, source: usize, end: usize, table: usize): bool {
  const size = characterSize(byteAt(source));
  const mapping = mappingAt(source, size, end, table);
  const bytes = mapping == UNCHANGED ? load<u32>(source) : u32(mapping);
  store<u16>(target, bytes);
  if (size > 2) store<u8>(target, bytes >> 16, 2);
  return mapping == UNCHANGED || mapping >> 56 == u64(size);
}

/** The characters outside ASCII, but for those from U+3000 to U+9FFF, which have no case. */
function markOthers(source: usize, size: usize): usize {
  const marks = newMarks(size);
  for (let position: usize = 0; position < size; position += 16) {
    const bytes = v128.load(source + position);
    // The first byte of such a character has its two top bits set.
    const leads = v128.and(bytes, i8x16.add(bytes, bytes));
    const caseless = i8x16.le_u(i8x16.sub(bytes, i8x16.splat(i8(0xe3))), i8x16.splat(i8(0xe9 - 0xe3)));
    markLanes(marks, position, v128.andnot(leads, caseless));
  }
  unmark(marks, size, 16);
  return marks;
}

/** Changes characters of two bytes from `index` on, without a call, and returns the first that is or becomes another size. */
function changePairs(target: usize, source: usize, others: Column, index: i32, table: usize, titles: usize): i32 {
  for (let count = others.length, positions = others.values; index < count; index++) {
    const position = at<usize>(positions, index);
    const pair = u32(load<u16>(source + position));
    if (pair & 0x20) break;
    const mappings = select<usize>(titles, table, byteAt(source + position - 1) == SPACE);
    const mapping = at<u64>(mappings, ((pair & 0x1f) << 6) | ((pair >> 8) & 0x3f));
    if (u32(mapping >> 56) & ~2) break;
    store<u16>(target + position, select<u32>(u32(mapping), pair, mapping != UNCHANGED));
  }
  return index;
}

function changeOthers(target: usize, source: usize, size: usize, table: usize, titles: usize): bool {
  const marks = markOthers(source, size);
  changeMainScript(target, source, size, marks, table, titles != table);
  const others = markedPositions(marks, size);
  for (let index = 0; index < others.length; index++) {
    index = changePairs(target, source, others, index, table, titles);
    if (index == others.length) break;
    const position = others.get<usize>(index);
    const mappings = select<usize>(titles, table, byteAt(source + position - 1) == SPACE);
    if (!changeInPlace(target + position, source + position, source + size, mappings)) return false;
  }
  return true;
}

function changeRowStarts(target: usize, text: Column, titles: usize): bool {
  const offsets = text.offsets;
  const values = text.values;
  const size = at<usize>(offsets, text.length);
  for (let row = 0, length = text.length; row < length; row++) {
    const start = at<usize>(offsets, row);
    if (start == size) break;
    const first = byteAt(values + start);
    if (first < 0x80) store<u8>(target + start, first ^ (u32(first - LOWER_A < 26) * CASE_BIT));
    else if (!changeInPlace(target + start, values + start, values + size, titles)) return false;
  }
  return true;
}

/** For valid UTF-8. Gives the column itself back if a character would change its size, or is irregular. */
export function sweepCase(text: Column, letterCase: LetterCase, table: usize, titles: usize): Column {
  const size = usize(text.totalSize);
  const source = text.values;
  const target = Column.of<u8>(i32(size)).values;
  for (let done: usize = 0; done < size; done += 16)
    v128.store(target + done, changeAscii(source + done, letterCase, false));
  if (table && !changeOthers(target, source, size, table, titles)) return text;
  if (letterCase == LetterCase.Title && !changeRowStarts(target, text, titles)) return text;
  return Column.create(text.length, 0, target, text.offsets);
}
