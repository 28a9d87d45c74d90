// Counts of days, seconds and their parts since 1970.
import { kernels } from '../../../memory/kernels.js';
import { compare } from '../../../columns/keys.js';
import { keepWhere } from '../../../columns/select.js';
import {
  BIGINT,
  DATE,
  decimal,
  type DecimalType,
  INT,
  isFloating,
  isNumeric,
  MAX_PRECISION,
  SMALLINT,
  TIMESTAMP,
  TINYINT,
} from '../../../types/data-type.js';
import { UNIT_SIZES } from '../../../types/intervals.js';
import { cast } from '../../casts/cast.js';
import type { Expression } from '../../expressions/expression.js';
import { type Binding, coerceAll, type SqlFunction } from '../../signatures/function.js';
import { floorQuotient, scaled } from '../../time/checked.js';
import { ANY_TIMESTAMP, exactly, reinterpret, timeOperation } from './operations.js';

const INTEGERS = [BIGINT, INT, SMALLINT, TINYINT];
const SIZES = { seconds: UNIT_SIZES.second, millis: 1000n, micros: 1n };

const fromUnits = timeOperation<bigint>('timestamp-from-units', {
  run: ([counts], { options }) => scaled(counts, options.detail),
  failure: 'DATETIME_OVERFLOW',
});

const toUnits = timeOperation<bigint>('timestamp-to-units', {
  run: ([micros], { options }) => (options.detail === 1n ? micros : floorQuotient(micros, options.detail)),
});

/** Spark does not round: digits past the microsecond are an error. */
const fromDecimalSeconds = timeOperation('timestamp-from-decimal', {
  run([seconds], { args }) {
    const excess = (args[0].type as DecimalType).scale - 6;
    const micros = kernels.decimalsToIntegers(seconds, excess, 8, true);
    const restored = kernels.integersToDecimals(micros, MAX_PRECISION, excess);
    return excess > 0 ? keepWhere(micros, compare('equal', restored, seconds, decimal(MAX_PRECISION, 0))) : micros;
  },
  failure: 'ARITHMETIC_OVERFLOW',
});

function bindFromUnits(args: readonly Expression[], binding: Binding, size: bigint): Expression {
  const { type } = args[0];
  if (size === SIZES.seconds && isNumeric(type)) {
    if (isFloating(type)) return cast(args[0], TIMESTAMP, binding, { mode: 'legacy' });
    if (type.kind === 'decimal') return fromDecimalSeconds(TIMESTAMP, args, binding);
  }
  return fromUnits(TIMESTAMP, [exactly(args, 0, INTEGERS, binding)], binding, size);
}

export const EPOCH_FUNCTIONS: readonly SqlFunction[] = [
  ...Object.entries(SIZES).flatMap(([unit, size]): SqlFunction[] => [
    { names: [`timestamp_${unit}`], arity: [1, 1], bind: (args, binding) => bindFromUnits(args, binding, size) },
    {
      names: [`unix_${unit}`],
      arity: [1, 1],
      bind: (args, binding) => toUnits(BIGINT, [exactly(args, 0, ANY_TIMESTAMP, binding)], binding, size),
    },
  ]),
  {
    names: ['unix_date'],
    arity: [1, 1],
    bind: (args, binding) => reinterpret(INT, [exactly(args, 0, [DATE], binding)], binding),
  },
  {
    names: ['date_from_unix_date'],
    arity: [1, 1],
    bind: (args, binding) => reinterpret(DATE, coerceAll(args, [INT], binding), binding),
  },
];
