// Moments and percentiles.
import { Accumulator, Statistic } from '../../../assembly/relational/kinds.js';
import { listColumn } from '../../columns/column.js';
import { constantOf, fromValues } from '../../columns/values.js';
import { kernels } from '../../memory/kernels.js';
import { arrayOf, DOUBLE } from '../../types/data-type.js';
import { FlintheadError, unsupported } from '../../types/errors.js';
import type { Value } from '../../types/value.js';
import { cast } from '../casts/cast.js';
import { constantValue } from '../expressions/evaluate.js';
import { type Expression, literal } from '../expressions/expression.js';
import { mismatch } from '../signatures/coercion.js';
import { type Binding, coerceAll, requireConstant } from '../signatures/function.js';
import type { AggregateFunction, Bindings } from './definition.js';
import { nullIfEmpty } from './frames.js';
import { numericArgument, WIDE_FRAMES } from './totals.js';

function moments(names: readonly string[], statistic: Statistic): AggregateFunction {
  const count = statistic < Statistic.PopulationCovariance ? 1 : 2;
  return {
    names,
    arity: [count, count],
    differences: WIDE_FRAMES,
    bind: (args, binding) => ({ type: DOUBLE, args: coerceAll(args, [DOUBLE], binding) }),
    accumulating: {
      accumulation: () => ({
        kind: count === 1 ? Accumulator.Moments : Accumulator.CoMoments,
        variant: statistic,
        width: 8,
        inOrder: true,
      }),
      finish: (statistics) => statistics,
    },
  };
}

function bindPercentile(values: Expression, fraction: Expression, binding: Binding): Bindings {
  const type = fraction.type.kind === 'array' ? arrayOf(DOUBLE) : DOUBLE;
  const args = coerceAll(
    [cast(numericArgument([values], binding), DOUBLE, binding), fraction],
    [DOUBLE, type],
    binding,
  );
  const constants = [requireConstant(args, 1, binding)].flat() as Value[];
  const wrong = constants.find((each) => typeof each !== 'number' || !(each >= 0 && each <= 1));
  if (wrong !== undefined) throw mismatch(`A percentage must be from 0 to 1, but is ${wrong as number | null}.`);
  return { type, args: [args[0]], constants };
}

const runPercentile: NonNullable<AggregateFunction['run']> = (input, { name, type, constants }) => {
  const { starts, ends, args } = input;
  const values = kernels.framePercentiles(
    starts,
    ends,
    args[0],
    fromValues(constants, DOUBLE),
    name === 'percentile_disc',
  );
  if (type.kind !== 'array') return nullIfEmpty(values, input);
  if (constants.length === 0) return constantOf(null, type, starts.length);
  return nullIfEmpty(
    listColumn(starts.length, kernels.sequence(starts.length + 1, 0, constants.length).values, values),
    input,
  );
};

const PERCENTILE = { sorted: true, run: runPercentile, differences: 'Intervals are refused.' };

export const STATISTICS: readonly AggregateFunction[] = [
  moments(['var_pop'], Statistic.PopulationVariance),
  moments(['var_samp', 'variance'], Statistic.SampleVariance),
  moments(['stddev_pop'], Statistic.PopulationDeviation),
  moments(['stddev_samp', 'stddev', 'std'], Statistic.SampleDeviation),
  moments(['skewness'], Statistic.Skewness),
  moments(['kurtosis'], Statistic.Kurtosis),
  moments(['covar_pop'], Statistic.PopulationCovariance),
  moments(['covar_samp'], Statistic.SampleCovariance),
  moments(['corr'], Statistic.Correlation),
  {
    ...PERCENTILE,
    names: ['median'],
    arity: [1, 1],
    bind: ([values], binding) => bindPercentile(values, literal(0.5, DOUBLE), binding),
  },
  {
    ...PERCENTILE,
    names: ['percentile'],
    arity: [2, 3],
    label: ([values, fraction, frequency = '1']) => `percentile(${values}, ${fraction}, ${frequency})`,
    differences: 'Intervals, and a frequency other than 1, are refused.',
    bind(args, binding) {
      const frequency = args.at(2);
      if (frequency && !(frequency.kind === 'literal' && Number(constantValue(frequency)) === 1))
        throw unsupported('percentile with a frequency', 'Repeat the rows with explode first.');
      return bindPercentile(args[0], args[1], binding);
    },
  },
  {
    ...PERCENTILE,
    names: ['percentile_cont', 'percentile_disc'],
    arity: [1, 1],
    directionLabel: ({ descending }) => (descending ? ' DESC' : ''),
    bind([fraction], binding) {
      if (binding.order.length !== 1)
        throw new FlintheadError(
          'INVALID_WITHIN_GROUP_EXPRESSION',
          `${binding.name} needs WITHIN GROUP (ORDER BY …) with one value.`,
        );
      return bindPercentile(binding.order[0].expression, fraction, binding);
    },
  },
];
