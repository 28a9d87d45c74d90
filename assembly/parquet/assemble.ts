// From a leaf's levels back to the nested columns above it; see levels.ts. A column within `depth` lists has a row for
// each slot that has reached `floor` and does not go on with a deeper list.
import { allocateArray } from '../core/arena';
import { at, copyOver, fillOver, put } from '../core/bytes';
import { Column } from '../core/column';

/** Set for each slot that has reached `level`. */
export function reachedSlots(definitions: Column, level: u8): Column {
  const flags = Column.of<u8>(definitions.length);
  for (let slot: usize = 0; slot < usize(definitions.length); slot += 16)
    v128.store(flags.values + slot, i8x16.abs(i8x16.ge_u(definitions.vector(slot), i8x16.splat(level))));
  return flags;
}

/** Set for each row that has reached `level`. */
export function reachedRows(definitions: Column, repetitions: Column, floor: u8, depth: u8, level: u8): Column {
  const flags = Column.of<u8>(definitions.length);
  let count = 0;
  for (let slot = 0; slot < definitions.length; slot++) {
    const reached = definitions.get<u8>(slot);
    flags.set<bool>(count, reached >= level);
    count += i32(reached >= floor) & i32(repetitions.get<u8>(slot) <= depth);
  }
  flags.length = count;
  return flags;
}

/** The offsets of lists whose elements have `level`, or none if a slot goes on with a list that has no elements. */
export function listOffsets(definitions: Column, repetitions: Column, floor: u8, depth: u8, level: u8): Column {
  const offsets = Column.of<i32>(definitions.length + 1);
  let rows = 0;
  let elements = 0;
  for (let slot = 0, isOpen = false; slot < definitions.length; slot++) {
    const reached = definitions.get<u8>(slot);
    const repeated = repetitions.get<u8>(slot);
    if (repeated > depth && !(isOpen && reached >= level)) return Column.of<i32>(0);
    isOpen = reached >= level;
    offsets.set<i32>(rows, elements);
    rows += i32(reached >= floor) & i32(repeated <= depth);
    elements += i32(isOpen) & i32(repeated <= depth + 1);
  }
  offsets.set<i32>(rows, elements);
  offsets.length = rows + 1;
  return offsets;
}

/** The slot at which a row starts, or the number of slots if there are not so many rows. */
export function slotOfRow(repetitions: Column, row: i32): i32 {
  const levels = repetitions.values;
  let slot = 0;
  for (const length = repetitions.length; slot < length; slot++) {
    row -= i32(at<u8>(levels, slot) == 0);
    if (row < 0) break;
  }
  return slot;
}

function spreadAs<T>(target: usize, source: usize, flags: usize, length: i32): void {
  for (let row = 0; row < length; row++) {
    const flag = at<u8>(flags, row);
    put<T>(target, row, load<T>(source) & (<T>0 - <T>flag));
    source += usize(flag) * sizeof<T>();
  }
}

/** Puts the values into the flagged rows. The others are zero or empty. */
export function spreadValues(values: Column, flags: Column): Column {
  const length = flags.length;
  if (values.width == 0) {
    const text = Column.create(length, 0, values.values, allocateArray<i32>(length + 1));
    for (let row = 0, taken = 0; row <= length; taken += flags.get<u8>(row++))
      put<i32>(text.offsets, row, values.offset(taken));
    return text;
  }
  const spread = Column.ofWidth(length, values.width);
  if (values.width == 4) spreadAs<u32>(spread.values, values.values, flags.values, length);
  else if (values.width == 8) spreadAs<u64>(spread.values, values.values, flags.values, length);
  else {
    for (let row = 0, taken = 0; row < length; row++) {
      if (flags.get<u8>(row)) copyOver(spread.address(row), values.address(taken++), usize(values.width));
      else fillOver(spread.address(row), 0, usize(values.width));
    }
  }
  return spread;
}
