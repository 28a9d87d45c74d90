// Moving along the calendar by days and months, and measuring it.
import { Arithmetic } from '../../../../assembly/math/kinds.js';
import type { Column } from '../../../columns/column.js';
import { kernels } from '../../../memory/kernels.js';
import { BOOLEAN, DATE, DOUBLE, INT, SMALLINT, STRING, TIMESTAMP, TINYINT } from '../../../types/data-type.js';
import { FlintheadError } from '../../../types/errors.js';
import { UNIT_SIZES } from '../../../types/intervals.js';
import { showValue } from '../../../types/value.js';
import { cast } from '../../casts/cast.js';
import { constantValue, isConstant } from '../../expressions/evaluate.js';
import { type Expression, literal } from '../../expressions/expression.js';
import { type Binding, coerceAll, simple, type SqlFunction } from '../../signatures/function.js';
import { byDistinctText } from '../../time/by-text.js';
import { floorQuotient, mapColumn, minus, scaled } from '../../time/checked.js';
import { WEEKDAYS } from '../../time/fields.js';
import { datesOf, midnightsOf, onTheWall, plusMonths } from '../../time/shifts.js';
import { requireZone, toLocal, toUtc, type Zone } from '../../time/zones.js';
import { exactly, timeOperation } from './operations.js';

/** Spark lets days wrap around, even in ANSI mode. */
const dayArithmetic = timeOperation<Arithmetic>('day-arithmetic', {
  run: ([a, b], { options }) => kernels.integerArithmetic(options.detail, a, b, false),
});

export const addMonthsToDate = timeOperation('add-months-to-date', {
  run: ([dates, months]) => plusMonths(dates, months),
  failure: 'ARITHMETIC_OVERFLOW',
});

/** Outside ANSI mode, only a constant text counts as a number of days. */
function daysFromText(days: Expression, binding: Binding): Expression {
  if (days.type.kind !== 'string') return days;
  if (binding.ansi) return cast(days, INT, binding);
  if (!isConstant(days)) return days;
  const [text, count] = [days, cast(days, INT, binding, { mode: 'try', reported: false })].map(constantValue);
  if (count !== null || text === null) return literal(count, INT);
  throw new FlintheadError(
    'SECOND_FUNCTION_ARGUMENT_NOT_INTEGER',
    `${binding.name} needs a whole number of days, but is given ${showValue(text, STRING)}.`,
  );
}

export function bindDateAdd([start, days]: readonly Expression[], binding: Binding, direction: Arithmetic): Expression {
  const args = [...coerceAll([start], [DATE], binding), daysFromText(days, binding)];
  const count = cast(exactly(args, 1, [INT, SMALLINT, TINYINT], binding), INT, binding);
  return dayArithmetic(DATE, [args[0], count], binding, direction);
}

function dateAndTime(instants: Column, zone: Zone): [Column, Column] {
  const dates = datesOf(toLocal(instants, zone));
  return [dates, minus(instants, toUtc(midnightsOf(dates), zone))];
}

function nextDays(name: string, [dates]: readonly Column[]): Column | undefined {
  const spellings = (day: string): string[] => [day, day.slice(0, 3), day.slice(0, 2)];
  const weekday = WEEKDAYS.findIndex((day) => spellings(day.toUpperCase()).includes(name.toUpperCase()));
  return weekday < 0 ? undefined : kernels.nextWeekdays(dates, weekday, 1);
}

const PERIOD_MONTHS = new Map(Object.entries({ YEAR: 12, YYYY: 12, YY: 12, QUARTER: 3, MONTH: 1, MON: 1, MM: 1 }));
const CLOCK_UNITS = new Map(
  Object.entries({
    DAY: UNIT_SIZES.day,
    DD: UNIT_SIZES.day,
    HOUR: UNIT_SIZES.hour,
    MINUTE: UNIT_SIZES.minute,
    SECOND: UNIT_SIZES.second,
    MILLISECOND: 1000n,
    MICROSECOND: 1n,
  }),
);

function dateTruncation(unit: string): ((dates: Column) => Column) | undefined {
  if (unit === 'WEEK') return (dates) => kernels.nextWeekdays(dates, 0, -6);
  const months = PERIOD_MONTHS.get(unit);
  return months ? (dates) => kernels.startsOfPeriods(dates, months) : undefined;
}

function truncateTimestamps(instants: Column, unit: string, zone: Zone): Column | undefined {
  const size = CLOCK_UNITS.get(unit);
  if (size) return onTheWall(instants, zone, (local) => scaled(floorQuotient(local, size), size));
  const truncate = dateTruncation(unit);
  return truncate && onTheWall(instants, zone, (local) => midnightsOf(mapColumn(datesOf(local), truncate)));
}

export const CALENDAR_FUNCTIONS: readonly SqlFunction[] = [
  {
    names: ['date_add', 'dateadd'],
    arity: [2, 2],
    bind: (args, binding) => bindDateAdd(args, binding, Arithmetic.Add),
  },
  { names: ['date_sub'], arity: [2, 2], bind: (args, binding) => bindDateAdd(args, binding, Arithmetic.Subtract) },
  {
    names: ['datediff', 'date_diff'],
    arity: [2, 2],
    bind: (args, binding) => dayArithmetic(INT, coerceAll(args, [DATE], binding), binding, Arithmetic.Subtract),
  },
  {
    names: ['add_months'],
    arity: [2, 2],
    bind: (args, binding) => addMonthsToDate(DATE, coerceAll(args, [DATE, INT], binding), binding),
  },
  simple({
    names: ['months_between'],
    parameters: [TIMESTAMP, TIMESTAMP, BOOLEAN],
    defaults: [[true, BOOLEAN]],
    returns: DOUBLE,
    run([a, b, rounds], { options }) {
      const zone = requireZone(options.timeZone);
      return kernels.monthsBetween(...dateAndTime(a, zone), ...dateAndTime(b, zone), rounds);
    },
  }),
  simple({ names: ['last_day'], parameters: [DATE], returns: DATE, run: ([dates]) => kernels.lastDaysOfMonths(dates) }),
  simple({
    names: ['next_day'],
    parameters: [DATE, STRING],
    returns: DATE,
    run: ([dates, names]) => byDistinctText(names, [dates], DATE, nextDays),
    failure: ([, name]) =>
      new FlintheadError(
        'ILLEGAL_DAY_OF_WEEK',
        `${showValue(name, STRING)} is no day of the week. Write one such as 'Monday', 'Mon' or 'Mo'.`,
      ),
  }),
  simple({
    names: ['trunc'],
    parameters: [DATE, STRING],
    returns: DATE,
    run: ([dates, units]) =>
      byDistinctText(units, [dates], DATE, (unit, [rows]) => dateTruncation(unit.toUpperCase())?.(rows)),
  }),
  simple({
    names: ['date_trunc'],
    parameters: [STRING, TIMESTAMP],
    returns: TIMESTAMP,
    run: ([units, instants], { options }) =>
      byDistinctText(units, [instants], TIMESTAMP, (unit, [rows]) =>
        truncateTimestamps(rows, unit.toUpperCase(), requireZone(options.timeZone)),
      ),
  }),
];
