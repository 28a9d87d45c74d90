// Kernels that pass once over the elements of lists.
import { compareBytes } from '../core/bytes';
import { Column } from '../core/column';

/** Whether each list has a flagged element. */
export function anyInLists(lists: Column, flags: Column): Column {
  const result = Column.of<u8>(lists.length);
  for (let row = 0; row < lists.length; row++) {
    let any: u8 = 0;
    for (let element = lists.offset(row), end = lists.endOffset(row); element < end; element++) {
      any |= flags.get<u8>(element);
    }
    result.set<u8>(row, any);
  }
  return result;
}

/** The number of each list's first least or greatest element that is not null; null if there is none. */
export function extremeInLists(lists: Column, keys: Column, greatest: bool): Column {
  const elements = lists.child!;
  const places = Column.of<i32>(lists.length);
  for (let row = 0; row < lists.length; row++) {
    let best = -1;
    for (let element = lists.offset(row), end = lists.endOffset(row); element < end; element++) {
      if (!elements.isValid(element)) continue;
      if (best < 0) {
        best = element;
      } else {
        const order = compareBytes(keys.start(element), keys.size(element), keys.start(best), keys.size(best));
        if (greatest ? order > 0 : order < 0) best = element;
      }
    }
    places.set<i32>(row, max(best, 0));
    if (best < 0) places.setNull(row);
  }
  return places;
}

/** Each element's index within its list. */
export function elementIndexes(lists: Column): Column {
  const indexes = Column.of<i32>(i32(lists.totalSize));
  for (let row = 0; row < lists.length; row++) {
    const start = lists.offset(row);
    for (let element = start; element < lists.endOffset(row); element++) indexes.set<i32>(element, element - start);
  }
  return indexes;
}

/** Element numbers as 64-bit positions from 1 within the lists of `rows`; 0 for a null. */
export function positionsInLists(lists: Column, rows: Column, places: Column): Column {
  const positions = Column.of<i64>(rows.length);
  for (let row = 0; row < rows.length; row++) {
    const position = places.get<i32>(row) - lists.offset(rows.get<i32>(row)) + 1;
    positions.set<i64>(row, places.isValid(row) ? position : 0);
  }
  return positions;
}

/** Floats or doubles with 0.0 in place of -0.0. */
export function withoutNegativeZeros(numbers: Column): Column {
  const result = Column.ofWidth(numbers.length, numbers.width);
  const zero = i32x4.splat(0);
  for (let offset: usize = 0; offset < usize(numbers.length) * usize(numbers.width); offset += 16) {
    const values = numbers.vector(offset);
    v128.store(result.values + offset, numbers.width == 4 ? f32x4.add(values, zero) : f64x2.add(values, zero));
  }
  result.validity = numbers.validity;
  return result;
}
