// Kernels that shape lists. In place of elements the lists hold element numbers, for the caller to gather.
import { at } from '../core/bytes';
import { Column, Columns } from '../core/column';
import { endList, newLists, writeNulls, writeRange } from './writer';

/** @inline */
function storedElements(lists: Column): i32 {
  return at<i32>(lists.offsets, lists.isConstant ? 1 : lists.length);
}

/** Each row's lists end to end. The elements are numbered through all parts, one part after another. */
export function concatLists(parts: Columns): Column {
  const length = parts.at(0).length;
  let total: u64 = 0;
  for (let index = 0; index < parts.count; index++) total += parts.at(index).totalSize;
  const result = newLists(length, total);
  const numbers = result.child!;
  let written = 0;
  for (let row = 0; row < length; row++) {
    for (let index = 0, first = 0; index < parts.count; index++) {
      const part = parts.at(index);
      written = writeRange(numbers, written, first + part.offset(row), i32(part.size(row)));
      first += storedElements(part);
    }
    endList(result, row, written);
  }
  return result;
}

/** Starts count from 1, or back from -1. A start of 0 or a negative count fails the row. */
export function sliceLists(lists: Column, starts: Column, counts: Column): Column {
  const result = newLists(lists.length, lists.totalSize);
  const numbers = result.child!;
  let written = 0;
  for (let row = 0; row < lists.length; row++) {
    const size = i32(lists.size(row));
    const start = starts.get<i32>(row);
    const count = counts.get<i32>(row);
    const first = start < 0 ? size + start : start - 1;
    if (start == 0 || count < 0) result.setNull(row);
    else if (u32(first) < u32(size))
      written = writeRange(numbers, written, lists.offset(row) + first, min(count, size - first));
    endList(result, row, written);
  }
  numbers.length = written;
  return result;
}

/** @inline */
function countAt(counts: Column, row: i32): i32 {
  return counts.isValid(row) ? max(counts.get<i32>(row), 0) : 0;
}

/** Lists that hold their own row's number, as often as its count says. */
export function repeatInLists(counts: Column): Column {
  let total: u64 = 0;
  for (let row = 0; row < counts.length; row++) total += u64(countAt(counts, row));
  const result = newLists(counts.length, total);
  const numbers = result.child!;
  let written = 0;
  for (let row = 0; row < counts.length; row++) {
    for (let left = countAt(counts, row); left > 0; left--) numbers.set<i32>(written++, row);
    endList(result, row, written);
  }
  return result;
}

function sizeAfterInsert(lists: Column, positions: Column, row: i32): i64 {
  const position = i64(positions.get<i32>(row));
  if (!lists.isValid(row) || !positions.isValid(row) || position == 0) return 0;
  return max(i64(lists.size(row)) + 1, abs(position));
}

/**
 * Puts an item at a position from 1, or back from -1, with nulls to fill any gap. Items are numbered
 * after the elements. A row is null if its list or its position is, or if the position is 0.
 */
export function insertInLists(lists: Column, positions: Column, items: Column): Column {
  let total: u64 = 0;
  for (let row = 0; row < lists.length; row++) total += u64(sizeAfterInsert(lists, positions, row));
  const result = newLists(lists.length, total);
  const numbers = result.child!;
  let written = 0;
  for (let row = 0; row < lists.length; row++) {
    const size = i32(lists.size(row));
    const gap = i32(sizeAfterInsert(lists, positions, row)) - size - 1;
    if (gap < 0) {
      result.setNull(row);
    } else {
      const position = positions.get<i32>(row);
      const before = position > 0 ? min(position - 1, size) : max(size + 1 + position, 0);
      written = writeRange(numbers, written, lists.offset(row), before);
      if (position > 0) written = writeNulls(numbers, written, gap);
      numbers.set<i32>(written++, storedElements(lists) + (row & items.rowMask));
      if (position < 0) written = writeNulls(numbers, written, gap);
      written = writeRange(numbers, written, lists.offset(row) + before, size - before);
    }
    endList(result, row, written);
  }
  return result;
}

/** The size of each row's longest list; null where any of them is. */
export function longestSizes(parts: Columns): Column {
  const sizes = Column.of<i32>(parts.at(0).length);
  for (let row = 0; row < sizes.length; row++) {
    let longest = 0;
    for (let index = 0; index < parts.count; index++) {
      longest = max(longest, i32(parts.at(index).size(row)));
      if (!parts.at(index).isValid(row)) sizes.setNull(row);
    }
    sizes.set<i32>(row, longest);
  }
  return sizes;
}

/** Lists filled up with nulls to sizes that are no less than their own. A null size empties its list. */
export function padLists(lists: Column, sizes: Column): Column {
  let total: u64 = 0;
  for (let row = 0; row < lists.length; row++) total += u64(countAt(sizes, row));
  const result = newLists(lists.length, total);
  const numbers = result.child!;
  let written = 0;
  for (let row = 0; row < lists.length; row++) {
    const size = countAt(sizes, row);
    const kept = min(size, i32(lists.size(row)));
    written = writeNulls(numbers, writeRange(numbers, written, lists.offset(row), kept), size - kept);
    endList(result, row, written);
  }
  return result;
}

/** The flagged elements of each list. */
export function filterLists(lists: Column, flags: Column): Column {
  const result = newLists(lists.length, lists.totalSize);
  const numbers = result.child!;
  let written = 0;
  for (let row = 0; row < lists.length; row++) {
    for (let element = lists.offset(row), end = lists.endOffset(row); element < end; element++) {
      numbers.set<i32>(written, element);
      written += i32(flags.get<u8>(element));
    }
    endList(result, row, written);
  }
  numbers.length = written;
  return result;
}

/** The numbers of the elements, with those of each list from last to first. */
export function reverseWithinLists(lists: Column): Column {
  const numbers = Column.of<i32>(storedElements(lists));
  for (let row = 0; row < lists.length; row++) {
    const start = lists.offset(row);
    const end = lists.endOffset(row);
    for (let element = start; element < end; element++) numbers.set<i32>(element, start + end - 1 - element);
  }
  return numbers;
}
