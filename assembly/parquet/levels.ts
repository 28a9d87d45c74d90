// Parquet flattens nested values into slots. A slot's definition level says how far down its path
// there is a value, and its repetition level in which list it starts a new element. On the way down,
// the slots that have reached `floor` are the rows of the current column, in order.
import { allocate, allocateArray, checkedSize } from '../core/arena';
import { at, bytesEqual, put } from '../core/bytes';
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

function areAllEqual<T>(values: usize, count: i32): bool {
  return bytesEqual(values, values + sizeof<T>(), usize(max(count - 1, 0)) * sizeof<T>());
}

/** @inline */
function packFour<T>(values: usize, bits: u64): u64 {
  const low = u64(at<T>(values, 0)) | (u64(at<T>(values, 1)) << bits);
  const high = u64(at<T>(values, 2)) | (u64(at<T>(values, 3)) << bits);
  return low | (high << (2 * bits));
}

/** Groups of eight values of up to 15 bits. */
function packGroups<T>(values: usize, groups: i32, bits: u64, out: usize): usize {
  for (; groups; groups--, values += 8 * sizeof<T>(), out += usize(bits)) {
    const high = packFour<T>(values + 4 * sizeof<T>(), bits);
    store<u64>(out, packFour<T>(values, bits) | (high << (4 * bits)));
    store<u64>(out, high >> (64 - 4 * bits), 8);
  }
  return out;
}

function packAs<T>(values: usize, count: i32, bits: i32, out: usize): usize {
  if (areAllEqual<T>(values, count)) {
    out = writeVarint(out, u32(count) << 1);
    store<u32>(out, count ? u32(at<T>(values, 0)) : 0);
    return out + usize((bits + 7) >> 3);
  }
  out = writeVarint(out, (u32((count + 7) >> 3) << 1) | 1);
  out = packGroups<T>(values, count >> 3, bits, out);
  const padded = allocateArray<T>(8);
  for (let index = 0, row = count & ~7; index < 8; index++, row++)
    put<T>(padded, index, row < count ? at<T>(values, row) : 0);
  return packGroups<T>(padded, i32((count & 7) != 0), bits, out);
}

/** Levels or dictionary codes as one run of the hybrid encoding. Repeats within it are left to the compression. */
export function packLevels(levels: Column, bits: i32): Column {
  const start = allocate(checkedSize((u64(levels.length + 8) * u64(bits)) / 8 + 32));
  const end =
    levels.width == 1
      ? packAs<u8>(levels.values, levels.length, bits, start)
      : packAs<u32>(levels.values, levels.length, bits, start);
  return Column.create(i32(end - start), 1, start, 0);
}
