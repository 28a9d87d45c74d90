// Arrow types that Spark lacks, as the Spark types that hold them.
import { allocate } from '../core/arena';
import { at, lanesWithin, put } from '../core/bytes';
import { Column } from '../core/column';
import { floorDivide } from '../math/integers';

/** Unsigned integers at twice their width. */
export function widenUnsigned(column: Column): Column {
  const wide = Column.ofWidth(column.length, column.width * 2);
  const unused = u64(64 - 8 * column.width);
  for (let row = 0; row < column.length; row++) {
    store<u64>(wide.address(row), (load<u64>(column.address(row)) << unused) >> unused);
    store<u64>(wide.address(row), 0, 8);
  }
  return wide;
}

export function widenHalfFloats(column: Column): Column {
  const exponentShift = reinterpret<f32>((127 + 112) << 23);
  const floats = Column.of<f32>(column.length);
  for (let row = 0; row < column.length; row++) {
    const half = u32(column.get<u16>(row));
    const bits = (half & 0x7fff) << 13;
    const finite = (half & 0x7c00) != 0x7c00;
    const magnitude = finite ? reinterpret<f32>(bits) * exponentShift : reinterpret<f32>(bits | 0x7f800000);
    floats.set<f32>(row, half & 0x8000 ? -magnitude : magnitude);
  }
  return floats;
}

/** Decimals of 4, 8, 16 or 32 bytes at another of these widths. They must fit it. */
export function resizeDecimals(column: Column, width: i32): Column {
  const decimals = Column.ofWidth(column.length, width);
  const from = usize(column.width);
  const unused = i64(max(64 - 8 * column.width, 0));
  let source = column.values;
  // Each value spills into the next ones, which are written after it.
  for (
    let target = decimals.values, end = target + usize(column.length * width);
    target < end;
    target += usize(width)
  ) {
    const low = (load<i64>(source) << unused) >> unused;
    const high = select<i64>(load<i64>(source, 8), low >> 63, from > 8);
    store<i64>(target, low);
    store<i64>(target, high, 8);
    if (width > 16) v128.store(target, i64x2.splat(high >> 63), 16);
    source += from;
  }
  return decimals;
}

/** Integers divided and rounded down; null where the quotient does not fit `width`. */
export function floorDivideBy(column: Column, divisor: i64, width: i32): Column {
  const quotients = Column.ofWidth(column.length, width);
  for (let row = 0; row < column.length; row++) {
    const quotient = floorDivide(column.integer(row), divisor);
    quotients.setInteger(row, quotient);
    if (!quotients.holds(quotient)) quotients.setNull(row);
  }
  return quotients;
}

/** Integers multiplied into 64 bits; null where the product does not fit. */
export function multiplyBy(column: Column, factor: i64): Column {
  const products = Column.of<i64>(column.length);
  const largest = i64.MAX_VALUE / factor;
  for (let row = 0; row < column.length; row++) {
    const value = column.integer(row);
    products.set<i64>(row, value * factor);
    if (value > largest || value < -largest) products.setNull(row);
  }
  return products;
}

/** Four at a time. Tells whether all lay inside. */
function checkWideIndices(numbers: usize, validity: usize, indices: usize, length: i32, dictionaryLength: i32): bool {
  const bound = i32x4.splat(dictionaryLength);
  let outside = 0;
  for (let row = 0; row < length; row += 4) {
    const four = at<v128>(indices, row >> 2);
    const inside = i32x4.lt_u(four, bound);
    const halves = i16x8.narrow_i32x4_s(inside, inside);
    put<v128>(numbers, row >> 2, v128.and(four, inside));
    v128.store32_lane(validity + usize(row), i8x16.abs(i8x16.narrow_i16x8_s(halves, halves)), 0);
    outside |= ~i32x4.bitmask(inside) & lanesWithin(usize(min(length - row, 4)));
  }
  return outside == 0;
}

/** Dictionary indices as row numbers; null where one lies outside the dictionary. */
export function indicesToRows(indices: Column, dictionaryLength: i32): Column {
  const rows = Column.of<i32>(indices.length);
  rows.validity = allocate(usize(indices.length));
  const width = usize(indices.width);
  const step = width & usize(indices.rowMask);
  const unused = u64(64 - 8 * width);
  const numbers = rows.values;
  const validity = rows.validity;
  if (step == 4) {
    if (checkWideIndices(numbers, validity, indices.values, indices.length, dictionaryLength)) rows.validity = 0;
    return rows;
  }
  let allInside = 1;
  for (let row = 0, length = indices.length, source = indices.values; row < length; row++, source += step) {
    const index = (load<u64>(source) << unused) >> unused;
    const inside = i32(index < u64(dictionaryLength));
    put<i32>(numbers, row, i32(index) & -inside);
    put<u8>(validity, row, u8(inside));
    allInside &= inside;
  }
  if (allInside) rows.validity = 0;
  return rows;
}
