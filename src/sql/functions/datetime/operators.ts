// + - * / and div, when an operand is a date, a timestamp or an interval.
import { Arithmetic } from '../../../../assembly/math/kinds.js';
import { choose } from '../../../columns/interleave.js';
import { compare } from '../../../columns/keys.js';
import { keepWhere } from '../../../columns/select.js';
import { constantOf } from '../../../columns/values.js';
import {
  BIGINT,
  DATE,
  DAY_TIME_INTERVAL,
  INT,
  interval,
  isAnsiInterval,
  isDatetime,
  isInterval,
  isTimestamp,
  sameType,
  TIMESTAMP,
  TIMESTAMP_NTZ,
  typeName,
} from '../../../types/data-type.js';
import { FlintheadError } from '../../../types/errors.js';
import { unpackInterval } from '../../../types/intervals.js';
import { cast } from '../../casts/cast.js';
import { type Expression, literal } from '../../expressions/expression.js';
import { mismatch } from '../../signatures/coercion.js';
import { coerceAll } from '../../signatures/function.js';
import { minus, plus } from '../../time/checked.js';
import {
  addCalendar,
  addDayTime,
  addMonths,
  datesOf,
  midnightsOf,
  plusMonths,
  splitIntervals,
  zoneFor,
} from '../../time/shifts.js';
import { requireZone, toLocal, toUtc } from '../../time/zones.js';
import { addMonthsToDate, bindDateAdd } from './calendar.js';
import { bindIntervalSum, bindScaling, intervalQuotient, negateInterval } from './intervals.js';
import { outOfRange, showCall, type TimeBinding, timeOperation } from './operations.js';

const DAYS = interval('day');

const addToTimestamp = timeOperation('add-interval-to-timestamp', {
  run([instants, intervals], { args, type, options }) {
    const zone = zoneFor(type, options.timeZone);
    if (args[1].type.kind === 'calendar_interval') return addCalendar(instants, splitIntervals(intervals), zone);
    return (args[1].type.kind === 'day_time_interval' ? addDayTime : addMonths)(instants, intervals, zone);
  },
  failure: 'ARITHMETIC_OVERFLOW',
});

/** Its detail says whether an interval with a part of a day is an error. Otherwise it is added to midnight. */
const addCalendarToDate = timeOperation<boolean>('add-calendar-interval-to-date', {
  run([dates, intervals], { options }) {
    const parts = splitIntervals(intervals);
    const isWhole = compare('equal', parts.micros, constantOf(0n, BIGINT, dates.length), BIGINT);
    const byDays = plus(plusMonths(dates, parts.months), parts.days);
    if (options.detail) return keepWhere(byDays, isWhole);
    const zone = requireZone(options.timeZone);
    return choose(isWhole, byDays, datesOf(toLocal(addCalendar(toUtc(midnightsOf(dates), zone), parts, zone), zone)));
  },
  failure(values, call) {
    if (!call.options.detail || unpackInterval(values[1] as bigint).micros === 0n) return outOfRange(values, call);
    return new FlintheadError(
      'INVALID_INTERVAL_WITH_MICROSECONDS_ADDITION',
      `${showCall(values, call)} adds a part of a day to a date. Cast the date to a timestamp first.`,
    );
  },
});

/** Spark measures between the times on the wall. */
const difference = timeOperation('datetime-difference', {
  run([a, b], { args: [{ type }], options }) {
    if (type.kind === 'date') return midnightsOf(minus(a, b));
    const zone = zoneFor(type, options.timeZone);
    return minus(toLocal(a, zone), toLocal(b, zone));
  },
  failure: 'ARITHMETIC_OVERFLOW',
});

