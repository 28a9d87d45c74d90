// Dates, timestamps and intervals from their fields.
import type { Column } from '../../../columns/column.js';
import { kernels } from '../../../memory/kernels.js';
import { valueAt } from '../../../columns/values.js';
import {
  CALENDAR_INTERVAL,
  type DataType,
  DATE,
  DAY_TIME_INTERVAL,
  decimal,
  INT,
  STRING,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  YEAR_MONTH_INTERVAL,
} from '../../../types/data-type.js';
import { FlintheadError, unsupported } from '../../../types/errors.js';
import { UNIT_SIZES } from '../../../types/intervals.js';
import type { Value } from '../../../types/value.js';
import { cast } from '../../casts/cast.js';
import { isConstant } from '../../expressions/evaluate.js';
import { type Call, literal } from '../../expressions/expression.js';
import { checkArity, coerceAll, type SqlFunction } from '../../signatures/function.js';
import { byDistinctText } from '../../time/by-text.js';
import { failDeferred, mapColumn, nullWith, plus, resized, scaled } from '../../time/checked.js';
import { zoneFor } from '../../time/shifts.js';
import { findZone, requireZone, toUtc } from '../../time/zones.js';
import {
  labelWith,
  outOfRange,
  showCall,
  type TimeCallBuilder,
  timeOperation,
  type TimeOptions,
} from './operations.js';

type MakingCall = Call<TimeOptions<void>>;

const microsOf = (seconds: Column): Column =>
  mapColumn(seconds, (stored) => kernels.decimalsToIntegers(stored, 0, 8, false));

/** Fields that are valid but overflow are an error in every mode. */
function fitting(made: Column, sources: readonly Column[], args: readonly Column[], call: MakingCall): Column {
  const valuesAt = (row: number): Value[] => args.map((arg, index) => valueAt(arg, call.args[index].type, row));
  return nullWith(
    failDeferred(made, sources, (row) => outOfRange(valuesAt(row), call)),
    ...sources,
  );
}

function invalidFields(values: readonly Value[], call: MakingCall): FlintheadError {
  const zone = values.at(6);
  if (zone !== undefined) requireZone(zone as string);
  const micros = (values.at(5) ?? 0n) as bigint;
  const isInLeapSecond = micros > UNIT_SIZES.minute && micros < UNIT_SIZES.minute + UNIT_SIZES.second;
  return new FlintheadError(
    isInLeapSecond ? 'INVALID_FRACTION_OF_SECOND' : 'DATETIME_FIELD_OUT_OF_BOUNDS',
    `A field of ${showCall(values, call)} is out of its range. Correct it, or turn ANSI mode off to get null.`,
  );
}

const makeDate = timeOperation('make_date', {
  throws: true,
  isLenient: true,
  run: (args, call) => fitting(kernels.makeDates(args[0], args[1], args[2]), args, args, call),
  failure: invalidFields,
});

const makeTimestamp = timeOperation('make_timestamp', {
  throws: true,
  isLenient: true,
  run(args, call) {
    const [years, months, days, hours, minutes, seconds] = args;
    const dates = fitting(kernels.makeDates(years, months, days), args, args, call);
    const local = fitting(kernels.makeTimes(dates, hours, minutes, microsOf(seconds)), [dates], args, call);
    if (args.length < 7) return toUtc(local, zoneFor(call.type, call.options.timeZone));
    return byDistinctText(args[6], [local], TIMESTAMP, (name, [rows]) => {
      // Spark lets an unknown zone give null, except when it works out a constant.
      const zone = call.args.every(isConstant) ? requireZone(name) : findZone(name);
      return zone && toUtc(rows, zone);
    });
  },
  failure: invalidFields,
});

function timestampMaker(name: string, type: DataType): SqlFunction {
  const most = type.kind === 'timestamp' ? 7 : 6;
  const takesDate = name.endsWith('timestamp');
  return {
    names: [name],
    arity: [takesDate ? 1 : 2, most],
    differences: 'The form that takes a TIME is refused.',
    bind(args, binding) {
      if (args.length === 1) return cast(coerceAll(args, [DATE], binding)[0], TIMESTAMP, binding);
      if (args.length <= most - 4) throw unsupported(`${name} of a date and a TIME`, 'Give the six fields as numbers.');
      checkArity({ names: [name], arity: [6, most] }, name, args.length);
      const fields = coerceAll(args, [INT, INT, INT, INT, INT, decimal(16, 6), STRING], binding);
      return makeTimestamp(type, fields, { ...binding, isTry: name.startsWith('try_') });
    },
  };
}

const totalMonths = (years: Column, months: Column): Column => resized(plus(scaled(years, 12n), resized(months, 8)), 4);
const totalMicros = (hours: Column, minutes: Column, seconds: Column): Column =>
  plus(plus(scaled(hours, UNIT_SIZES.hour), scaled(minutes, UNIT_SIZES.minute)), microsOf(seconds));

const makeYearMonth = timeOperation('make_ym_interval', {
  run: ([years, months]) => totalMonths(years, months),
  failure: 'INTERVAL_ARITHMETIC_OVERFLOW',
});

const makeDayTime = timeOperation('make_dt_interval', {
  run: ([days, hours, minutes, seconds]) => plus(scaled(days, UNIT_SIZES.day), totalMicros(hours, minutes, seconds)),
  failure: 'INTERVAL_ARITHMETIC_OVERFLOW',
});

const makeCalendar = timeOperation('make_interval', {
  isLenient: true,
  run([years, months, weeks, days, hours, minutes, seconds]) {
    const inInts = (larger: Column, size: bigint, rest: Column): Column => plus(resized(scaled(larger, size), 4), rest);
    const parts = [inInts(years, 12n, months), inInts(weeks, 7n, days), totalMicros(hours, minutes, seconds)] as const;
    return nullWith(kernels.packIntervals(...parts), ...parts);
  },
  failure: 'ARITHMETIC_OVERFLOW',
});

function intervalMaker(name: string, type: DataType, wholeFields: number, make: TimeCallBuilder<void>): SqlFunction {
  const zeros = Array.from({ length: wholeFields }, () => literal(0, INT));
  if (type.kind !== 'year_month_interval') zeros.push(literal(0n, decimal(18, 6)));
  const isTry = name.startsWith('try_');
  return {
    names: [name],
    arity: [Number(isTry), zeros.length],
    label: isTry ? undefined : labelWith(...zeros.map((zero) => (zero.type === INT ? '0' : '0.000000'))),
    bind(args, binding) {
      const fields = coerceAll(
        [...args, ...zeros.slice(args.length)],
        zeros.map((zero) => zero.type),
        binding,
      );
      return make(type, fields, { ...binding, isTry });
    },
  };
}

export const MAKING_FUNCTIONS: readonly SqlFunction[] = [
  {
    names: ['make_date'],
    arity: [3, 3],
    bind: (args, binding) => makeDate(DATE, coerceAll(args, [INT], binding), binding),
  },
  ...['', 'try_'].flatMap((prefix) => [
    timestampMaker(`${prefix}make_timestamp`, TIMESTAMP),
    timestampMaker(`${prefix}make_timestamp_ltz`, TIMESTAMP),
    timestampMaker(`${prefix}make_timestamp_ntz`, TIMESTAMP_NTZ),
    intervalMaker(`${prefix}make_interval`, CALENDAR_INTERVAL, 6, makeCalendar),
  ]),
  intervalMaker('make_ym_interval', YEAR_MONTH_INTERVAL, 2, makeYearMonth),
  intervalMaker('make_dt_interval', DAY_TIME_INTERVAL, 3, makeDayTime),
];
