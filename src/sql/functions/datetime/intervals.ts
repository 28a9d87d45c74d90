// Arithmetic whose result is an interval, or how often one goes into another.
import { Arithmetic } from '../../../../assembly/math/kinds.js';
import type { Column } from '../../../columns/column.js';
import { kernels } from '../../../memory/kernels.js';
import {
  type DataType,
  DAY_TIME_INTERVAL,
  DOUBLE,
  type IntervalType,
  isAnsiInterval,
  isIntegral,
  YEAR_MONTH_INTERVAL,
} from '../../../types/data-type.js';
import { FlintheadError } from '../../../types/errors.js';
import { packInterval, unpackInterval, UNIT_SIZES } from '../../../types/intervals.js';
import type { Value } from '../../../types/value.js';
import { coerce, tightestType } from '../../signatures/coercion.js';
import { type Call, type Expression, literal } from '../../expressions/expression.js';
import { rowByRow } from '../../signatures/function.js';
import { nullWith, quotient, resized, times } from '../../time/checked.js';
import { fitsBits, intervalValue } from '../../time/interval-text.js';
import { splitIntervals } from '../../time/shifts.js';
import { outOfRange, showCall, type TimeBinding, timeOperation, type TimeOptions } from './operations.js';

type Scaling = '*' | '/';

/** Works on the months, days and microseconds of calendar intervals one after the other. */
function partByPart(args: readonly Column[], work: (...parts: Column[]) => Column): Column {
  const split = args.map(splitIntervals);
  const [months, days, micros] = (['months', 'days', 'micros'] as const).map((part) =>
    work(...split.map((each) => each[part])),
  );
  return nullWith(kernels.packIntervals(months, days, micros), months, days, micros);
}

const sum = timeOperation<{ readonly operation: Arithmetic; readonly checked: boolean }>('interval-sum', {
  run(args, { type, options: { detail } }) {
    const combine = (a: Column, b: Column): Column => kernels.integerArithmetic(detail.operation, a, b, detail.checked);
    return isAnsiInterval(type) ? combine(args[0], args[1]) : partByPart(args, combine);
  },
  failure: (values, call) =>
    outOfRange(values, call, isAnsiInterval(call.type) ? 'INTERVAL_ARITHMETIC_OVERFLOW' : undefined),
});

export function negateInterval(interval: Expression, binding: TimeBinding): Expression {
  const zero = literal(interval.type.kind === 'year_month_interval' ? 0 : 0n, interval.type);
  return bindSum(Arithmetic.Subtract, interval.type, [zero, interval], binding);
}

/** Only calendar intervals wrap around, as integers do outside ANSI mode. */
function bindSum(operation: Arithmetic, type: DataType, args: readonly Expression[], binding: TimeBinding): Expression {
  return sum(type, args, binding, { operation, checked: isAnsiInterval(type) || binding.ansi || !!binding.isTry });
}

/** Undefined unless both are intervals of one kind. */
export function bindIntervalSum(
  operator: '+' | '-',
  args: readonly Expression[],
  binding: TimeBinding,
): Expression | undefined {
  const type = tightestType(args[0].type, args[1].type, binding.ansi);
  return type && bindSum(operator === '+' ? Arithmetic.Add : Arithmetic.Subtract, type, args, binding);
}

function scalingError(values: readonly Value[], call: Call<TimeOptions<Scaling>>): FlintheadError {
  if (call.options.detail === '*' || Number(values[1]) !== 0) return outOfRange(values, call);
  return new FlintheadError(
    'INTERVAL_DIVIDED_BY_ZERO',
    `${showCall(values, call)} divides by zero. Use try_divide to get null.`,
  );
}

const multiplyByInteger = timeOperation<Scaling>('interval-times-integer', {
  run: ([intervals, factors]) => resized(times(resized(intervals, 8), resized(factors, 8)), intervals.width),
  failure: scalingError,
});

