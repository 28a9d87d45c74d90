// Counts, sums, averages and bits.
import { Arithmetic, Division } from '../../../assembly/math/kinds.js';
import { Accumulator, BitAggregate } from '../../../assembly/relational/kinds.js';
import type { Column } from '../../columns/column.js';
import { andNot, validFlags } from '../../columns/flags.js';
import { compare } from '../../columns/keys.js';
import { keepWhere } from '../../columns/select.js';
import { constantOf } from '../../columns/values.js';
import { kernels } from '../../memory/kernels.js';
import {
  BIGINT,
  BOOLEAN,
  type DataType,
  decimal,
  type DecimalType,
  DOUBLE,
  isIntegral,
  isInterval,
  MAX_PRECISION,
  typeName,
  widthOf,
} from '../../types/data-type.js';
import { FlintheadError, unsupported } from '../../types/errors.js';
import { cast } from '../casts/cast.js';
import type { AggregateCall } from '../expressions/deferred.js';
import type { Expression } from '../expressions/expression.js';
import { type Binding, coerceAll } from '../signatures/function.js';
import type { Accumulating, Accumulation, AggregateFunction, Bindings } from './definition.js';

export const WIDE_FRAMES =
  "In a window frame of more than 1,024 rows whose start moves, doubles are added in another order than Spark's, so the last digits may differ. The same goes for DISTINCT, whose order Spark leaves open.";
const SUM_DIGITS = 10;
const AVERAGE_DIGITS = 4;
/** Spark works out an average of up to this many digits in doubles. */
const DOUBLE_DIGITS = 15;

const boundedDecimal = (precision: number, scale: number): DecimalType =>
  decimal(Math.min(precision, MAX_PRECISION), Math.min(scale, MAX_PRECISION));
const isTry = ({ name }: AggregateCall): boolean => name.startsWith('try_');

export function numericArgument(args: readonly Expression[], binding: Binding): Expression {
  if (isInterval(args[0].type)) throw unsupported(`${binding.name} of intervals`, 'Cast them to numbers first.');
  return coerceAll(args.slice(0, 1), ['numeric'], binding)[0];
}

const hasRows = (counts: Column): Column => compare('less', constantOf(0n, BIGINT, counts.length), counts, BIGINT);
const nullIfEmpty = (totals: Column, counts: Column): Column => keepWhere(totals, hasRows(counts));

function checkOverflow(totals: Column, counts: Column, call: AggregateCall, code = 'ARITHMETIC_OVERFLOW'): Column {
  if (call.ansi && !isTry(call) && kernels.countFlags(andNot(hasRows(counts), validFlags(totals)))) {
    throw new FlintheadError(
      code,
      `The total of ${call.name} does not fit ${typeName(call.type)}. Cast to a wider type, or use try_${call.name === 'sum' ? 'sum' : 'avg'} to get null.`,
    );
  }
  return nullIfEmpty(totals, counts);
}

const INTEGER_SUM: Accumulation = { kind: Accumulator.IntegerSum, variant: 0, width: 8, inOrder: false };
/** Whether it overflows on the way depends on the order. */
const CHECKED_SUM: Accumulation = { ...INTEGER_SUM, variant: 1, inOrder: true };
const DOUBLE_SUM: Accumulation = { kind: Accumulator.DoubleSum, variant: 0, width: 8, inOrder: true };
const DECIMAL_SUM: Accumulation = { kind: Accumulator.DecimalSum, variant: 0, width: 16, inOrder: false };

const boundedSums = (sums: Column, { precision }: DecimalType): Column =>
  kernels.rescaleDecimals(sums, Math.min(precision + SUM_DIGITS, MAX_PRECISION), 0);

function bindSum(args: readonly Expression[], binding: Binding): Bindings {
  const arg = numericArgument(args, binding);
  const { type } = arg;
  if (type.kind === 'decimal') return { type: boundedDecimal(type.precision + SUM_DIGITS, type.scale), args: [arg] };
  return isIntegral(type) ? { type: BIGINT, args: [arg] } : { type: DOUBLE, args: [cast(arg, DOUBLE, binding)] };
}

const SUM: Accumulating = {
  accumulation(call) {
    const [{ type }] = call.args;
    if (!isIntegral(type)) return type.kind === 'decimal' ? DECIMAL_SUM : DOUBLE_SUM;
    return type.kind === 'bigint' && (call.ansi || isTry(call)) ? CHECKED_SUM : INTEGER_SUM;
  },
  finish(sums, counts, call) {
    const [{ type }] = call.args;
    return checkOverflow(type.kind === 'decimal' ? boundedSums(sums, type) : sums, counts, call);
  },
};

