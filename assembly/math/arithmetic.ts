// Java's arithmetic on two columns of one width.
import { Column } from '../core/column';
import { productOverflows } from './integers';
import { Arithmetic } from './kinds';

function combineLanes<T>(operation: Arithmetic, a: Column, b: Column): Column {
  const result = Column.of<T>(a.length);
  const size = usize(a.length) * sizeof<T>();
  for (let offset: usize = 0; offset < size; offset += 16) {
    const x = a.vector(offset);
    const y = b.vector(offset);
    let lanes = v128.add<T>(x, y);
    if (operation == Arithmetic.Subtract) lanes = v128.sub<T>(x, y);
    if (operation == Arithmetic.Multiply) lanes = v128.mul<T>(x, y);
    if (isFloat<T>()) if (operation == Arithmetic.Divide) lanes = v128.div<T>(x, y);
    v128.store(result.values + offset, lanes);
  }
  return result;
}

/** @inline */
function overflows(operation: Arithmetic, x: i64, y: i64, result: i64): bool {
  if (operation == Arithmetic.Add) return ((x ^ result) & (y ^ result)) < 0;
  if (operation == Arithmetic.Subtract) return ((x ^ y) & (x ^ result)) < 0;
  if (operation == Arithmetic.Multiply) return productOverflows(x, y);
  return operation == Arithmetic.Divide && x == i64.MIN_VALUE && y == -1;
}

/** @inline */
function combineIntegers(operation: Arithmetic, x: i64, y: i64, width: i32): i64 {
  if (operation == Arithmetic.Add) return x + y;
  if (operation == Arithmetic.Subtract) return x - y;
  if (operation == Arithmetic.Multiply) return x * y;
  // WebAssembly traps on the least integer divided by -1.
  if (operation == Arithmetic.Divide) return y == -1 ? -x : x / y;
  const remainder = x % y;
  if (operation == Arithmetic.Remainder || remainder >= 0) return remainder;
  return (width == 4 ? i64(i32(remainder + y)) : remainder + y) % y;
}

/** Division by zero gives null. Overflow wraps around, or gives null if `checked`. */
export function integerArithmetic(operation: Arithmetic, a: Column, b: Column, checked: bool): Column {
  const divides = operation >= Arithmetic.Divide;
  if (!checked && !divides) {
    if (a.width == 4) return combineLanes<i32>(operation, a, b);
    if (a.width == 8) return combineLanes<i64>(operation, a, b);
  }
  const result = Column.ofWidth(a.length, a.width);
  for (let row = 0; row < a.length; row++) {
    const x = a.integer(row);
    const y = b.integer(row);
    const byZero = divides && y == 0;
    const value = byZero ? 0 : combineIntegers(operation, x, y, a.width);
    result.setInteger(row, value);
    if (byZero || (checked && (overflows(operation, x, y, value) || !result.holds(value)))) result.setNull(row);
  }
  return result;
}

function floatRemainders<T extends number>(positive: bool, a: Column, b: Column): Column {
  const result = Column.of<T>(a.length);
  for (let row = 0; row < a.length; row++) {
    const y = b.get<T>(row);
    const remainder = a.get<T>(row) % y;
    result.set<T>(row, positive && remainder < 0 ? (remainder + y) % y : remainder);
  }
  return result;
}

function combineFloats<T extends number>(operation: Arithmetic, a: Column, b: Column): Column {
  if (operation < Arithmetic.Divide) return combineLanes<T>(operation, a, b);
  const result =
    operation == Arithmetic.Divide
      ? combineLanes<T>(operation, a, b)
      : floatRemainders<T>(operation == Arithmetic.PositiveRemainder, a, b);
  if (b.isConstant && b.get<T>(0) != 0) return result;
  for (let row = 0; row < a.length; row++) if (b.get<T>(row) == 0) result.setNull(row);
  return result;
}

/** Division by zero gives null. */
export function floatArithmetic(operation: Arithmetic, a: Column, b: Column): Column {
  return a.width == 4 ? combineFloats<f32>(operation, a, b) : combineFloats<f64>(operation, a, b);
}
