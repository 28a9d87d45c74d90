// Counts, sums, averages and bits.
import { BitAggregate } from '../../../assembly/relational/kinds.js';
import { Arithmetic, Division } from '../../../assembly/math/kinds.js';
import type { Column } from '../../columns/column.js';
import { andNot, validFlags } from '../../columns/flags.js';
import { kernels } from '../../memory/kernels.js';
import { keepWhere } from '../../columns/select.js';
import { constantOf } from '../../columns/values.js';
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
} from '../../types/data-type.js';
import { FlintheadError, unsupported } from '../../types/errors.js';
import { cast } from '../casts/cast.js';
import type { AggregateCall } from '../expressions/deferred.js';
import type { Expression } from '../expressions/expression.js';
import { type Binding, coerceAll } from '../signatures/function.js';
import type { Bindings, AggregateFunction, AggregateInput } from './definition.js';
import { hasRows, nullIfEmpty } from './frames.js';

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

function checkOverflow(
  totals: Column,
  input: AggregateInput,
  call: AggregateCall,
  code = 'ARITHMETIC_OVERFLOW',
): Column {
  if (call.ansi && !isTry(call) && kernels.countFlags(andNot(hasRows(input), validFlags(totals)))) {
    throw new FlintheadError(
      code,
      `The total of ${call.name} does not fit ${typeName(call.type)}. Cast to a wider type, or use try_${call.name === 'sum' ? 'sum' : 'avg'} to get null.`,
    );
  }
  return nullIfEmpty(totals, input);
}

function sumDecimals({ starts, ends, args: [values] }: AggregateInput, type: DecimalType): Column {
  const precision = Math.min(type.precision + SUM_DIGITS, MAX_PRECISION);
  return kernels.rescaleDecimals(kernels.sumDecimalFrames(starts, ends, values), precision, 0);
}

function bindSum(args: readonly Expression[], binding: Binding): Bindings {
  const arg = numericArgument(args, binding);
  const { type } = arg;
  if (type.kind === 'decimal') return { type: boundedDecimal(type.precision + SUM_DIGITS, type.scale), args: [arg] };
  return isIntegral(type) ? { type: BIGINT, args: [arg] } : { type: DOUBLE, args: [cast(arg, DOUBLE, binding)] };
}

function sum(input: AggregateInput, call: AggregateCall): Column {
  const { starts, ends, args } = input;
  const [{ type }] = call.args;
  if (type.kind === 'decimal') return checkOverflow(sumDecimals(input, type), input, call);
  if (type.kind === 'double') return nullIfEmpty(kernels.sumDoubleFrames(starts, ends, args[0]), input);
  const checked = type.kind === 'bigint' && (call.ansi || isTry(call));
  return checkOverflow(kernels.sumIntegerFrames(starts, ends, args[0], checked), input, call);
}

function bindAverage(args: readonly Expression[], binding: Binding): Bindings {
  const arg = numericArgument(args, binding);
  const { type } = arg;
  if (type.kind !== 'decimal') return { type: DOUBLE, args: [isIntegral(type) ? arg : cast(arg, DOUBLE, binding)] };
  return { type: boundedDecimal(type.precision + AVERAGE_DIGITS, type.scale + AVERAGE_DIGITS), args: [arg] };
}

function meanOfDoubles({ starts, ends }: AggregateInput, values: Column): Column {
  const counts = kernels.integersToFloats(kernels.frameSizes(starts, ends), 8);
  return kernels.floatArithmetic(Arithmetic.Divide, kernels.sumDoubleFrames(starts, ends, values), counts);
}

function meanOfDecimals(input: AggregateInput, type: DecimalType, call: AggregateCall): Column {
  const { precision, scale } = call.type as DecimalType;
  const { starts, ends, args } = input;
  if (precision <= DOUBLE_DIGITS) {
    const units = meanOfDoubles(input, kernels.decimalsToFloats(args[0], 0, 8));
    const unit = constantOf(Number(`1e${type.scale}`), DOUBLE, units.length);
    return kernels.floatsToDecimals(kernels.floatArithmetic(Arithmetic.Divide, units, unit), precision, scale);
  }
  const sums = checkOverflow(sumDecimals(input, type), input, call);
  const counts = kernels.integersToDecimals(kernels.frameSizes(starts, ends), MAX_PRECISION, 0);
  return keepWhere(
    kernels.divideDecimals(Division.Rounded, sums, scale - type.scale, counts, 0, precision),
    validFlags(sums),
  );
}

function average(input: AggregateInput, call: AggregateCall): Column {
  const [[values], [{ type }]] = [input.args, call.args];
  if (type.kind === 'decimal')
    return checkOverflow(meanOfDecimals(input, type, call), input, call, 'NUMERIC_VALUE_OUT_OF_RANGE');
  return nullIfEmpty(meanOfDoubles(input, isIntegral(type) ? kernels.integersToFloats(values, 8) : values), input);
}

function bits(names: readonly string[], operation: BitAggregate, parameter: DataType | 'integral'): AggregateFunction {
  return {
    names,
    arity: [1, 1],
    bind(given, binding) {
      const args = coerceAll(given, [parameter], binding);
      return { type: args[0].type, args };
    },
    run: (input) => nullIfEmpty(kernels.aggregateBitFrames(input.starts, input.ends, input.args[0], operation), input),
  };
}

export const TOTALS: readonly AggregateFunction[] = [
  {
    names: ['count'],
    arity: [1, Infinity],
    // `count(*)` is read as `count(1)`, and is left with no argument to copy.
    bind: (args) => ({ type: BIGINT, args: args.filter((arg) => arg.kind !== 'literal' || arg.value === null) }),
    run: ({ starts, ends }) => kernels.frameSizes(starts, ends),
  },
  {
    names: ['count_if'],
    arity: [1, 1],
    bind: (args, binding) => ({ type: BIGINT, args: coerceAll(args, [BOOLEAN], binding) }),
    run: ({ starts, ends, args }) => kernels.sumIntegerFrames(starts, ends, args[0], false),
  },
  {
    names: ['sum', 'try_sum'],
    arity: [1, 1],
    differences: `Intervals are refused. ${WIDE_FRAMES}`,
    bind: bindSum,
    run: sum,
  },
  {
    names: ['avg', 'mean', 'try_avg'],
    arity: [1, 1],
    differences: `Intervals are refused. ${WIDE_FRAMES}`,
    bind: bindAverage,
    run: average,
  },
  bits(['bool_and', 'every'], BitAggregate.And, BOOLEAN),
  bits(['bool_or', 'any', 'some'], BitAggregate.Or, BOOLEAN),
  bits(['bit_and'], BitAggregate.And, 'integral'),
  bits(['bit_or'], BitAggregate.Or, 'integral'),
  bits(['bit_xor'], BitAggregate.Xor, 'integral'),
];
