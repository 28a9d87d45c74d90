// Every comparison is `equal` or `less`, with the operands swapped or the answer inverted.
import { bytesEqual, compareBytes, lanesWithin, spreadBits } from '../core/bytes';
import { Column } from '../core/column';

/**
 * As in Spark, NaN equals itself and is greater than all else.
 * @inline
 */
function compareVectors<T>(less: bool, x: v128, y: v128): v128 {
  if (!isFloat<T>()) return less ? v128.lt<T>(x, y) : v128.eq<T>(x, y);
  const xIsNan = v128.ne<T>(x, x);
  const yIsNan = v128.ne<T>(y, y);
  if (less) return v128.or(v128.lt<T>(x, y), v128.andnot(yIsNan, xIsNan));
  return v128.or(v128.eq<T>(x, y), v128.and(xIsNan, yIsNan));
}

/** @inline */
function laneBits<T>(lanes: v128): i32 {
  if (!isFloat<T>()) return v128.bitmask<T>(lanes);
  return sizeof<T>() == 4 ? i32x4.bitmask(lanes) : i64x2.bitmask(lanes);
}

/** @inline */
function compareAll<T>(less: bool, flags: Column, a: Column, b: Column): void {
  const aStep = usize(16 & a.rowMask);
  const bStep = usize(16 & b.rowMask);
  let x = a.values;
  let y = b.values;
  for (let target = flags.values, end = target + usize(flags.length); target < end; target += 16) {
    let bits = 0;
    for (let lane = 0; lane < 16; lane += 16 / i32(sizeof<T>()), x += aStep, y += bStep)
      bits |= laneBits<T>(compareVectors<T>(less, v128.load(x), v128.load(y))) << lane;
    v128.store(target, spreadBits(bits));
  }
}

function compareLanes<T>(less: bool, a: Column, b: Column): Column {
  const flags = Column.of<u8>(a.length);
  if (less) compareAll<T>(true, flags, a, b);
  else compareAll<T>(false, flags, a, b);
  return flags;
}

function compareDecimals(less: bool, a: Column, b: Column): Column {
  const flags = Column.of<u8>(a.length);
  for (let row = 0; row < a.length; row++) {
    const x = a.address(row);
    const y = b.address(row);
    const sameHigh = load<i64>(x, 8) == load<i64>(y, 8);
    if (!less) flags.set<bool>(row, sameHigh && load<u64>(x) == load<u64>(y));
    else flags.set<bool>(row, sameHigh ? load<u64>(x) < load<u64>(y) : load<i64>(x, 8) < load<i64>(y, 8));
  }
  return flags;
}

/** Signed integers of any width, decimals of one scale among them. */
export function compareIntegers(less: bool, a: Column, b: Column): Column {
  if (a.width == 1) return compareLanes<i8>(less, a, b);
  if (a.width == 2) return compareLanes<i16>(less, a, b);
  if (a.width == 4) return compareLanes<i32>(less, a, b);
  return a.width == 8 ? compareLanes<i64>(less, a, b) : compareDecimals(less, a, b);
}

export function compareFloats(less: bool, a: Column, b: Column): Column {
  return a.width == 4 ? compareLanes<f32>(less, a, b) : compareLanes<f64>(less, a, b);
}

/** Text against a constant of up to 16 bytes, without a branch on the data. */
function equalsShortText(text: Column, constant: Column): Column {
  const flags = Column.of<u8>(text.length);
  const wanted = v128.load(constant.values);
  const size = constant.size(0);
  const compared = lanesWithin(size);
  const values = text.values;
  let start: usize = 0;
  for (
    let target = flags.values, last = target + usize(text.length), ends = text.offsets + 4;
    target < last;
    ends += 4
  ) {
    const differing = ~i8x16.bitmask(i8x16.eq(v128.load(values + start), wanted)) & compared;
    const end = load<usize>(ends);
    store<bool>(target++, (usize(differing) | ((end - start) ^ size)) == 0);
    start = end;
  }
  return flags;
}

export function compareText(less: bool, a: Column, b: Column): Column {
  if (!less && !a.isConstant && b.isConstant && b.size(0) <= 16) return equalsShortText(a, b);
  const flags = Column.of<u8>(a.length);
  for (let row = 0; row < a.length; row++) {
    if (less) flags.set<bool>(row, compareBytes(a.start(row), a.size(row), b.start(row), b.size(row)) < 0);
    else flags.set<bool>(row, a.size(row) == b.size(row) && bytesEqual(a.start(row), b.start(row), a.size(row)));
  }
  return flags;
}