function addInterval(start: Expression, amount: Expression, binding: TimeBinding): Expression | undefined {
  const { kind } = amount.type;
  if (start.type.kind === 'date') {
    if (sameType(amount.type, DAYS)) return bindDateAdd([start, cast(amount, INT, binding)], binding, Arithmetic.Add);
    if (kind === 'year_month_interval') return addMonthsToDate(DATE, [start, amount], binding);
    if (kind === 'calendar_interval')
      return addCalendarToDate(DATE, [start, amount], binding, binding.ansi || !!binding.isTry);
  }
  if (isTimestamp(start.type)) return addToTimestamp(start.type, [start, amount], binding);
  if (start.type.kind === 'date') return addToTimestamp(TIMESTAMP, [cast(start, TIMESTAMP, binding), amount], binding);
  if (start.type.kind !== 'string' || kind === 'year_month_interval') return undefined;
  const instant = cast(start, TIMESTAMP, binding, binding.isTry ? { mode: 'try', reported: false } : {});
  return cast(addToTimestamp(TIMESTAMP, [instant, amount], binding), start.type, binding);
}

function bindTimestampDifference(args: readonly Expression[], binding: TimeBinding): Expression | undefined {
  if (!args.every(({ type }) => isDatetime(type) || (type.kind === 'string' && binding.ansi))) return undefined;
  const type = args.some((arg) => arg.type.kind === 'timestamp_ntz') ? TIMESTAMP_NTZ : TIMESTAMP;
  return difference(
    DAY_TIME_INTERVAL,
    args.map((arg) => cast(arg, type, binding)),
    binding,
  );
}

function bindAdd(a: Expression, b: Expression, binding: TimeBinding): Expression | undefined {
  if (isInterval(a.type) && isInterval(b.type)) return bindIntervalSum('+', [a, b], binding);
  if (isInterval(a.type)) return addInterval(b, a, binding);
  if (isInterval(b.type)) return addInterval(a, b, binding);
  const [date, days] = a.type.kind === 'date' ? [a, b] : [b, a];
  if (date.type.kind !== 'date' || days.type.kind === 'string') return undefined;
  return bindDateAdd([date, days], binding, Arithmetic.Add);
}

function bindSubtract(a: Expression, b: Expression, binding: TimeBinding): Expression | undefined {
  if (isInterval(a.type)) return isInterval(b.type) ? bindIntervalSum('-', [a, b], binding) : undefined;
  if (isInterval(b.type)) return addInterval(a, negateInterval(b, binding), binding);
  if (isTimestamp(a.type) || isTimestamp(b.type)) return bindTimestampDifference([a, b], binding);
  if (b.type.kind === 'date' || (b.type.kind === 'string' && binding.ansi))
    return difference(DAYS, coerceAll([a, b], [DATE], binding), binding);
  return b.type.kind === 'string' ? undefined : bindDateAdd([a, b], binding, Arithmetic.Subtract);
}

/** A bare NULL has the other operand's type, except that what is added to a time is an interval. */
function typedNull(operand: Expression, other: Expression, operator: string): Expression {
  if (operand.type.kind !== 'void' || operator === '*' || operator === '/') return operand;
  return literal(null, operator === '+' && isDatetime(other.type) ? DAY_TIME_INTERVAL : other.type);
}

function bindOperator(operator: string, a: Expression, b: Expression, binding: TimeBinding): Expression | undefined {
  if (operator === '+') return bindAdd(a, b, binding);
  if (operator === '-') return bindSubtract(a, b, binding);
  if (operator === 'div' && isAnsiInterval(a.type) && a.type.kind === b.type.kind)
    return intervalQuotient(BIGINT, [a, b], binding);
  if (operator !== '*' && operator !== '/') return undefined;
  if (isInterval(a.type)) return bindScaling(operator, a, b, binding);
  return isInterval(b.type) && operator === '*' ? bindScaling(operator, b, a, binding) : undefined;
}

/** Undefined if neither operand has to do with time. */
export function bindTimeOperator(
  operator: string,
  [a, b]: readonly Expression[],
  binding: TimeBinding,
): Expression | undefined {
  if (![a, b].some(({ type }) => isDatetime(type) || isInterval(type))) return undefined;
  const bound = bindOperator(operator, typedNull(a, b, operator), typedNull(b, a, operator), binding);
  if (bound) return bound;
  throw mismatch(`There is no ${typeName(a.type)} ${operator} ${typeName(b.type)}. Cast an operand.`);
}
