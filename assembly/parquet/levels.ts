// Parquet flattens nested values into slots. A slot's definition level says how far down its path
// there is a value, and its repetition level in which list it starts a new element. On the way down,
// the slots that have reached `floor` are the rows of the current column, in order.
import { allocate, checkedSize } from '../core/arena';
import { at, put } from '../core/bytes';
import { Column } from '../core/column';

/** Raises the slots whose row is not null to `level`. */
export function markPresent(definitions: Column, column: Column, floor: u8, level: u8): Column {
  const raised = Column.of<u8>(definitions.length);
  for (let slot = 0, row = 0; slot < definitions.length; slot++) {
    const reached = definitions.get<u8>(slot);
    raised.set<u8>(slot, reached >= floor && column.isValid(row++) ? level : reached);
  }
  return raised;
}

/** Gives each element a slot at `level`. The new repetition levels go to `repeated`, which must have room. */
export function enterLists(
  definitions: Column,
  repetitions: Column,
  lists: Column,
  floor: u8,
  level: u8,
  depth: u8,
  repeated: usize,
): Column {
  const entered = Column.of<u8>(i32(checkedSize(u64(definitions.length) + lists.totalSize)));
  let count = 0;
  for (let slot = 0, row = 0; slot < definitions.length; slot++) {
    const reached = definitions.get<u8>(slot);
    const size = reached >= floor ? i32(lists.size(row++)) : 0;
    entered.set<u8>(count, size ? level : reached);
    put<u8>(repeated, count++, repetitions.get<u8>(slot));
    for (let element = 1; element < size; element++) {
      entered.set<u8>(count, level);
      put<u8>(repeated, count++, depth);
    }
  }
  entered.length = count;
  return entered;
}

export function writeVarint(out: usize, value: u32): usize {
  for (; value > 127; value >>= 7) store<u8>(out++, value | 128);
  store<u8>(out, value);
  return out + 1;
}

function packAs<T>(values: usize, count: i32, bits: i32, out: usize): usize {
  let same = 0;
  while (same < count && at<T>(values, same) == at<T>(values, 0)) same++;
  if (same == count) {
    out = writeVarint(out, u32(count) << 1);
    store<u32>(out, u32(at<T>(values, 0)));
    return out + usize((bits + 7) >> 3);
  }
  const groups = (count + 7) >> 3;
  out = writeVarint(out, (u32(groups) << 1) | 1);
  const end = out + usize(groups) * usize(bits);
  let pending: u64 = 0;
  let filled = 0;
  for (let index = 0; index < count; index++) {
    pending |= u64(at<T>(values, index)) << u64(filled);
    filled += bits;
    if (filled < 32) continue;
    store<u32>(out, u32(pending));
    out += 4;
    pending >>= 32;
    filled -= 32;
  }
  for (; out < end; out += 4, pending = 0) store<u32>(out, u32(pending));
  return end;
}

/** Levels or dictionary codes as one run of the hybrid encoding. Repeats within it are left to the compression. */
export function packLevels(levels: Column, bits: i32): Column {
  const start = allocate(checkedSize((u64(levels.length + 8) * u64(bits)) / 8 + 16));
  const end =
    levels.width == 1
      ? packAs<u8>(levels.values, levels.length, bits, start)
      : packAs<u32>(levels.values, levels.length, bits, start);
  return Column.create(i32(end - start), 1, start, 0);
}
