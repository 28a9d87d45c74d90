import { isBetweenFloats, nearestDouble } from '../cast/nearest-double';
import { Shortest } from '../cast/shortest';
import { Column } from '../core/column';
import { DecimalWriter, isSmall, readMagnitude, SMALL_DIGITS } from '../math/decimal';
import { powerOfTen } from '../math/integers';
import { Natural } from '../math/natural';
import { Rounding } from './kinds';

/** Powers of ten up to this one are exact as doubles. */
const MAX_QUICK_PLACES = 22;
/** A scaled double and its scaled digits differ by less than this part of either. */
const SCALING_ERROR: f64 = 1e-15;
const TWO_TO_THE_63: f64 = 9.223372036854775808e18;

/**
 * Whether a magnitude goes up, given that `rest` of one `unit` was cut off it.
 * @inline
 */
function roundsAway(rounding: Rounding, kept: u64, rest: u64, unit: u64, negative: bool): bool {
  if (rounding == Rounding.HalfUp) return rest >= unit >> 1;
  if (rounding == Rounding.HalfEven) return rest + (kept & 1) > unit >> 1;
  return rest != 0 && negative == (rounding == Rounding.Floor);
}

/**
 * Rounds one or more digits off a magnitude of up to 2 ** 63.
 * @inline
 */
export function dropDigits(magnitude: u64, count: i32, rounding: Rounding, negative: bool): u64 {
  const unit = count > SMALL_DIGITS + 1 ? u64.MAX_VALUE : powerOfTen(count);
  const kept = count > SMALL_DIGITS + 1 ? 0 : magnitude / unit;
  const rest = count > SMALL_DIGITS + 1 ? min<u64>(magnitude, 1) : magnitude - kept * unit;
  return kept + u64(roundsAway(rounding, kept, rest, unit, negative));
}

export function dropManyDigits(magnitude: Natural, count: i32, rounding: Rounding, negative: bool): void {
  const lostMore = magnitude.shiftDown(count - 1);
  // In twentieths, so that an odd one can stand for all later digits.
  const rest = 2 * u64(magnitude.divideSmall(10)) + u64(lostMore);
  if (roundsAway(rounding, magnitude.low, rest, 20, negative)) magnitude.multiplyAdd(1, 1);
}

/** Makes the last digits zero. With `checked`, a result that does not fit is null; without, it wraps. */
export function roundIntegers(integers: Column, zeros: i32, rounding: Rounding, checked: bool): Column {
  const result = Column.ofWidth(integers.length, integers.width);
  const unit = powerOfTen(min(zeros, SMALL_DIGITS + 1));
  for (let row = 0; row < integers.length; row++) {
    const value = integers.integer(row);
    const magnitude = dropDigits(u64(abs(value)), zeros, rounding, value < 0) * unit;
    const rounded = i64(value < 0 ? -magnitude : magnitude);
    result.setInteger(row, rounded);
    if (checked && (i64(magnitude) < 0 || !result.holds(rounded))) result.setNull(row);
  }
  return result;
}

/** Rounds off one or more digits, and then appends `zeros`. */
export function roundDecimals(source: Column, dropped: i32, zeros: i32, rounding: Rounding, precision: i32): Column {
  const decimals = DecimalWriter.create(source.length, precision);
  const magnitude = Natural.create();
  for (let row = 0; row < source.length; row++) {
    const address = source.address(row);
    if (isSmall(address)) {
      const units = load<i64>(address);
      decimals.setShifted(row, dropDigits(u64(abs(units)), dropped, rounding, units < 0), units < 0, zeros);
    } else {
      const negative = readMagnitude(address, magnitude);
      dropManyDigits(magnitude, dropped, rounding, negative);
      // Any more zeros overflow all the same.
      magnitude.shiftUp(min(zeros, precision));
      decimals.set(row, magnitude, negative);
    }
  }
  return decimals.column;
}

/** Rounds the digits that a double prints as. NaN stands for a result that needs exact arithmetic. */
function roundDigits(value: f64, places: i32, rounding: Rounding, shortest: Shortest): f64 {
  if (value == 0) return 0;
  shortest.ofDouble(value);
  const dropped = -places - shortest.exponent;
  if (dropped <= 0) return value;
  return copysign(nearestDouble(dropDigits(shortest.digits, dropped, rounding, false), -places), value) + 0;
}

function roundRow(result: Column, row: i32, value: f64, places: i32, rounding: Rounding, shortest: Shortest): void {
  const rounded = isFinite(value) ? roundDigits(value, places, rounding, shortest) : value;
  if (result.width == 8) result.set<f64>(row, rounded);
  else result.set<f32>(row, f32(rounded));
  if (isFinite(value) && (isNaN(rounded) || (result.width == 4 && isBetweenFloats(rounded)))) result.defer(row);
}

/**
 * Rounds halves up or to even, into floats of the given width. Away from a half, scaling in binary
 * gives the same whole number as the digits would, so only the near halves are turned into digits.
 */
export function roundDoubles(doubles: Column, places: i32, rounding: Rounding, width: i32): Column {
  const result = Column.ofWidth(doubles.length, width);
  const shortest = Shortest.create();
  const isQuick = width == 8 && u32(places) <= u32(MAX_QUICK_PLACES);
  const factor = f64x2.splat(isQuick ? nearestDouble(1, places) : NaN);
  for (let row = 0; row < doubles.length; row += 2) {
    const scaled = f64x2.mul(doubles.vector(usize(row) * 8), factor);
    const whole = f64x2.nearest(scaled);
    const error = f64x2.mul(f64x2.abs(scaled), f64x2.splat(SCALING_ERROR));
    const clear = i64x2.bitmask(f64x2.lt(f64x2.add(f64x2.abs(f64x2.sub(scaled, whole)), error), f64x2.splat(0.5)));
    // Adding zero takes the sign off a zero.
    v128.store(result.address(row), f64x2.add(f64x2.div(whole, factor), f64x2.splat(0)));
    if (clear == 3) continue;
    for (let lane = 0; lane < 2 && row + lane < doubles.length; lane++) {
      if (!((clear >> lane) & 1))
        roundRow(result, row + lane, doubles.get<f64>(row + lane), places, rounding, shortest);
    }
  }
  return result;
}

/** The ceiling or the floor. NaN gives 0. With `checked`, a result that does not fit is null; without, it is the nearest that does. */
export function roundToBigints(doubles: Column, rounding: Rounding, checked: bool): Column {
  const result = Column.of<i64>(doubles.length);
  for (let row = 0; row < doubles.length; row++) {
    const value = doubles.get<f64>(row);
    result.set<i64>(row, i64(rounding == Rounding.Floor ? floor(value) : ceil(value)));
    if (checked && (value >= TWO_TO_THE_63 || value < -TWO_TO_THE_63)) result.setNull(row);
  }
  return result;
}
