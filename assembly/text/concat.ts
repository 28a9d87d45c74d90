import { at, copyOver } from '../core/bytes';
import { Column, Columns } from '../core/column';
import { hidesElements } from '../select/gather';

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

function withEmptyNulls(text: Column): Column {
  if (text.validity == 0) return text;
  const flags = Column.create(text.length, 1, text.validity, 0);
  flags.rowMask = text.rowMask;
  if (!hidesElements(text, flags)) return text;
  const result = Column.text(text.length, text.totalSize);
  let cursor = result.values;
  for (let row = 0; row < text.length; row++) {
    cursor = select<usize>(append(cursor, text, row), cursor, text.isValid(row));
    result.endRow(row, cursor);
  }
  return result;
}

function concatPair(a: Column, b: Column): Column {
  const result = Column.text(a.length, a.totalSize + b.totalSize);
  const aStep = usize(a.rowMask & 4);
  const bStep = usize(b.rowMask & 4);
  const aValues = a.values;
  const bValues = b.values;
  const target = result.values;
  let aBounds = a.offsets;
  let bBounds = b.offsets;
  let written: usize = 0;
  for (let ends = result.offsets + 4, last = ends + usize(a.length) * 4; ends < last; ends += 4) {
    const aStart = load<usize>(aBounds);
    const aSize = load<usize>(aBounds, 4) - aStart;
    copyOver(target + written, aValues + aStart, aSize);
    written += aSize;
    const bStart = load<usize>(bBounds);
    const bSize = load<usize>(bBounds, 4) - bStart;
    copyOver(target + written, bValues + bStart, bSize);
    written += bSize;
    store<usize>(ends, written);
    aBounds += aStep;
    bBounds += bStep;
  }
  return result;
}

/** Two at a time copies some bytes twice, but keeps each loop's state in registers. */
function concatRange(parts: Columns, first: i32, end: i32): Column {
  if (end - first == 1) return withEmptyNulls(parts.at(first));
  const middle = (first + end + 1) >> 1;
  return concatPair(concatRange(parts, first, middle), concatRange(parts, middle, end));
}

/** Joins each row's parts; a null part adds nothing. */
export function concatText(parts: Columns, length: i32): Column {
  if (parts.count > 1) return concatRange(parts, 0, parts.count);
  const nothing = Column.text(length, 0);
  nothing.rowMask = 0;
  nothing.endRow(0, nothing.values);
  return concatPair(nothing, parts.count ? withEmptyNulls(parts.at(0)) : nothing);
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
