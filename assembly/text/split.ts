// Cutting text at a literal delimiter.
import { copyOver, findByte, findBytes } from '../core/bytes';
import { Column } from '../core/column';
import { sizeWithin } from './characters';
import { PieceWriter } from './piece-writer';
import { findOccurrence } from './search';

/** @inline */
function nextDelimiter(start: usize, end: usize, delimiter: usize, size: usize): usize {
  if (size == 1) return findByte(start, end, load<u8>(delimiter));
  return size ? findBytes(start, end, delimiter, size) : end;
}

/** A positive limit is the most pieces. An empty delimiter cuts between characters. */
export function splitText(text: Column, delimiter: Column, limits: Column): Column {
  const writer = PieceWriter.create(text);
  const needle = delimiter.start(0);
  const size = delimiter.size(0);
  for (let row = 0, length = text.length; row < length; row++) {
    if (text.isValid(row)) {
      const end = text.end(row);
      let start = text.start(row);
      for (let left = limits.get<i32>(row); left != 1 && start < end; left -= i32(left > 0)) {
        const found = size ? nextDelimiter(start, end, needle, size) : start + sizeWithin(start, end);
        if (found == end) break;
        writer.add(start, found);
        start = found + size;
      }
      writer.add(start, end);
    }
    writer.endRow(row);
  }
  return writer.finish();
}

function countPieces(start: usize, end: usize, delimiter: usize, size: usize): i32 {
  let count = 1;
  for (; (start = nextDelimiter(start, end, delimiter, size)) != end; start += size) count++;
  return count;
}

/** Pieces count from 1, and from the end where negative. One that is missing is empty, and piece 0 fails. */
export function splitPart(text: Column, delimiters: Column, numbers: Column): Column {
  const result = Column.text(text.length, text.totalSize);
  let cursor = result.values;
  for (let row = 0, length = text.length; row < length; row++) {
    const end = text.end(row);
    const delimiter = delimiters.start(row);
    const size = delimiters.size(row);
    let start = text.start(row);
    let number = numbers.get<i32>(row);
    if (number == 0) result.setNull(row);
    if (number < 0) number += countPieces(start, end, delimiter, size) + 1;
    let found = nextDelimiter(start, end, delimiter, size);
    for (; number > 1 && found != end; number--) {
      start = found + size;
      found = nextDelimiter(start, end, delimiter, size);
    }
    if (number == 1) {
      copyOver(cursor, start, found - start);
      cursor += found - start;
    }
    result.endRow(row, cursor);
  }
  return result;
}

/** What stands before a delimiter's nth occurrence, or after the nth from the end. */
export function substringIndex(text: Column, delimiters: Column, counts: Column): Column {
  const result = Column.text(text.length, text.totalSize);
  let cursor = result.values;
  for (let row = 0; row < text.length; row++) {
    const size = delimiters.size(row);
    const count = counts.get<i32>(row);
    if (size && count) {
      let start = text.start(row);
      let end = text.end(row);
      const found = findOccurrence(start, count > 0 ? start : end, end, delimiters.start(row), size, count);
      if (count > 0) end = found;
      else if (found != end) start = found + size;
      copyOver(cursor, start, end - start);
      cursor += end - start;
    }
    result.endRow(row, cursor);
  }
  return result;
}