/** Halves go away from zero. */
function roundedQuotient(dividend: bigint, divisor: bigint): bigint | undefined {
  if (divisor === 0n) return undefined;
  const doubled = (2n * dividend) / divisor;
  return (doubled + (doubled < 0n ? -1n : 1n)) / 2n;
}

function scaledAmount(amount: bigint, number: number | bigint, type: DataType, operator: Scaling): bigint | undefined {
  if (type.kind === 'decimal' || isIntegral(type)) {
    const [units, one] = [BigInt(number), 10n ** BigInt(type.kind === 'decimal' ? type.scale : 0)];
    return operator === '*' ? roundedQuotient(amount * units, one) : roundedQuotient(amount * one, units);
  }
  const result = operator === '*' ? Number(amount) * Number(number) : Number(amount) / Number(number);
  return Number.isFinite(result) ? BigInt(Math.sign(result) * Math.round(Math.abs(result))) : undefined;
}

const scaleAnsi = timeOperation<Scaling>('scale-interval', {
  scripted: true,
  run: rowByRow(([interval, number], { args, type, options }) => {
    const amount = scaledAmount(BigInt(interval as bigint), number as number, args[1].type, options.detail);
    return amount === undefined ? null : (intervalValue(amount, type as IntervalType) ?? null);
  }),
  failure: scalingError,
});

/** Java's cast of a double to an integer, which stops at the ends of the range. */
function saturated(value: number, bits: number): bigint {
  const bound = 2n ** BigInt(bits - 1);
  if (Math.abs(value) >= bound) return value < 0 ? -bound : bound - 1n;
  return BigInt(Math.trunc(value) || 0);
}

/** A fraction of a month is dropped, and a fraction of a day becomes time. */
const scaleCalendar = timeOperation<{ readonly operator: Scaling; readonly checked: boolean }>(
  'scale-calendar-interval',
  {
    scripted: true,
    isLenient: true,
    run: rowByRow(([interval, number], { options: { detail } }) => {
      if (detail.operator === '/' && number === 0) return null;
      const parts = unpackInterval(interval as bigint);
      const [months, days, micros] = [parts.months, parts.days, parts.micros].map((part) =>
        detail.operator === '*' ? Number(part) * (number as number) : Number(part) / (number as number),
      );
      if (detail.checked && ![months, days].every((part) => fitsBits(saturated(part, 64), 32))) return null;
      const time = micros + Number(UNIT_SIZES.day) * (days - Number(saturated(days, 32)));
      return packInterval({
        months: saturated(months, 32),
        days: saturated(days, 32),
        micros: saturated(Math.round(time), 64),
      });
    }),
    failure: (values, call) =>
      scalingError(values, { ...call, options: { ...call.options, detail: call.options.detail.operator } }),
  },
);

export function bindScaling(
  operator: '*' | '/',
  interval: Expression,
  given: Expression,
  binding: TimeBinding,
): Expression {
  const isCalendar = !isAnsiInterval(interval.type);
  const number = coerce(given, isCalendar ? DOUBLE : 'numeric', binding, `The other operand of ${binding.name}`);
  const args = [interval, number];
  if (isCalendar)
    return scaleCalendar(interval.type, args, binding, { operator, checked: binding.ansi || !!binding.isTry });
  const type = interval.type.kind === 'year_month_interval' ? YEAR_MONTH_INTERVAL : DAY_TIME_INTERVAL;
  return (operator === '*' && isIntegral(number.type) ? multiplyByInteger : scaleAnsi)(type, args, binding, operator);
}

/** `div` of two intervals of one kind. */
export const intervalQuotient = timeOperation('interval-quotient', {
  isLenient: true,
  run: ([a, b]) => quotient(resized(a, 8), resized(b, 8)),
  failure: (values, call) => outOfRange(values, call, Number(values[1]) === 0 ? 'DIVIDE_BY_ZERO' : undefined),
});
