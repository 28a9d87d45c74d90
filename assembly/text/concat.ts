import { at, copyOver } from '../core/bytes';
import { Column, Columns } from '../core/column';

function totalSize(parts: Columns): u64 {
  let total: u64 = 0;
  for (let index = 0; index < parts.count; index++) total += parts.at(index).totalSize;
  return total;
}

/** @inline */
function append(cursor: usize, text: Column, row: i32): usize {
  const size = text.size(row);
  copyOver(cursor, text.start(row), size);
  return cursor + size;
}

/** Joins each row's parts; a null part adds nothing. */
export function concatText(parts: Columns, length: i32): Column {
  const result = Column.text(length, totalSize(parts));
  const count = parts.count;
  let cursor = result.values;
  for (let row = 0; row < length; row++) {
    for (let index = 0; index < count; index++) {
      const part = parts.at(index);
      const end = append(cursor, part, row);
      cursor = select<usize>(end, cursor, part.isValid(row));
    }
    result.endRow(row, cursor);
  }
  return result;
}

/** Joins each row's parts that are not null, with the separator between them. */
export function joinText(separator: Column, parts: Columns): Column {
  const result = Column.text(separator.length, totalSize(parts) + separator.totalSize * u64(parts.count));
  let cursor = result.values;
  for (let row = 0; row < separator.length; row++) {
    let first = true;
    for (let index = 0; index < parts.count; index++) {
      if (!parts.at(index).isValid(row)) continue;
      if (!first) cursor = append(cursor, separator, row);
      cursor = append(cursor, parts.at(index), row);
      first = false;
    }
    result.endRow(row, cursor);
  }
  return result;
}

/** Joins each list's elements that are not null, with the separator between them. */
export function joinLists(lists: Column, separator: Column): Column {
  const elements = lists.child!;
  let capacity: u64 = 0;
  for (let row = 0; row < lists.length; row++) {
    const bytes = at<i32>(elements.offsets, lists.endOffset(row)) - at<i32>(elements.offsets, lists.offset(row));
    capacity += u64(bytes) + u64(lists.size(row)) * u64(separator.size(row));
  }
  const result = Column.text(lists.length, capacity);
  let cursor = result.values;
  for (let row = 0; row < lists.length; row++) {
    let first = true;
    for (let element = lists.offset(row); element < lists.endOffset(row); element++) {
      if (!elements.isValid(element)) continue;
      if (!first) cursor = append(cursor, separator, row);
      cursor = append(cursor, elements, element);
      first = false;
    }
    result.endRow(row, cursor);
  }
  return result;
}

export function hasValidElement(lists: Column): Column {
  const flags = Column.of<u8>(lists.length);
  for (let row = 0; row < lists.length; row++) {
    let element = lists.offset(row);
    while (element < lists.endOffset(row) && !lists.child!.isValid(element)) element++;
    flags.set<bool>(row, element < lists.endOffset(row));
  }
  return flags;
}
