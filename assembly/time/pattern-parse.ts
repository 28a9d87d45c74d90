// Text to times by a pattern: the fields that were read are checked against each other, and put together.
import { copyOver } from '../core/bytes';
import { Column } from '../core/column';
import {
  civilDate,
  dayOf,
  daysOf,
  FARTHEST_YEAR,
  fitsTimestamp,
  isDate,
  isLeapYear,
  LARGEST_JAVA_YEAR,
  MICROS_PER_DAY,
  MICROS_PER_SECOND,
  monthOf,
  SECONDS_PER_DAY,
} from './calendar';
import { Layout, pickBytes, STEP_SIZE } from './pattern';
import { NAMED_ZONE, PatternReader } from './pattern-reader';
import { Field } from './kinds';

const INVALID = i64.MIN_VALUE;
const LARGEST_OFFSET = 18 * 3600;
const LARGEST_UNUSED_OFFSET = 24 * 3600 - 1;

/**
 * Pairs of digits as numbers, in 16-bit lanes.
 * @inline
 */
function joinPairs(digits: v128): v128 {
  return i16x8.shr_u(i16x8.mul(digits, i16x8.splat(10 * 256 + 1)), 8);
}

/** @inline */
function readByLayout(start: usize, layout: usize): i64 {
  const first = i8x16.sub(v128.load(start), v128.load(layout, Layout.Template));
  const second = i8x16.sub(v128.load(start, 16), v128.load(layout + 16, Layout.Template));
  const excess = i8x16.sub_sat_u(first, v128.load(layout, Layout.Leeway));
  if (v128.any_true(v128.or(excess, i8x16.sub_sat_u(second, v128.load(layout + 16, Layout.Leeway))))) return INVALID;
  const pairs = joinPairs(pickBytes(first, second, v128.load(layout, Layout.Picks)));
  const fraction = joinPairs(pickBytes(first, second, v128.load(layout + 16, Layout.Picks)));
  const year = i32(i16x8.extract_lane_u(pairs, 0)) * 100 + i32(i16x8.extract_lane_u(pairs, 1));
  const month = i32(i16x8.extract_lane_u(pairs, 2));
  const day = i32(i16x8.extract_lane_u(pairs, 3));
  if (v128.any_true(i16x8.gt_u(pairs, i16x8(99, 99, 12, 31, 23, 59, 59, 0))) || !isDate(year, month, day))
    return INVALID;
  const clock = i32x4.dot_i16x8_s(pairs, i16x8(0, 0, 0, 0, 3600, 60, 1, 0));
  const micros = i32x4.dot_i16x8_s(fraction, i16x8(10000, 100, 1, 0, 0, 0, 0, 0));
  const seconds =
    daysOf(year, month, day) * SECONDS_PER_DAY + i64(i32x4.extract_lane(clock, 2) + i32x4.extract_lane(clock, 3));
  return seconds * MICROS_PER_SECOND + i64(i32x4.extract_lane(micros, 0) + i32x4.extract_lane(micros, 1));
}

/** Fields that are absent are those of the first day of 1970. */
function resolveDays(reader: PatternReader): i64 {
  let year = reader.valueOr(Field.Year, 1970);
  if (u32(reader.valueOr(Field.YearOfEra, 1) - 1) >= u32(LARGEST_JAVA_YEAR)) return INVALID;
  if (reader.has(Field.YearOfEra) && reader.has(Field.Era)) {
    year = reader.valueOr(Field.YearOfEra, 0);

    if (reader.valueOr(Field.Era, 1) == 0) year = 1 - year;
  }
  if (abs(year) > LARGEST_JAVA_YEAR) return INVALID;
  const month = reader.valueOr(Field.Month, 1);
  const day = reader.valueOr(Field.Day, 1);
  if (!isDate(year, month, day)) return INVALID;
  if (abs(year) > FARTHEST_YEAR) return i64(i32.MAX_VALUE);
  if (!reader.has(Field.DayOfYear)) return daysOf(year, month, day);
  const daysPassed = reader.valueOr(Field.DayOfYear, 1) - 1;
  const days = daysOf(year, 1, 1) + i64(daysPassed);
  const date = civilDate(i32(days));
  const agrees = reader.set(Field.Month, monthOf(date)) && reader.set(Field.Day, dayOf(date));
  return agrees && u32(daysPassed) < 365 + u32(isLeapYear(year)) ? days : INVALID;
}

