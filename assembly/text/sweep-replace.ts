// Replacements that sweep over all of a column's bytes at once, and only then work out where rows end.
import { allocateArray } from '../core/arena';
import { at, bytesEqual, copyOver, put } from '../core/bytes';
import { Column } from '../core/column';
import { absentLanes, lanesInClass, packEight, packingTable } from './byte-classes';
import { countMarks, markedPositions, markLanes, marksBefore, newMarks, unmark } from './marks';

/** Drops the characters of a class, without a branch on the characters. */
export function removeClass(text: Column, members: usize, includesOthers: bool): Column {
  const size = usize(text.totalSize);
  const result = Column.text(text.length, u64(size));
  // For each vector: the bytes written before it, and the lanes that it kept.
  const progress = allocateArray<u64>(i32(size >> 4) + 1);
  const table = packingTable();
  const bitmap = v128.load(members);
  const outside = -i32(includesOthers);
  const target = result.values;
  for (
    let source = text.values, end = source + size, cursor = target, note = progress;
    source <= end;
    source += 16, note += 8
  ) {
    const kept = lanesInClass(v128.load(source), bitmap, outside) ^ 0xffff;
    store<usize>(note, cursor - target);
    store<i32>(note, kept, 4);
    cursor = packEight(packEight(cursor, source, kept & 0xff, table), source + 8, kept >> 8, table);
  }
  const ends = result.offsets;
  for (let row = 1, length = text.length, offsets = text.offsets; row <= length; row++) {
    const offset = at<i32>(offsets, row);
    const note = progress + usize(offset >> 4) * 8;
    put<i32>(ends, row, load<i32>(note) + popcnt(load<i32>(note, 4) & ~(-1 << (offset & 15))));
  }
  return result;
}

/** Puts one byte in the place of each ASCII character of a class. The rows keep their sizes. */
export function maskClass(text: Column, members: usize, mask: u8): Column {
  const size = usize(text.totalSize);
  const source = text.values;
  const target = Column.of<u8>(i32(size)).values;
  const bitmap = v128.load(members);
  const masks = i8x16.splat(mask);
  for (let position: usize = 0; position < size; position += 16) {
    const bytes = v128.load(source + position);
    v128.store(target + position, v128.bitselect(bytes, masks, absentLanes(bytes, bitmap)));
  }
  return Column.create(text.length, 0, target, text.offsets);
}

/** `unmark` can clear the positions from which a needle of this size would pass the end of a row. */
export const LONGEST_SWEPT_NEEDLE: usize = 56;

/** Marks where the needle's first, middle and last bytes stand within one row. */
function markCandidates(text: Column, needle: usize, needleSize: usize): usize {
  const size = usize(text.totalSize);
  const marks = newMarks(size);
  const firsts = text.values;
  const middles = firsts + needleSize / 2;
  const lasts = firsts + needleSize - 1;
  const first = v128.load8_splat(needle);
  const middle = v128.load8_splat(needle + needleSize / 2);
  const last = v128.load8_splat(needle + needleSize - 1);
  for (let position: usize = 0; position + needleSize <= size; position += 16) {
    const outer = v128.and(i8x16.eq(v128.load(firsts + position), first), i8x16.eq(v128.load(lasts + position), last));
    markLanes(marks, position, v128.and(outer, i8x16.eq(v128.load(middles + position), middle)));
  }
  unmark(marks, size, 16);
  for (let row = 0, length = text.length, ends = text.offsets + 4; row < length; row++)
    unmark(marks, at<isize>(ends, row) - isize(needleSize - 1), needleSize - 1);
  return marks;
}

/** Keeps the marks, and gives the positions, of the candidates that match and do not overlap. */
function keepMatches(marks: usize, text: Column, needle: usize, needleSize: usize): Column {
  const result = markedPositions(marks, usize(text.totalSize));
  const positions = result.values;
  const values = text.values;
  let matches = 0;
  let free: usize = 0;
  for (let index = 0, count = result.length; index < count; index++) {
    const position = at<usize>(positions, index);
    if (position < free || !bytesEqual(values + position, needle, needleSize)) {
      unmark(marks, position, 1);
      continue;
    }
    put<usize>(positions, matches++, position);
    free = position + needleSize;
  }
  result.length = matches;
  return result;
}

function copyReplacing(cursor: usize, text: Column, matches: Column, needleSize: usize, replacement: Column): void {
  const values = text.values;
  const inserted = replacement.values;
  const newSize = replacement.size(0);
  let source = values;
  for (let position = matches.values, end = position + usize(matches.length) * 4; position < end; position += 4) {
    const gap = values + load<usize>(position) - source;
    copyOver(cursor, source, gap);
    copyOver(cursor + gap, inserted, newSize);
    cursor += gap + newSize;
    source += gap + needleSize;
  }
  copyOver(cursor, source, values + usize(text.totalSize) - source);
}

/** Replaces each occurrence of a constant that is not empty by another. */
export function replaceConstant(text: Column, search: Column, replacement: Column): Column {
  const needleSize = search.size(0);
  const growth = i32(replacement.size(0)) - i32(needleSize);
  const marks = markCandidates(text, search.values, needleSize);
  const matches = keepMatches(marks, text, search.values, needleSize);
  const result = Column.text(text.length, u64(i64(text.totalSize) + i64(matches.length) * i64(growth)));
  copyReplacing(result.values, text, matches, needleSize, replacement);
  const counts = countMarks(marks, usize(text.totalSize));
  for (let row = 1, length = text.length, ends = result.offsets, offsets = text.offsets; row <= length; row++) {
    const offset = at<i32>(offsets, row);
    put<i32>(ends, row, offset + growth * marksBefore(marks, counts, offset));
  }
  return result;
}
