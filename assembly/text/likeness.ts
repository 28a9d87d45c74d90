// Edit distances, Soundex codes and check digits.
import { allocateArray } from '../core/arena';
import { byteAt, CASE_BIT, isDigit, ZERO } from '../core/ascii';
import { at, copyOver, put } from '../core/bytes';
import { Column } from '../core/column';
import { sizeWithin } from './characters';

export function longestRow(text: Column): i32 {
  let longest: usize = 0;
  for (let row = 0; row < text.length; row++) longest = max(longest, text.size(row));
  return i32(longest);
}

/** Writes each character's bytes as one word, and returns their count. */
function spell(words: usize, source: usize, end: usize): i32 {
  let count = 0;
  while (source < end) {
    const size = sizeWithin(source, end);
    put<u32>(words, count++, load<u32>(source) << (32 - 8 * u32(size)));
    source += size;
  }
  return count;
}

/** The edit distance if it is within `band`, and otherwise something larger. Only cells that near the diagonal count. */
function bandedDistance(a: usize, aCount: i32, b: usize, bCount: i32, band: i32, costs: usize): i32 {
  for (let column = 0; column <= bCount; column++) put<i32>(costs, column, column);
  for (let line = 1; line <= aCount; line++) {
    const character = at<u32>(a, line - 1);
    const first = max(1, line - band);
    let diagonal = at<i32>(costs, first - 1);
    let left = line;
    put<i32>(costs, first - 1, left);
    for (let column = first, last = min(bCount, line + band); column <= last; column++) {
      const above = at<i32>(costs, column);
      left = min(min(left, above) + 1, diagonal + i32(character != at<u32>(b, column - 1)));
      put<i32>(costs, column, left);
      diagonal = above;
    }
  }
  return at<i32>(costs, bCount);
}

/** A distance above its threshold is -1. A row that would take more than `mostCells` comparisons fails. */
export function editDistances(left: Column, right: Column, thresholds: Column, mostCells: f64): Column {
  const distances = Column.of<i32>(left.length);
  const a = allocateArray<u32>(longestRow(left));
  const b = allocateArray<u32>(longestRow(right));
  const costs = allocateArray<i32>(longestRow(right) + 1);
  for (let row = 0; row < left.length; row++) {
    distances.set<i32>(row, -1);
    if (!left.isValid(row) || !right.isValid(row) || !thresholds.isValid(row)) continue;
    const aCount = spell(a, left.start(row), left.end(row));
    const bCount = spell(b, right.start(row), right.end(row));
    const band = min(thresholds.get<i32>(row), max(aCount, bCount));
    if (abs(aCount - bCount) > band) continue;
    if (f64(aCount) * min(f64(bCount), 2 * f64(band) + 1) > mostCells) {
      distances.setNull(row);
      continue;
    }
    const distance = bandedDistance(a, aCount, b, bCount, band, costs);
    if (distance <= band) distances.set<i32>(row, distance);
  }
  return distances;
}

const LETTERS: u32 = 26;
/** The digit of H and W, which neither count nor part their neighbours. */
const SILENT: u8 = 7;
const SOUNDS = memory.data<u8>([0, 1, 2, 3, 0, 1, 2, 7, 0, 2, 2, 4, 5, 5, 0, 1, 2, 6, 2, 3, 0, 1, 7, 2, 0, 2]);

/** @inline */
function letterAt(address: usize): u32 {
  return (byteAt(address) | CASE_BIT) - 0x61;
}

function writeSoundex(cursor: usize, start: usize, end: usize): void {
  store<u32>(cursor, ZERO * 0x01010101);
  store<u8>(cursor, byteAt(start) & ~CASE_BIT);
  let last = at<u8>(SOUNDS, letterAt(start));
  for (let source = start + 1, written: usize = 1; source < end && written < 4; source++) {
    const sound: u8 = letterAt(source) < LETTERS ? at<u8>(SOUNDS, letterAt(source)) : 0;
    if (sound == SILENT) continue;
    if (sound && sound != last) store<u8>(cursor + written++, ZERO + sound);
    last = sound;
  }
}

/** Text that does not start with an ASCII letter stays as it is. */
export function soundexCodes(text: Column): Column {
  const result = Column.text(text.length, text.totalSize + 3 * u64(text.length));
  let cursor = result.values;
  for (let row = 0; row < text.length; row++) {
    const isWord = text.size(row) > 0 && letterAt(text.start(row)) < LETTERS;
    if (isWord) writeSoundex(cursor, text.start(row), text.end(row));
    else copyOver(cursor, text.start(row), text.size(row));
    cursor += isWord ? 4 : text.size(row);
    result.endRow(row, cursor);
  }
  return result;
}

/** Defers rows that may have the digits of another script. */
export function luhnChecks(text: Column): Column {
  const flags = Column.of<u8>(text.length);
  for (let row = 0; row < text.length; row++) {
    const start = text.start(row);
    let source = text.end(row);
    let sum: u64 = 0;
    for (let doubles: u32 = 0; source > start && isDigit(byteAt(source - 1)); doubles ^= 1) {
      const value = (byteAt(--source) - ZERO) << doubles;
      sum += value > 9 ? value - 9 : value;
    }
    if (source > start && byteAt(source - 1) >= 0x80) flags.defer(row);
    flags.set<bool>(row, source == start && text.size(row) > 0 && sum % 10 == 0);
  }
  return flags;
}
