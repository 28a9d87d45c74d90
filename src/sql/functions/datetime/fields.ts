// year, hour and their kin, and extract, which names a field of a date, a timestamp or an interval.
import { Field } from '../../../../assembly/time/kinds.js';
import type { Column } from '../../../columns/column.js';
import { kernels } from '../../../memory/kernels.js';
import {
  type DataType,
  DATE,
  decimal,
  DOUBLE,
  INT,
  INTERVAL_UNITS,
  type IntervalUnit,
  isAnsiInterval,
  isInterval,
  STRING,
  TINYINT,
  typeName,
  unitsOf,
  widthOf,
} from '../../../types/data-type.js';
import { abridge, FlintheadError } from '../../../types/errors.js';
import { UNIT_SIZES } from '../../../types/intervals.js';
import { constantValue, isConstant } from '../../expressions/evaluate.js';
import { type Expression, literal } from '../../expressions/expression.js';
import { type Binding, coerceAll, type SqlFunction } from '../../signatures/function.js';
import { plus, quotient, remainder, resized } from '../../time/checked.js';
import { splitIntervals, zoneFor } from '../../time/shifts.js';
import { toLocal } from '../../time/zones.js';
import { ANY_TIMESTAMP, timeOperation } from './operations.js';

const SECONDS = decimal(8, 6);

const asType = (integers: Column, type: DataType): Column =>
  type.kind === 'decimal' ? kernels.integersToDecimals(integers, type.precision, 0) : resized(integers, widthOf(type));

const fieldCall = timeOperation<Field>('datetime-field', {
  run([column], { args, type, options: { detail: field, timeZone } }) {
    if (field < Field.Hour) return kernels.dateFields(column, field);
    return asType(kernels.clockFields(toLocal(column, zoneFor(args[0].type, timeZone)), field), type);
  },
});

function bindField(field: Field, source: Expression, binding: Binding): Expression {
  const args = coerceAll([source], [field < Field.Hour ? DATE : ANY_TIMESTAMP], binding);
  return fieldCall(field === Field.MicroOfMinute ? SECONDS : INT, args, binding, field);
}

const isLeading = (unit: IntervalUnit): boolean => unit === 'year' || unit === 'day';

const intervalFieldCall = timeOperation<IntervalUnit>('interval-field', {
  run([column], { args, type, options: { detail: unit } }) {
    const parts = args[0].type.kind === 'calendar_interval' ? splitIntervals(column) : undefined;
    if (parts && unit === 'day') return plus(parts.days, resized(quotient(parts.micros, UNIT_SIZES.day), 4));
    const amounts = (unit === 'year' || unit === 'month' ? parts?.months : parts?.micros) ?? column;
    const within = isLeading(unit)
      ? amounts
      : remainder(amounts, UNIT_SIZES[INTERVAL_UNITS[INTERVAL_UNITS.indexOf(unit) - 1]]);
    return asType(unit === 'second' ? within : quotient(within, UNIT_SIZES[unit]), type);
  },
});

/** The names that extract knows. Where an interval has the field, its unit comes first. */
const EXTRACTED: readonly (readonly [Field, readonly string[]])[] = [
  [Field.Year, ['year', 'years', 'y', 'yr', 'yrs']],
  [Field.WeekYear, ['yearofweek']],
  [Field.Quarter, ['quarter', 'qtr']],
  [Field.Month, ['month', 'months', 'mon', 'mons']],
  [Field.Week, ['week', 'weeks', 'w']],
  [Field.Day, ['day', 'days', 'd']],
  [Field.DayOfWeek, ['dayofweek', 'dow']],
  [Field.IsoDayOfWeek, ['dayofweek_iso', 'dow_iso']],
  [Field.DayOfYear, ['doy']],
  [Field.Hour, ['hour', 'hours', 'h', 'hr', 'hrs']],
  [Field.Minute, ['minute', 'minutes', 'm', 'min', 'mins']],
  [Field.MicroOfMinute, ['second', 'seconds', 's', 'sec', 'secs']],
];

function bindExtract([name, source]: readonly Expression[], binding: Binding): Expression {
  if (!isConstant(name))
    throw new FlintheadError('NON_FOLDABLE_ARGUMENT', `The field of ${binding.name} must be a constant.`);
  const text = constantValue(coerceAll([name], [STRING], binding)[0]) as string | null;
  if (text === null) return literal(null, DOUBLE);
  const [field, names] = EXTRACTED.find((entry) => entry[1].includes(text.toLowerCase())) ?? [];
  const { type } = source;
  if (field && !isInterval(type)) return bindField(field, source, binding);
  const units = isAnsiInterval(type) ? unitsOf(type) : INTERVAL_UNITS;
  const unit = units.find((candidate) => candidate === names?.[0]);
  if (unit)
    return intervalFieldCall(unit === 'second' ? SECONDS : isLeading(unit) ? INT : TINYINT, [source], binding, unit);
  const known = isInterval(type) ? units : EXTRACTED.map((entry) => entry[1][0]);
  throw new FlintheadError(
    'INVALID_EXTRACT_FIELD',
    `There is no field '${abridge(text)}' in ${typeName(type)}. Use one of: ${known.join(', ')}.`,
  );
}

const FIELD_FUNCTIONS = {
  year: Field.Year,
  quarter: Field.Quarter,
  month: Field.Month,
  day: Field.Day,
  dayofmonth: Field.Day,
  dayofyear: Field.DayOfYear,
  dayofweek: Field.DayOfWeek,
  weekday: Field.Weekday,
  weekofyear: Field.Week,
  hour: Field.Hour,
  minute: Field.Minute,
  second: Field.Second,
};

export const EXTRACTING_FUNCTIONS: readonly SqlFunction[] = [
  ...Object.entries(FIELD_FUNCTIONS).map(([name, field]): SqlFunction => ({
    names: [name],
    arity: [1, 1],
    bind: ([source], binding) => bindField(field, source, binding),
  })),
  { names: ['extract'], arity: [2, 2], label: (args) => `extract(${args.join(' FROM ')})`, bind: bindExtract },
  { names: ['date_part', 'datepart'], arity: [2, 2], bind: bindExtract },
];
