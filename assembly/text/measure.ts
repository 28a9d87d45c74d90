import { byteAt, SPACE } from '../core/ascii';
import { copyOver } from '../core/bytes';
import { Column } from '../core/column';
import { countCharacters } from '../core/utf8';

export function characterCounts(text: Column): Column {
  const counts = Column.of<i32>(text.length);
  for (let row = 0; row < text.length; row++) counts.set<i32>(row, countCharacters(text.start(row), text.end(row)));
  return counts;
}

export function trimSpaces(text: Column, leading: bool, trailing: bool): Column {
  const result = Column.text(text.length, text.totalSize);
  let cursor = result.values;
  for (let row = 0; row < text.length; row++) {
    let start = text.start(row);
    let end = text.end(row);
    if (leading) while (start < end && byteAt(start) == SPACE) start++;
    if (trailing) while (end > start && byteAt(end - 1) == SPACE) end--;
    copyOver(cursor, start, end - start);
    cursor += end - start;
    result.endRow(row, cursor);
  }
  return result;
}

export function textBitLengths(text: Column): Column {
  const counts = Column.of<i32>(text.length);
  for (let row = 0; row < text.length; row++) counts.set<i32>(row, 8 * i32(text.size(row)));
  return counts;
}
