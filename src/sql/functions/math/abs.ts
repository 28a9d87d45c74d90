import { choose } from '../../../columns/interleave.js';
import { compare } from '../../../columns/keys.js';
import { constantOf } from '../../../columns/values.js';
import { kernels } from '../../../memory/kernels.js';
import { isAnsiInterval, isFloating, typeName } from '../../../types/data-type.js';
import { FlintheadError } from '../../../types/errors.js';
import { showValue } from '../../../types/value.js';
import { operation } from '../../expressions/operation.js';
import { coerceAll, type SqlFunction } from '../../signatures/function.js';
import { withinScalaPrecision } from './arithmetic.js';

/** A further argument is only there to be checked. */
const absolute = operation('abs', {
  run([column], { type, onFailure }) {
    if (type.kind === 'decimal') return kernels.absoluteDecimals(column);
    return isFloating(type)
      ? kernels.absoluteFloats(column)
      : kernels.absoluteIntegers(column, onFailure !== undefined);
  },
  failure: ([value], { type }) =>
    new FlintheadError(
      'ARITHMETIC_OVERFLOW',
      `abs(${showValue(value, type)}) does not fit ${typeName(type)}. Cast to a wider type.`,
    ),
});

/** The decimals whose sign `abs` changes, and zero for the others. */
const negativePart = operation('negative-part', {
  run([column], { type }) {
    const zero = constantOf(0n, type, column.length);
    return choose(compare('less', column, zero, type), column, zero);
  },
});

export const ABS: SqlFunction = {
  names: ['abs'],
  arity: [1, 1],
  differences: 'A negative decimal that Spark would round to 34 digits is refused.',
  bind(args, binding) {
    if (isAnsiInterval(args[0].type)) return absolute(args[0].type, args, undefined, 'raise');
    const [operand] = coerceAll(args, ['numeric'], binding);
    const { type } = operand;
    if (type.kind !== 'decimal')
      return absolute(type, [operand], undefined, binding.ansi && !isFloating(type) ? 'raise' : undefined);
    const negatives = negativePart(type, [operand], undefined);
    const checked = withinScalaPrecision(negatives);
    return absolute(type, checked === negatives ? [operand] : [operand, checked], undefined);
  },
};
