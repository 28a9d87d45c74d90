import { Arithmetic } from '../../../../assembly/math/kinds.js';
import { kernels } from '../../../memory/kernels.js';
import { type DataType, DOUBLE, FLOAT, INT, STRING, typeName } from '../../../types/data-type.js';
import { FlintheadError } from '../../../types/errors.js';
import { cast } from '../../casts/cast.js';
import { mismatch, tightestType } from '../../signatures/coercion.js';
import { constantValue, isConstant } from '../../expressions/evaluate.js';
import { type Expression, literal } from '../../expressions/expression.js';
import { type Binding, coerceAll, requireConstant, type SqlFunction } from '../../signatures/function.js';
import { operation } from '../../expressions/operation.js';
import { type Draw, randomValue, rowNumber } from './sequences.js';

const differences =
  "With a seed, the values are Spark's for one partition, but every row of the step uses one up, even where a branch skips the call. A seed is refused in a lambda that sees a row more than once.";

/** A null seed is 0. */
function seedOf(seed: Expression | undefined, { name }: Binding): bigint | undefined {
  if (!seed) return undefined;
  if (!isConstant(seed))
    throw new FlintheadError('SEED_EXPRESSION_IS_UNFOLDABLE', `The seed of ${name} must be a constant.`);
  if (!['int', 'bigint', 'void'].includes(seed.type.kind))
    throw mismatch(`The seed of ${name} must be int or bigint, but is ${typeName(seed.type)}.`);
  return BigInt((constantValue(seed) ?? 0) as number | bigint);
}

function drawing(names: readonly string[], type: DataType, draw: Draw): SqlFunction {
  return {
    names,
    arity: [0, 1],
    differences,
    label: (args) => `${names[0]}(${draw.kind === 'uuid' ? '' : args.join()})`,
    bind(args, binding) {
      const seed = seedOf(args.at(0), binding);
      // For uuid alone, a null seed is no seed.
      return randomValue(type, draw, draw.kind === 'uuid' && args.at(0)?.type.kind === 'void' ? undefined : seed);
    },
  };
}

const stretch = operation('uniform', {
  run([fractions, low, high]) {
    const span = kernels.floatArithmetic(Arithmetic.Subtract, high, low);
    return kernels.floatArithmetic(Arithmetic.Add, kernels.floatArithmetic(Arithmetic.Multiply, fractions, span), low);
  },
});

function uniformType(low: DataType, high: DataType): DataType {
  const floating = [DOUBLE, FLOAT].find(({ kind }) => low.kind === kind || high.kind === kind);
  if (floating) return floating;
  if (low.kind !== 'decimal') return high.kind === 'decimal' ? high : (tightestType(low, high, false) ?? high);
  if (high.kind !== 'decimal') return low;
  return low.scale >= high.scale && low.precision - low.scale >= high.precision - high.scale ? low : high;
}

function bindUniform(args: readonly Expression[], binding: Binding): Expression {
  const bounds = coerceAll(args.slice(0, 2), ['numeric'], binding);
  bounds.forEach((_, index) => requireConstant(bounds, index, binding));
  const fractions = randomValue(DOUBLE, { kind: 'uniform' }, seedOf(args.at(2), binding));
  const type = uniformType(bounds[0].type, bounds[1].type);
  if (args.some((arg) => arg.type.kind === 'void')) return literal(null, type);
  return cast(
    stretch(DOUBLE, [fractions, ...bounds.map((bound) => cast(bound, DOUBLE, binding))], undefined),
    type,
    binding,
  );
}

function bindRandstr(args: readonly Expression[], binding: Binding): Expression {
  const size = (requireConstant(coerceAll([args[0]], [INT], binding), 0, binding) ?? 0) as number;
  if (size < 0) throw mismatch(`The length of randstr cannot be negative, but is ${size}.`);
  return randomValue(STRING, { kind: 'string', size }, seedOf(args.at(1), binding));
}

export const RANDOM_FUNCTIONS: readonly SqlFunction[] = [
  drawing(['rand', 'random'], DOUBLE, { kind: 'uniform' }),
  drawing(['randn'], DOUBLE, { kind: 'normal' }),
  drawing(['uuid'], STRING, { kind: 'uuid' }),
  { names: ['uniform'], arity: [2, 3], differences, bind: bindUniform },
  { names: ['randstr'], arity: [1, 2], differences, bind: bindRandstr },
  {
    names: ['monotonically_increasing_id'],
    arity: [0, 0],
    differences:
      "It is the row's number at its step, from 0, even where a branch skips the call. It is refused in a lambda that sees a row more than once.",
    bind: rowNumber,
  },
  {
    names: ['spark_partition_id'],
    arity: [0, 0],
    label: () => 'SPARK_PARTITION_ID()',
    differences: 'All rows count as one partition, so it is always 0.',
    bind: () => literal(0, INT),
  },
];
