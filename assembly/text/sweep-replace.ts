// Replacements that sweep over all of a column's bytes at once, and only then work out where rows end.
import { allocateArray } from '../core/arena';
import { at, bytesEqual, copyOver, fillOver, put } from '../core/bytes';
import { Column } from '../core/column';
import { lanesInClass, packEight, packingTable } from './byte-classes';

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

/** The places at which the needle's first and last bytes stand; returns how many there are. */
function findCandidates(places: usize, values: usize, size: usize, needle: usize, needleSize: usize): i32 {
  const first = v128.load8_splat(needle);
  const last = v128.load8_splat(needle + needleSize - 1);
  let cursor = places;
  for (let done: usize = 0; done < size; done += 16) {
    const firsts = i8x16.eq(v128.load(values + done), first);
    let found = i8x16.bitmask(v128.and(firsts, i8x16.eq(v128.load(values + done + needleSize - 1), last)));
    // The first is written whether it is there or not, since a branch on it could not be predicted.
    do {
      store<usize>(cursor, done + usize(ctz(found)));
      cursor += usize(found != 0) * 4;
      found &= found - 1;
    } while (found);
  }
  let count = i32((cursor - places) >> 2);
  while (count && at<usize>(places, count - 1) >= size) count--;
  return count;
}

/** Keeps the candidates that match, lie within one row, and do not overlap; `counts` gets each row's number of them. */
function keepMatches(places: usize, count: i32, text: Column, counts: usize, needle: usize, needleSize: usize): i32 {
  const ends = text.offsets + 4;
  const values = text.values;
  let matches = 0;
  let free: usize = 0;
  for (let index = 0, row = 0; index < count; index++) {
    const place = at<usize>(places, index);
    row += i32(at<usize>(ends, row) <= place);
    while (at<usize>(ends, row) <= place) row++;
    if (place < free || place + needleSize > at<usize>(ends, row) || !bytesEqual(values + place, needle, needleSize))
      continue;
    put<usize>(places, matches++, place);
    put<i32>(counts, row, at<i32>(counts, row) + 1);
    free = place + needleSize;
  }
  return matches;
}

/** Replaces each occurrence of a constant that is not empty by another. */
export function replaceConstant(text: Column, search: Column, replacement: Column): Column {
  const size = usize(text.totalSize);
  const needleSize = search.size(0);
  const newSize = replacement.size(0);
  const growth = i32(newSize) - i32(needleSize);
  const places = allocateArray<usize>(i32(size) + 16);
  const counts = allocateArray<i32>(text.length);
  fillOver(counts, 0, usize(text.length) * 4);
  const candidates =
    needleSize > size ? 0 : findCandidates(places, text.values, size - needleSize + 1, search.values, needleSize);
  const matches = keepMatches(places, candidates, text, counts, search.values, needleSize);

  const result = Column.text(text.length, u64(i64(size) + i64(matches) * i64(growth)));
  const values = text.values;
  const inserted = replacement.values;
  let cursor = result.values;
  let copied: usize = 0;
  for (let index = 0; index < matches; index++) {
    const gap = at<usize>(places, index) - copied;
    copyOver(cursor, values + copied, gap);
    copyOver(cursor + gap, inserted, newSize);
    cursor += gap + newSize;
    copied += gap + needleSize;
  }
  copyOver(cursor, values + copied, size - copied);
  for (
    let row = 0, length = text.length, shift = 0, ends = result.offsets + 4, offsets = text.offsets + 4;
    row < length;
    row++
  ) {
    shift += at<i32>(counts, row) * growth;
    put<i32>(ends, row, at<i32>(offsets, row) + shift);
  }
  return result;
}
