import { byteAt } from '../core/ascii';
import { at, findBytes, lanesWithin, put } from '../core/bytes';
import { Column } from '../core/column';
import { claimForever } from '../core/host';
import { TextWriter } from '../core/text-writer';
import { characterSize } from '../core/utf8';

/** Replaces each occurrence, from the left. An empty search changes nothing. */
export function replaceText(text: Column, search: Column, replacement: Column): Column {
  const writer = TextWriter.create(text.length, text.totalSize + text.totalSize / 4);
  for (let row = 0; row < text.length; row++) {
    const end = text.end(row);
    const size = search.size(row);
    let source = text.start(row);
    while (true) {
      const found = size ? findBytes(source, end, search.start(row), size) : end;
      writer.write(source, found - source);
      if (found == end) break;
      writer.write(replacement.start(row), replacement.size(row));
      source = found + size;
    }
    writer.endRow(row);
  }
  return writer.column;
}

/**
 * A bit for each byte that is in a class of ASCII characters. `members` has a byte for each low
 * nibble, with a bit for each high one. `outside` is all ones if all other characters belong too.
 * @inline
 */
function lanesInClass(bytes: v128, members: v128, outside: i32): i32 {
  const highBits = i8x16(1, 2, 4, 8, 16, 32, 64, -128, 0, 0, 0, 0, 0, 0, 0, 0);
  const byLow = i8x16.swizzle(members, v128.and(bytes, i8x16.splat(0x0f)));
  const byHigh = i8x16.swizzle(highBits, v128.and(i16x8.shr_u(bytes, 4), i8x16.splat(0x0f)));
  const absent = i8x16.bitmask(i8x16.eq(v128.and(byLow, byHigh), i8x16.splat(0)));
  return (absent ^ 0xffff) | (i8x16.bitmask(bytes) & outside);
}

let packings: usize = 0;

/** For each pattern of eight bits, the swizzle that moves the bytes of its set bits to the front. */
function packingTable(): usize {
  if (packings) return packings;
  packings = claimForever(256 * 8);
  for (let pattern = 0; pattern < 256; pattern++) {
    let places: u64 = 0;
    for (let bit = 7; bit >= 0; bit--) if ((pattern >> bit) & 1) places = (places << 8) | u64(bit);
    put<u64>(packings, pattern, places);
  }
  return packings;
}

/** @inline */
function packEight(cursor: usize, source: usize, kept: i32, table: usize): usize {
  const packed = i8x16.swizzle(v128.load64_zero(source), v128.load64_zero(table + usize(kept) * 8));
  v128.store64_lane(cursor, packed, 0);
  return cursor + usize(popcnt(kept));
}

/** Drops the characters of a class, without a branch on the characters. */
export function removeClass(text: Column, members: usize, includesOthers: bool): Column {
  const result = Column.text(text.length, text.totalSize);
  const table = packingTable();
  const bitmap = v128.load(members);
  const outside = -i32(includesOthers);
  const offsets = text.offsets;
  const values = text.values;
  let cursor = result.values;
  for (let row = 0, length = text.length; row < length; row++) {
    const end = values + at<usize>(offsets + 4, row);
    for (let source = values + at<usize>(offsets, row); source < end; source += 16) {
      const kept = ~lanesInClass(v128.load(source), bitmap, outside) & lanesWithin(end - source);
      cursor = packEight(packEight(cursor, source, kept & 0xff, table), source + 8, kept >> 8, table);
    }
    result.endRow(row, cursor);
  }
  return result;
}

/** Replaces each character of a class, or each run of them, by a constant. */
export function replaceClass(
  text: Column,
  members: usize,
  includesOthers: bool,
  wholeRuns: bool,
  replacement: Column,
): Column {
  const writer = TextWriter.create(text.length, text.totalSize + text.totalSize / 4);
  const bitmap = v128.load(members);
  for (let row = 0; row < text.length; row++) {
    const end = text.end(row);
    let inRun = false;
    for (let source = text.start(row); source < end;) {
      const matching = lanesInClass(v128.load(source), bitmap, -i32(includesOthers));
      const unmatched = min(usize(ctz(matching | 0x10000)), end - source);
      if (unmatched) writer.write(source, unmatched);
      else if (!inRun) writer.write(replacement.values, replacement.size(0));
      inRun = wholeRuns && unmatched == 0;
      source += unmatched ? unmatched : characterSize(byteAt(source));
    }
    writer.endRow(row);
  }
  return writer.column;
}
