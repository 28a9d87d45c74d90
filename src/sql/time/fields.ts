/** As in assembly/time/fields.ts. Those of a date come before those of a clock. */
export const enum Field {
  None,
  Year,
  YearOfEra,
  /** BC is 0, and AD 1. */
  Era,
  Quarter,
  Month,
  Day,
  DayOfYear,
  /** Monday is 0. */
  Weekday,
  /** Sunday is 1. */
  DayOfWeek,
  /** Monday is 1. */
  IsoDayOfWeek,
  Week,
  /** The year that the ISO week belongs to. */
  WeekYear,
  /** The day within weeks that start with the month. */
  AlignedWeekday,
  /** The modified Julian day. */
  JulianDay,
  Hour,
  /** From 1 to 24. */
  ClockHour,
  /** AM is 0, and PM 1. */
  HalfDay,
  HalfDayHour,
  /** From 1 to 12. */
  ClockHalfDayHour,
  Minute,
  Second,
  Fraction,
  MicroOfMinute,
  Offset,
  Zone,
}

export const WEEKDAYS = 'Monday Tuesday Wednesday Thursday Friday Saturday Sunday'.split(' ');
export const MONTHS = 'January February March April May June July August September October November December'.split(
  ' ',
);
