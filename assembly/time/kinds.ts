// Plain TypeScript, which both the kernels and their callers import.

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

export const enum StepKind {
  /** From `fewest` to `most` digits. `extra` digits are left for the numbers that follow at once. */
  Number,
  Fraction,
  /** One of `most` words, of which the first stands for the value `fewest`. */
  Word,
  /** From `fewest` to `most` of hours, minutes and seconds, or the step's word for zero. */
  Offset,
  Zone,
  /** The next `extra` steps may be absent. */
  Optional,
}

export const enum Style {
  Plain,
  /** A number with a minus sign, or an offset with colons. */
  Marked,
  /** A number that takes a plus sign too when it has more than its fewest digits. */
  Padded,
  /** The last two digits of a year from 2000. */
  Reduced,
  /** An offset with colons and no zero before its hours. */
  Short,
}
