// Looking for one text in another.
import { bytesEqual, findByte, findBytes } from '../core/bytes';
import { Column } from '../core/column';
import { countCharacters } from '../core/utf8';
import { skipWideCharacters } from './characters';

const COMMA: u8 = 0x2c;

/** The last occurrence of a needle that begins before `limit`, or `end`. */
export function findLastBytes(start: usize, limit: usize, end: usize, needle: usize, size: usize): usize {
  if (size > end - start) return end;
  for (let cursor = min(limit, end - size + 1); cursor > start; cursor--) {
    if (load<u8>(cursor - 1) == load<u8>(needle) && bytesEqual(cursor - 1, needle, size)) return cursor - 1;
  }
  return end;
}

/** Counts occurrences, which may overlap, from `from` on, or backwards from before it if `count` is negative. */
export function findOccurrence(start: usize, from: usize, end: usize, needle: usize, size: usize, count: i32): usize {
  let found = end;
  for (; count > 0; count--, from = found + 1) if ((found = findBytes(from, end, needle, size)) == end) return end;
  for (; count < 0; count++, from = found) if ((found = findLastBytes(start, from, end, needle, size)) == end) break;
  return found;
}

export function containsText(text: Column, needles: Column): Column {
  const flags = Column.of<u8>(text.length);
  for (let row = 0, length = text.length; row < length; row++) {
    const size = needles.size(row);
    const end = text.end(row);
    flags.set<bool>(row, size == 0 || findBytes(text.start(row), end, needles.start(row), size) != end);
  }
  return flags;
}

/** Whether each row starts, or ends, with its affix. */
export function hasAffix(text: Column, affixes: Column, atEnd: bool): Column {
  const flags = Column.of<u8>(text.length);
  for (let row = 0, length = text.length; row < length; row++) {
    const size = affixes.size(row);
    const start = atEnd ? text.end(row) - size : text.start(row);
    flags.set<bool>(row, size <= text.size(row) && bytesEqual(start, affixes.start(row), size));
  }
  return flags;
}

function positionOf(start: usize, end: usize, needle: usize, size: usize, from: i32, occurrence: i32): i32 {
  if (size == 0) return 1;
  if (from == 0) return 0;
  const skipped = from > 0 ? from - 1 : countCharacters(start, end) + from + 1;
  const origin = skipped ? skipWideCharacters(start, end, skipped) : start;
  const found = findOccurrence(start, origin, end, needle, size, from > 0 ? occurrence : -occurrence);
  return found == end ? 0 : countCharacters(start, found) + 1;
}

/** The usual search, for the first occurrence from the start, in a loop of its own. */
function firstPositions(text: Column, needle: usize, size: usize): Column {
  const positions = Column.of<i32>(text.length);
  for (let row = 0, length = text.length; row < length; row++) {
    const start = text.start(row);
    const end = text.end(row);
    const found = findBytes(start, end, needle, size);
    positions.set<i32>(row, found == end ? 0 : countCharacters(start, found) + 1);
  }
  return positions;
}

function isAlwaysOne(numbers: Column): bool {
  return numbers.isConstant && numbers.get<i32>(0) == 1;
}

/** Positions from 1, or 0 for none. A negative origin searches backwards. An occurrence below 1 fails. */
export function instrText(text: Column, needles: Column, origins: Column, occurrences: Column): Column {
  if (needles.isConstant && needles.size(0) > 0 && isAlwaysOne(origins) && isAlwaysOne(occurrences)) {
    return firstPositions(text, needles.start(0), needles.size(0));
  }
  const positions = Column.of<i32>(text.length);
  for (let row = 0; row < text.length; row++) {
    const occurrence = occurrences.get<i32>(row);
    const origin = origins.get<i32>(row);
    if (occurrence < 1) positions.setNull(row);
    const found = positionOf(text.start(row), text.end(row), needles.start(row), needles.size(row), origin, occurrence);
    positions.set<i32>(row, found);
  }
  return positions;
}

/** As `instrText`, but an origin that is null or below 1 gives 0, whatever the other arguments are. */
export function locateText(needles: Column, text: Column, origins: Column): Column {
  const positions = Column.of<i32>(text.length);
  for (let row = 0; row < text.length; row++) {
    const origin = origins.isValid(row) ? origins.get<i32>(row) : 0;
    if (origins.isValid(row) && !(text.isValid(row) && needles.isValid(row))) positions.setNull(row);
    const found =
      origin < 1 ? 0 : positionOf(text.start(row), text.end(row), needles.start(row), needles.size(row), origin, 1);
    positions.set<i32>(row, found);
  }
  return positions;
}

function positionInSet(word: usize, size: usize, item: usize, end: usize): i32 {
  for (let position = 1; item <= end; position++) {
    const itemEnd = findByte(item, end, COMMA);
    if (itemEnd - item == size && bytesEqual(item, word, size)) return position;
    item = itemEnd + 1;
  }
  return 0;
}

export function positionsInCommaLists(words: Column, sets: Column): Column {
  const positions = Column.of<i32>(words.length);
  for (let row = 0; row < words.length; row++)
    positions.set<i32>(row, positionInSet(words.start(row), words.size(row), sets.start(row), sets.end(row)));
  return positions;
}
