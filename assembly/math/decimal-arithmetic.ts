// Exact arithmetic, then one rounding to the result's scale. Overflow and division by zero give null.
// A shift is a number of decimal places: each kernel is told how to line its operands up.
import { put } from '../core/bytes';
import { Column } from '../core/column';
import { DecimalWriter, isSmall, readMagnitude, SMALL_DIGITS } from './decimal';
import { powerOfTen, productOverflows } from './integers';
import { Natural } from './natural';
import { Division } from './kinds';

/**
 * Whether a decimal still has at most 18 digits after a shift.
 * @inline
 */
function staysSmall(address: usize, shift: i32): bool {
  if (shift > SMALL_DIGITS || !isSmall(address)) return false;
  return u64(abs(load<i64>(address))) < powerOfTen(SMALL_DIGITS - shift);
}

/** @inline */
function shiftSmall(address: usize, shift: i32): i64 {
  return load<i64>(address) * i64(powerOfTen(shift));
}

function readShifted(address: usize, shift: i32, magnitude: Natural): bool {
  const negative = readMagnitude(address, magnitude);
  magnitude.shiftUp(shift);
  return negative;
}

export function addDecimals(
  a: Column,
  aShift: i32,
  b: Column,
  bShift: i32,
  subtract: bool,
  precision: i32,
  resultShift: i32,
): Column {
  const sums = DecimalWriter.create(a.length, precision);
  const left = Natural.create();
  const right = Natural.create();
  for (let row = 0; row < a.length; row++) {
    if (staysSmall(a.address(row), aShift) && staysSmall(b.address(row), bShift)) {
      const term = shiftSmall(b.address(row), bShift);
      const sum = shiftSmall(a.address(row), aShift) + (subtract ? -term : term);
      sums.setShifted(row, u64(abs(sum)), sum < 0, resultShift);
      continue;
    }
    let negative = readShifted(a.address(row), aShift, left);
    if (negative == (readShifted(b.address(row), bShift, right) != subtract)) left.add(right);
    else if (left.subtract(right)) negative = !negative;
    left.rescale(resultShift);
    sums.set(row, left, negative);
  }
  return sums.column;
}

/** Multiplies decimals of up to 32 bits, whose products have at most 19 digits. Returns the first row with a larger one. */
function multiplyShort(a: Column, b: Column, products: usize): i32 {
  const leftStep = 16 & a.rowMask;
  const rightStep = 16 & b.rowMask;
  let row = 0;
  for (let x = a.values, y = b.values, length = a.length; row < length; row++, x += leftStep, y += rightStep) {
    const left = i64(load<i32>(x));
    const right = i64(load<i32>(y));
    const lost = (load<i64>(x) ^ left) | (load<i64>(x, 8) ^ (left >> 63));
    if (lost | (load<i64>(y) ^ right) | (load<i64>(y, 8) ^ (right >> 63))) break;
    put<i64>(products, 2 * row, left * right);
    put<i64>(products + 8, 2 * row, (left * right) >> 63);
  }
  return row;
}

export function multiplyDecimals(a: Column, b: Column, precision: i32, resultShift: i32): Column {
  const products = DecimalWriter.create(a.length, precision);
  const first = resultShift == 0 && precision > SMALL_DIGITS ? multiplyShort(a, b, products.column.values) : 0;
  const left = Natural.create();
  const right = Natural.create();
  const product = Natural.create();
  for (let row = first; row < a.length; row++) {
    const x = load<i64>(a.address(row));
    const y = load<i64>(b.address(row));
    if (isSmall(a.address(row)) && isSmall(b.address(row)) && !productOverflows(x, y)) {
      products.setShifted(row, u64(abs(x * y)), x * y < 0, resultShift);
      continue;
    }
    const negative = readMagnitude(a.address(row), left) != readMagnitude(b.address(row), right);
    product.setProduct(left, right);
    product.rescale(resultShift);
    products.set(row, product, negative);
  }
  return products.column;
}

function divideSmall(division: Division, x: i64, y: i64): i64 {
  const quotient = x / y;
  const remainder = x - quotient * y;
  if (division == Division.Truncated) return quotient;
  if (division == Division.Rounded) return 2 * abs(remainder) < abs(y) ? quotient : quotient + (((x ^ y) >> 63) | 1);
  return division == Division.PositiveRemainder && remainder < 0 ? (remainder + y) % y : remainder;
}

export function divideDecimals(
  division: Division,
  a: Column,
  aShift: i32,
  b: Column,
  bShift: i32,
  precision: i32,
): Column {
  const results = DecimalWriter.create(a.length, precision);
  const rest = Natural.create();
  const divisor = Natural.create();
  const quotient = Natural.create();
  for (let row = 0; row < a.length; row++) {
    if (!v128.any_true(b.get<v128>(row))) {
      results.setNull(row);
    } else if (staysSmall(a.address(row), aShift) && staysSmall(b.address(row), bShift)) {
      results.setSmall(
        row,
        divideSmall(division, shiftSmall(a.address(row), aShift), shiftSmall(b.address(row), bShift)),
      );
    } else {
      const negative = readShifted(a.address(row), aShift, rest);
      const negativeDivisor = readShifted(b.address(row), bShift, divisor);
      rest.divide(divisor, quotient);
      if (division == Division.Rounded || division == Division.Truncated) {
        rest.multiplyAdd(2, 0);
        if (division == Division.Rounded && rest.compare(divisor) >= 0) quotient.multiplyAdd(1, 1);
        results.set(row, quotient, negative != negativeDivisor);
      } else {
        const wraps = division == Division.PositiveRemainder && negative && !negativeDivisor && !rest.isZero;
        if (wraps) rest.subtract(divisor);
        results.set(row, rest, negative && !wraps);
      }
    }
  }
  return results.column;
}