/** Turns an hour that is counted from 1 into one that is counted from 0. */
function resolveClockHour(reader: PatternReader, from: Field, to: Field, hours: i32): bool {
  const hour = reader.valueOr(from, 1);
  return !reader.has(from) || (u32(hour - 1) < u32(hours) && reader.set(to, hour % hours));
}

function resolveTime(reader: PatternReader): i64 {
  if (!resolveClockHour(reader, Field.ClockHour, Field.Hour, 24)) return INVALID;
  if (!resolveClockHour(reader, Field.ClockHalfDayHour, Field.HalfDayHour, 12)) return INVALID;
  const hour = reader.valueOr(Field.Hour, reader.valueOr(Field.HalfDay, 0) * 12 + reader.valueOr(Field.HalfDayHour, 0));
  const minute = reader.valueOr(Field.Minute, 0);
  const second = reader.valueOr(Field.Second, 0);
  if (u32(hour) > 23 || u32(minute) > 59 || u32(second) > 59) return INVALID;
  if (!reader.set(Field.HalfDay, hour / 12) || !reader.set(Field.HalfDayHour, hour % 12)) return INVALID;
  // The reader holds the fraction in nanoseconds.
  return i64(hour * 3600 + minute * 60 + second) * MICROS_PER_SECOND + i64(reader.valueOr(Field.Fraction, 0) / 1000);
}

/**
 * Gives times on the wall: null where the text does not match, and deferred where the time does not
 * fit. `offsets` gets each row's offset in microseconds and `hasOffset` whether it has one, and
 * `names` the name of its zone; the caller leaves out those that the pattern has no use for.
 */
export function parseByPattern(
  text: Column,
  steps: usize,
  stepCount: i32,
  layout: usize,
  layoutSize: i32,
  offsets: Column | null,
  hasOffset: Column | null,
  names: Column | null,
): Column {
  const times = Column.of<i64>(text.length);
  const reader = PatternReader.create();
  const stepsEnd = steps + usize(stepCount) * STEP_SIZE;
  let nameCursor = names ? names.values : 0;
  for (let row = 0; row < text.length; row++) {
    // A pattern with a layout has no zone.
    const laidOut = i32(text.size(row)) == layoutSize ? readByLayout(text.start(row), layout) : INVALID;
    times.set<i64>(row, laidOut);
    if (laidOut != INVALID) continue;
    const matches = reader.read(text.start(row), text.end(row), steps, stepsEnd);
    const days = matches ? resolveDays(reader) : INVALID;
    const time = matches ? resolveTime(reader) : INVALID;
    const zone = reader.valueOr(Field.Zone, reader.valueOr(Field.Offset, 0));
    const isNamed = zone == NAMED_ZONE;
    const largestOffset = offsets || reader.has(Field.Zone) ? LARGEST_OFFSET : LARGEST_UNUSED_OFFSET;
    times.set<i64>(row, days * MICROS_PER_DAY + time);
    if (days == INVALID || time == INVALID || (!isNamed && abs(zone) > largestOffset)) times.setNull(row);
    else if (!fitsTimestamp(days, time)) times.defer(row);
    if (offsets) offsets.set<i64>(row, i64(zone) * MICROS_PER_SECOND);
    if (hasOffset) hasOffset.set<bool>(row, !isNamed && (reader.has(Field.Zone) || reader.has(Field.Offset)));
    if (names) {
      const size = isNamed ? reader.nameEnd - reader.nameStart : 0;
      if (size) copyOver(nameCursor, reader.nameStart, size);
      names.endRow(row, (nameCursor += size));
    }
  }
  return times;
}
