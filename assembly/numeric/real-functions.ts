// Functions from doubles to doubles.
import { Column } from '../core/column';
import { exp, expm1, log, log10 } from './exponential';
import { acosh, asinh, atanh, cosh, sinh, tanh } from './hyperbolic';
import { pow } from './power';
import { Binary, Unary } from './kinds';

/** @inline */
function ofVector(kind: Unary, x: v128): v128 {
  if (kind == Unary.Sqrt) return f64x2.sqrt(x);
  if (kind == Unary.Rint) return f64x2.nearest(x);
  return f64x2.mul(x, f64x2.splat(kind == Unary.Degrees ? 180 / NativeMath.PI : NativeMath.PI / 180));
}

// prettier-ignore
function ofValue(kind: Unary, x: f64): f64 {
  switch (kind) {
    case Unary.Sign: return x > 0 ? 1 : x < 0 ? -1 : x;
    case Unary.Cbrt: return NativeMath.cbrt(x);
    case Unary.Exp: return exp(x);
    case Unary.Expm1: return expm1(x);
    case Unary.Log1p: return NativeMath.log1p(x);
    case Unary.Ln: return log(x);
    case Unary.Log2: return log(x) / NativeMath.LN2;
    case Unary.Log10: return log10(x);
    case Unary.Sin: return NativeMath.sin(x);
    case Unary.Cos: return NativeMath.cos(x);
    case Unary.Tan: return NativeMath.tan(x);
    case Unary.Cot: return 1 / NativeMath.tan(x);
    case Unary.Sec: return 1 / NativeMath.cos(x);
    case Unary.Csc: return 1 / NativeMath.sin(x);
    case Unary.Asin: return NativeMath.asin(x);
    case Unary.Acos: return NativeMath.acos(x);
    case Unary.Atan: return NativeMath.atan(x);
    case Unary.Sinh: return sinh(x);
    case Unary.Cosh: return cosh(x);
    case Unary.Tanh: return tanh(x);
    case Unary.Asinh: return asinh(x);
    case Unary.Acosh: return acosh(x);
    default: return atanh(x);
  }
}

/** A logarithm is null at its pole and below. */
export function unaryFunction(kind: Unary, doubles: Column): Column {
  const result = Column.of<f64>(doubles.length);
  if (kind < Unary.Sign) {
    for (let offset: usize = 0; offset < usize(doubles.length) * 8; offset += 16)
      v128.store(result.values + offset, ofVector(kind, doubles.vector(offset)));
    return result;
  }
  const pole: f64 = kind == Unary.Log1p ? -1 : kind >= Unary.Ln && kind <= Unary.Log10 ? 0 : NaN;
  for (let row = 0; row < doubles.length; row++) {
    const x = doubles.get<f64>(row);
    result.set<f64>(row, ofValue(kind, x));
    if (x <= pole) result.setNull(row);
  }
  return result;
}

/** @inline */
function ofPair(kind: Binary, x: f64, y: f64): f64 {
  if (kind == Binary.Power) return pow(x, y);
  if (kind == Binary.Logarithm) return log(y) / log(x);
  // Adding zero takes the sign off a zero, as Spark does.
  return kind == Binary.Atan2 ? atan2(x + 0, y + 0) : hypot(abs(x), abs(y));
}

function atan2(y: f64, x: f64): f64 {
  // Just left of the vertical, Java gives the double after a right angle.
  const isSteep = x < 0 && isFinite(y) && abs(y / x) > 1e18;
  return isSteep ? copysign(NativeMath.PI / 2 + f64.EPSILON, y) : NativeMath.atan2(y, x);
}

function hypot(x: f64, y: f64): f64 {
  return x == Infinity || y == Infinity ? Infinity : NativeMath.hypot(x, y);
}

export function binaryFunction(kind: Binary, a: Column, b: Column): Column {
  const result = Column.of<f64>(a.length);
  for (let row = 0; row < a.length; row++) {
    const x = a.get<f64>(row);
    const y = b.get<f64>(row);
    result.set<f64>(row, ofPair(kind, x, y));
    if (kind == Binary.Logarithm && (x <= 0 || y <= 0)) result.setNull(row);
  }
  return result;
}

/** Null outside 0 to 20. */
export function factorials(integers: Column): Column {
  const result = Column.of<i64>(integers.length);
  for (let row = 0; row < integers.length; row++) {
    const last = integers.get<u32>(row);
    let product: u64 = 1;
    if (last > 20) result.setNull(row);
    else for (let factor: u32 = 2; factor <= last; factor++) product *= u64(factor);
    result.set<u64>(row, product);
  }
  return result;
}

/** Buckets count from 1 at `starts`, which may lie above `ends`. Null where there are no such buckets. */
export function widthBuckets(values: Column, starts: Column, ends: Column, counts: Column): Column {
  const result = Column.of<i64>(values.length);
  for (let row = 0; row < values.length; row++) {
    const start = starts.get<f64>(row);
    const direction: f64 = ends.get<f64>(row) > start ? 1 : -1;
    const value = direction * values.get<f64>(row);
    const low = direction * start;
    const high = direction * ends.get<f64>(row);
    const count = counts.get<i64>(row);
    const before = value < low ? -1 : value >= high ? count : i64((f64(count) * (value - low)) / (high - low));
    result.set<i64>(row, before + 1);
    const hasBuckets = count > 0 && count < i64.MAX_VALUE && low != high && isFinite(low) && isFinite(high);
    if (!hasBuckets || isNaN(value)) result.setNull(row);
  }
  return result;
}