function bindAverage(args: readonly Expression[], binding: Binding): Bindings {
  const arg = numericArgument(args, binding);
  const { type } = arg;
  if (type.kind !== 'decimal') return { type: DOUBLE, args: [isIntegral(type) ? arg : cast(arg, DOUBLE, binding)] };
  return { type: boundedDecimal(type.precision + AVERAGE_DIGITS, type.scale + AVERAGE_DIGITS), args: [arg] };
}

const addsDoubles = ({ type }: AggregateCall): boolean => type.kind !== 'decimal' || type.precision <= DOUBLE_DIGITS;

const meanOfDoubles = (sums: Column, counts: Column): Column =>
  kernels.floatArithmetic(Arithmetic.Divide, sums, kernels.integersToFloats(counts, 8));

function meanOfDecimals(totals: Column, counts: Column, type: DecimalType, call: AggregateCall): Column {
  const { precision, scale } = call.type as DecimalType;
  if (addsDoubles(call)) {
    const unit = constantOf(Number(`1e${type.scale}`), DOUBLE, totals.length);
    const means = kernels.floatArithmetic(Arithmetic.Divide, meanOfDoubles(totals, counts), unit);
    return kernels.floatsToDecimals(means, precision, scale);
  }
  const sums = checkOverflow(boundedSums(totals, type), counts, call);
  const divisors = kernels.integersToDecimals(counts, MAX_PRECISION, 0);
  return keepWhere(
    kernels.divideDecimals(Division.Rounded, sums, scale - type.scale, divisors, 0, precision),
    validFlags(sums),
  );
}

const AVERAGE: Accumulating = {
  accumulation: (call) => (addsDoubles(call) ? DOUBLE_SUM : DECIMAL_SUM),
  operands([values], call) {
    const [{ type }] = call.args;
    if (isIntegral(type)) return [kernels.integersToFloats(values, 8)];
    return [type.kind === 'decimal' && addsDoubles(call) ? kernels.decimalsToFloats(values, 0, 8) : values];
  },
  finish(sums, counts, call) {
    const [{ type }] = call.args;
    if (type.kind !== 'decimal') return nullIfEmpty(meanOfDoubles(sums, counts), counts);
    return checkOverflow(meanOfDecimals(sums, counts, type, call), counts, call, 'NUMERIC_VALUE_OUT_OF_RANGE');
  },
};

function bits(names: readonly string[], operation: BitAggregate, parameter: DataType | 'integral'): AggregateFunction {
  return {
    names,
    arity: [1, 1],
    bind(given, binding) {
      const args = coerceAll(given, [parameter], binding);
      return { type: args[0].type, args };
    },
    accumulating: {
      accumulation: ({ type }) => ({
        kind: Accumulator.Bits,
        variant: operation,
        width: widthOf(type),
        inOrder: false,
      }),
      finish: nullIfEmpty,
    },
  };
}

export const TOTALS: readonly AggregateFunction[] = [
  {
    names: ['count'],
    arity: [1, Infinity],
    // `count(*)` is read as `count(1)`, and is left with no argument to copy.
    bind: (args) => ({ type: BIGINT, args: args.filter((arg) => arg.kind !== 'literal' || arg.value === null) }),
    accumulating: { finish: (_, counts) => counts },
  },
  {
    names: ['count_if'],
    arity: [1, 1],
    bind: (args, binding) => ({ type: BIGINT, args: coerceAll(args, [BOOLEAN], binding) }),
    accumulating: { accumulation: () => INTEGER_SUM, finish: (counts) => counts },
  },
  {
    names: ['sum', 'try_sum'],
    arity: [1, 1],
    differences: `Intervals are refused. ${WIDE_FRAMES}`,
    bind: bindSum,
    accumulating: SUM,
  },
  {
    names: ['avg', 'mean', 'try_avg'],
    arity: [1, 1],
    differences: `Intervals are refused. ${WIDE_FRAMES}`,
    bind: bindAverage,
    accumulating: AVERAGE,
  },
  bits(['bool_and', 'every'], BitAggregate.And, BOOLEAN),
  bits(['bool_or', 'any', 'some'], BitAggregate.Or, BOOLEAN),
  bits(['bit_and'], BitAggregate.And, 'integral'),
  bits(['bit_or'], BitAggregate.Or, 'integral'),
  bits(['bit_xor'], BitAggregate.Xor, 'integral'),
];
