import { Rounding } from '../../../../assembly/numeric/kinds.js';
import type { Column } from '../../../columns/column.js';
import { kernels } from '../../../memory/kernels.js';
import { gather } from '../../../columns/select.js';
import { finishDeferred, toValues } from '../../../columns/values.js';
import {
  BIGINT,
  type DataType,
  decimal,
  type DecimalType,
  DOUBLE,
  INT,
  isFloating,
  isIntegral,
  MAX_PRECISION,
  typeName,
} from '../../../types/data-type.js';
import { FlintheadError } from '../../../types/errors.js';
import { showValue, type Value } from '../../../types/value.js';
import { cast } from '../../casts/cast.js';
import { parseFloatExactly } from '../../casts/exact-floats.js';
import { coerce, decimalFor } from '../../signatures/coercion.js';
import { constantValue, isConstant } from '../../expressions/evaluate.js';
import { type Call, type Expression, literal } from '../../expressions/expression.js';
import { argumentName, type Binding, coerceAll, requireConstant, type SqlFunction } from '../../signatures/function.js';
import { operation } from '../../expressions/operation.js';
import { digitsOf, unitsAt } from './digits.js';

interface Options {
  readonly rounding: Rounding;
  readonly places: number;
}

/** No number has digits further than this from its point, so more places change nothing. */
const FURTHEST_PLACE = 400;

function overflow([value]: readonly Value[], { args, type }: Call): FlintheadError {
  const advice = type.kind === 'decimal' ? 'Round to more places.' : 'Cast it to a decimal first.';
  return new FlintheadError(
    type.kind === 'decimal' ? 'NUMERIC_VALUE_OUT_OF_RANGE' : 'ARITHMETIC_OVERFLOW',
    `${showValue(value, args[0].type)} does not fit ${typeName(type)} once it is rounded. ${advice}`,
  );
}

function roundFloats(floats: Column, type: DataType, { rounding, places }: Options): Column {
  const isSingle = type.kind === 'float';
  const doubles = isSingle ? kernels.resizeFloats(floats) : floats;
  const exactly = (value: number): Value => {
    const units = unitsAt(digitsOf(value), places, rounding === Rounding.HalfEven);
    return parseFloatExactly(`${value < 0 && units ? '-' : ''}${units}e${-places}`, isSingle);
  };
  return finishDeferred(kernels.roundDoubles(doubles, places, rounding, floats.width), type, floats, (rows) =>
    (toValues(gather(floats, rows), type) as number[]).map(exactly),
  );
}

const round = operation<Options>('round', {
  run([column], { args, type, options, onFailure }) {
    const { rounding, places } = options;
    if (isFloating(type)) return roundFloats(column, type, options);
    if (type.kind !== 'decimal') return kernels.roundIntegers(column, -places, rounding, onFailure !== undefined);
    const dropped = (args[0].type as DecimalType).scale - places;
    return kernels.roundDecimals(column, dropped, Math.max(-places, 0), rounding, type.precision);
  },
  failure: overflow,
});

const roundToBigint = operation<Rounding>('round-to-bigint', {
  run: ([doubles], { options, onFailure }) => kernels.roundToBigints(doubles, options, onFailure !== undefined),
  failure: overflow,
});

/** There is room for one more digit before the point, which a carry may need. */
function roundedType({ precision, scale }: DecimalType, places: number): DecimalType {
  const kept = Math.max(Math.min(scale, places), 0);
  return decimal(Math.min(Math.max(precision - scale, -places) + 1 + kept, MAX_PRECISION), kept);
}

function bindPlaces(operand: Expression, wanted: number, rounding: Rounding, binding: Binding): Expression {
  const { type } = operand;
  const places = Math.max(Math.min(wanted, FURTHEST_PLACE), -FURTHEST_PLACE);
  const options = { rounding, places };
  if (isFloating(type)) return round(type, [operand], options);
  if (type.kind !== 'decimal')
    return places >= 0 ? operand : round(type, [operand], options, binding.ansi ? 'raise' : undefined);
  const result = roundedType(type, places);
  if (places >= type.scale) return cast(operand, result, binding);
  // Spark raises in either mode where a decimal overflows, which takes all 38 digits.
  return round(result, [operand], options, result.precision === MAX_PRECISION ? 'raise' : undefined);
}

function toNearest(name: string, rounding: Rounding): SqlFunction {
  return {
    names: [name],
    arity: [1, 2],
    label: ([value, places = '0']) => `${name}(${value}, ${places})`,
    bind([value, given = literal(0, INT)], binding) {
      const args = coerceAll([value, given], ['numeric', INT], binding);
      const places = requireConstant(args, 1, binding) as number | null;
      const rounded = bindPlaces(args[0], places ?? 0, rounding, binding);
      return places === null ? literal(null, rounded.type) : rounded;
    },
  };
}

/** An argument for a parameter that takes any decimal. */
export function asDecimal(value: Expression, binding: Binding): Expression {
  return coerce(value, decimalFor(value.type), binding, argumentName(0, binding));
}

function bindWhole(value: Expression, rounding: Rounding, binding: Binding): Expression {
  const { type } = value;
  if (type.kind === 'decimal') return type.scale ? bindPlaces(value, 0, rounding, binding) : value;
  if (isIntegral(type)) return cast(value, BIGINT, binding);
  return roundToBigint(BIGINT, coerceAll([value], [DOUBLE], binding), rounding, binding.ansi ? 'raise' : undefined);
}

function directed(names: readonly string[], rounding: Rounding): SqlFunction {
  return {
    names,
    arity: [1, 2],
    label: (args, name) => `${args.length === 1 && name === names[0] ? name.toUpperCase() : name}(${args.join(', ')})`,
    bind(args, binding) {
      if (args.length === 1) return bindWhole(args[0], rounding, binding);
      const places = args[1].type.kind === 'int' && isConstant(args[1]) ? constantValue(args[1]) : null;
      if (places === null)
        throw new FlintheadError(
          'NON_FOLDABLE_ARGUMENT',
          `${argumentName(1, binding)} must be a constant int, and not null.`,
        );
      return bindPlaces(asDecimal(args[0], binding), places as number, rounding, binding);
    },
  };
}

export const ROUNDING_FUNCTIONS: readonly SqlFunction[] = [
  toNearest('round', Rounding.HalfUp),
  toNearest('bround', Rounding.HalfEven),
  directed(['ceil', 'ceiling'], Rounding.Ceiling),
  directed(['floor'], Rounding.Floor),
];
