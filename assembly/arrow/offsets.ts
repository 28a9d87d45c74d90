import { allocateArray, checkedSize } from '../core/arena';
import { at, put } from '../core/bytes';
import { Column } from '../core/column';

/** Makes offsets start at `base`, in place. False if they ever decrease. */
export function rebaseOffsets(offsets: usize, length: i32, base: i32): bool {
  const shift = base - load<i32>(offsets);
  let signs = v128.load32_splat(offsets);
  let row = 0;
  for (; row + 4 <= length; row += 4) {
    const address = offsets + usize(row) * 4;
    const starts = v128.load(address);
    signs = v128.or(signs, i32x4.gt_s(starts, v128.load(address, 4)));
    v128.store(address, i32x4.add(starts, i32x4.splat(shift)));
  }
  let ordered = i32x4.bitmask(signs) == 0;
  for (; row <= length; row++) {
    if (row < length && at<i32>(offsets, row) > at<i32>(offsets, row + 1)) ordered = false;
    put<i32>(offsets, row, at<i32>(offsets, row) + shift);
  }
  return ordered;
}

/** 64-bit offsets as 32-bit ones that start at zero. */
export function narrowOffsets(wide: usize, length: i32): usize {
  const offsets = allocateArray<i32>(length + 1);
  const first = load<i64>(wide);
  for (let row = 0; row <= length; row++) put<i32>(offsets, row, i32(at<i64>(wide, row) - first));
  return offsets;
}

export function widenOffsets(offsets: usize, length: i32): usize {
  const wide = allocateArray<i64>(length + 1);
  for (let row = 0; row <= length; row++) put<i64>(wide, row, i64(at<i32>(offsets, row)));
  return wide;
}

/** The elements of lists of `size` each, with nulls in place of those that a null list lacks. No rows if sizes differ. */
export function fixedListElements(lists: Column, size: i32): Column {
  const elements = Column.of<i32>(i32(checkedSize(u64(lists.length) * u64(size))));
  for (let row = 0, written = 0; row < lists.length; row++) {
    const isWhole = i32(lists.size(row)) == size;
    if (!isWhole && lists.isValid(row)) return Column.of<i32>(0);
    for (let index = 0; index < size; index++, written++) {
      elements.set<i32>(written, isWhole ? lists.offset(row) + index : 0);
      if (!isWhole) elements.setNull(written);
    }
  }
  return elements;
}
