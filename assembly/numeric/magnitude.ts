import { Column } from '../core/column';

/** Clears the sign bits. */
export function absoluteFloats(floats: Column): Column {
  const result = Column.ofWidth(floats.length, floats.width);
  const mask = floats.width == 8 ? i64x2.splat(i64.MAX_VALUE) : i32x4.splat(i32.MAX_VALUE);
  const size = usize(floats.length) * usize(floats.width);
  for (let offset: usize = 0; offset < size; offset += 16)
    v128.store(result.values + offset, v128.and(floats.vector(offset), mask));
  return result;
}

/** The least integer has no magnitude: with `checked` it becomes null, and without it stays. */
export function absoluteIntegers(integers: Column, checked: bool): Column {
  const result = Column.ofWidth(integers.length, integers.width);
  for (let row = 0; row < integers.length; row++) {
    const magnitude = abs(integers.integer(row));
    result.setInteger(row, magnitude);
    if (checked && (magnitude < 0 || !result.holds(magnitude))) result.setNull(row);
  }
  return result;
}

export function absoluteDecimals(decimals: Column): Column {
  const result = Column.of<v128>(decimals.length);
  for (let row = 0; row < decimals.length; row++) {
    const low = load<i64>(decimals.address(row));
    const high = load<i64>(decimals.address(row), 8);
    const sign = high >> 63;
    store<i64>(result.address(row), (low ^ sign) - sign);
    store<i64>(result.address(row), (high ^ sign) + (sign & i64(low == 0)), 8);
  }
  return result;
}
