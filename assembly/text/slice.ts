// Parts of text, by position and by what stands at its ends.
import { byteAt } from '../core/ascii';
import { copyOver, findBytes } from '../core/bytes';
import { Column } from '../core/column';
import { lastCharacter, lengthOf, sizeWithin, skipCharacters } from './characters';

/** Positions count from 1, and from the end where negative. */
export function substringText(text: Column, positions: Column, counts: Column, inBytes: bool): Column {
  const result = Column.text(text.length, text.totalSize);
  let cursor = result.values;
  for (let row = 0, length = text.length; row < length; row++) {
    const end = text.end(row);
    const position = i64(positions.get<i32>(row));
    const first = position < 0 ? position + lengthOf(text.start(row), end, inBytes) : max(position - 1, 0);
    const start = skipCharacters(text.start(row), end, first, inBytes);
    const size = skipCharacters(start, end, i64(counts.get<i32>(row)) + min(first, 0), inBytes) - start;
    copyOver(cursor, start, size);
    cursor += size;
    result.endRow(row, cursor);
  }
  return result;
}

export function lastCharacters(text: Column, counts: Column, inBytes: bool): Column {
  const result = Column.text(text.length, text.totalSize);
  let cursor = result.values;
  for (let row = 0, length = text.length; row < length; row++) {
    const end = text.end(row);
    const dropped = i64(lengthOf(text.start(row), end, inBytes)) - i64(counts.get<i32>(row));
    const start = skipCharacters(text.start(row), end, dropped, inBytes);
    copyOver(cursor, start, end - start);
    cursor += end - start;
    result.endRow(row, cursor);
  }
  return result;
}

/** @inline */
function isAmong(character: usize, size: usize, characters: Column, row: i32): bool {
  return findBytes(characters.start(row), characters.end(row), character, size) != characters.end(row);
}

export function trimCharacters(text: Column, characters: Column, leading: bool, trailing: bool): Column {
  const result = Column.text(text.length, text.totalSize);
  let cursor = result.values;
  for (let row = 0; row < text.length; row++) {
    let start = text.start(row);
    let end = text.end(row);
    while (leading && start < end && isAmong(start, sizeWithin(start, end), characters, row))
      start += sizeWithin(start, end);
    while (trailing && start < end) {
      const last = byteAt(end - 1) < 0x80 ? end - 1 : lastCharacter(start, end);
      if (!isAmong(last, end - last, characters, row)) break;
      end = last;
    }
    copyOver(cursor, start, end - start);
    cursor += end - start;
    result.endRow(row, cursor);
  }
  return result;
}

/** A negative count stands for the length of the insert. */
export function overlayText(text: Column, insert: Column, positions: Column, counts: Column, inBytes: bool): Column {
  // With a negative position, the kept head and tail may both be the whole text.
  const result = Column.text(text.length, 2 * text.totalSize + insert.totalSize);
  let cursor = result.values;
  for (let row = 0; row < text.length; row++) {
    const start = text.start(row);
    const end = text.end(row);
    const position = i64(positions.get<i32>(row));
    const count = counts.get<i32>(row);
    const resume = position + (count < 0 ? lengthOf(insert.start(row), insert.end(row), inBytes) : count);
    const head = skipCharacters(start, end, position - 1, inBytes) - start;
    const skipped = resume < 0 ? resume + lengthOf(start, end, inBytes) : resume - 1;
    const tail = skipCharacters(start, end, skipped, inBytes);
    copyOver(cursor, start, head);
    copyOver(cursor + head, insert.start(row), insert.size(row));
    cursor += head + insert.size(row);
    copyOver(cursor, tail, end - tail);
    cursor += end - tail;
    result.endRow(row, cursor);
  }
  return result;
}

export function reverseText(text: Column, inBytes: bool): Column {
  const result = Column.create(text.length, 0, Column.of<u8>(i32(text.totalSize)).values, text.offsets);
  const backwards = i8x16(15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0);
  for (let row = 0; row < text.length; row++) {
    const end = text.end(row);
    if (inBytes) {
      for (let done: usize = 0; done < text.size(row); done += 16)
        v128.store(result.start(row) + done, i8x16.swizzle(v128.load(end - done - 16), backwards));
      continue;
    }
    let cursor = result.end(row);
    for (let source = text.start(row); source < end;) {
      const size = sizeWithin(source, end);
      cursor -= size;
      for (let index: usize = 0; index < size; index++) store<u8>(cursor + index, byteAt(source++));
    }
  }
  return result;
}
