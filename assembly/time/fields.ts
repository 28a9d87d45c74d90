// The fields of dates and of times on the wall.
import { Column } from '../core/column';
import { floorDivide } from '../math/integers';
import { civilDate, dayOf, daysOf, MICROS_PER_DAY, MICROS_PER_SECOND, monthOf, weekdayOf, yearOf } from './calendar';
import { Field } from './kinds';

const JULIAN_DAY_OF_1970 = 40_587;

function rareDateField(field: Field, days: i32, date: i64): i32 {
  const year = yearOf(date);
  if (field == Field.YearOfEra) return year > 0 ? year : 1 - year;
  if (field == Field.Era) return i32(year > 0);
  if (field == Field.DayOfYear) return i32(i64(days) - daysOf(year, 1, 1)) + 1;
  if (field == Field.AlignedWeekday) return ((dayOf(date) - 1) % 7) + 1;
  if (field == Field.JulianDay) return days + JULIAN_DAY_OF_1970;
  // A week belongs to the year of its Thursday.
  const thursday = days + 3 - weekdayOf(days);
  const weekYear = yearOf(civilDate(thursday));
  return field == Field.WeekYear ? weekYear : i32(i64(thursday) - daysOf(weekYear, 1, 1)) / 7 + 1;
}

/**
 * `date` is the `civilDate` of `days`.
 * @inline
 */
export function dateField(field: Field, days: i32, date: i64): i32 {
  if (field == Field.Year) return yearOf(date);
  if (field == Field.Month) return monthOf(date);
  if (field == Field.Day) return dayOf(date);
  if (field == Field.Quarter) return (monthOf(date) + 2) / 3;
  if (field < Field.Weekday || field > Field.IsoDayOfWeek) return rareDateField(field, days, date);
  const weekday = weekdayOf(days);
  return field == Field.DayOfWeek ? ((weekday + 1) % 7) + 1 : weekday + i32(field == Field.IsoDayOfWeek);
}

/**
 * A field of the time that is so many seconds and microseconds after midnight.
 * @inline
 */
export function clockField(field: Field, seconds: u32, micros: u32): u32 {
  const hour = seconds / 3600;
  if (field == Field.Hour) return hour;
  if (field == Field.Minute) return (seconds / 60) % 60;
  if (field == Field.Second) return seconds % 60;
  if (field == Field.MicroOfMinute) return (seconds % 60) * u32(MICROS_PER_SECOND) + micros;
  if (field == Field.HalfDay) return hour / 12;
  if (field == Field.HalfDayHour) return hour % 12;
  return field == Field.ClockHour ? ((hour + 23) % 24) + 1 : ((hour + 11) % 12) + 1;
}

export function dateFields(dates: Column, field: Field): Column {
  const fields = Column.of<i32>(dates.length);
  for (let row = 0; row < dates.length; row++) {
    const days = dates.get<i32>(row);
    fields.set<i32>(row, dateField(field, days, civilDate(days)));
  }
  return fields;
}

export function clockFields(times: Column, field: Field): Column {
  const fields = Column.of<u32>(times.length);
  for (let row = 0; row < times.length; row++) {
    const micros = times.get<i64>(row);
    const time = u64(micros - floorDivide(micros, MICROS_PER_DAY) * MICROS_PER_DAY);
    const seconds = time / u64(MICROS_PER_SECOND);
    fields.set<u32>(row, clockField(field, u32(seconds), u32(time - seconds * u64(MICROS_PER_SECOND))));
  }
  return fields;
}
