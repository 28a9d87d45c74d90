// timestampadd and timestampdiff, which take their unit as a keyword.
import type { Column } from '../../../columns/column.js';
import { kernels } from '../../../memory/kernels.js';
import { BIGINT, STRING, TIMESTAMP } from '../../../types/data-type.js';
import { abridge, FlintheadError } from '../../../types/errors.js';
import { UNIT_SIZES } from '../../../types/intervals.js';
import type { Expression } from '../../expressions/expression.js';
import { type Binding, coerceAll, requireConstant, type SqlFunction } from '../../signatures/function.js';
import { minus, plus, quotient, resized, scaled } from '../../time/checked.js';
import { addDays, addMonths, zoneFor } from '../../time/shifts.js';
import { requireZone, toLocal } from '../../time/zones.js';
import { ANY_TIMESTAMP, timeOperation } from './operations.js';

type Unit = readonly [part: 'months' | 'days' | 'micros', size: bigint];

const UNITS = new Map<string, Unit>([
  ['YEAR', ['months', 12n]],
  ['QUARTER', ['months', 3n]],
  ['MONTH', ['months', 1n]],
  ['WEEK', ['days', 7n]],
  ['DAY', ['days', 1n]],
  ['HOUR', ['micros', UNIT_SIZES.hour]],
  ['MINUTE', ['micros', UNIT_SIZES.minute]],
  ['SECOND', ['micros', UNIT_SIZES.second]],
  ['MILLISECOND', ['micros', 1000n]],
  ['MICROSECOND', ['micros', 1n]],
]);

const addUnits = timeOperation<Unit>('timestampadd', {
  run([counts, instants], { type, options: { detail, timeZone } }): Column {
    const [part, size] = detail;
    const amounts = scaled(counts, size);
    if (part === 'micros') return plus(instants, amounts);
    return (part === 'days' ? addDays : addMonths)(instants, resized(amounts, 4), zoneFor(type, timeZone));
  },
  failure: 'DATETIME_OVERFLOW',
});

/** Spark measures between the times on the wall. */
const countUnits = timeOperation<Unit>('timestampdiff', {
  run(args, { options: { detail, timeZone } }): Column {
    const [part, size] = detail;
    const [starts, ends] = args.map((arg) => toLocal(arg, requireZone(timeZone)));
    if (part === 'months') return quotient(kernels.wholeMonthsBetween(starts, ends), size);
    return quotient(minus(ends, starts), part === 'days' ? size * UNIT_SIZES.day : size);
  },
  failure: 'ARITHMETIC_OVERFLOW',
});

function unitOf(args: readonly Expression[], binding: Binding): Unit {
  const name = ((requireConstant(args, 0, binding) ?? '') as string).toUpperCase();
  const unit = UNITS.get(name === 'DAYOFYEAR' && binding.name === 'timestampadd' ? 'DAY' : name);
  if (unit) return unit;
  throw new FlintheadError(
    'INVALID_PARAMETER_VALUE',
    `${binding.name} has no unit '${abridge(name)}'. Use one of: ${[...UNITS.keys()].join(', ')}.`,
  );
}

const differences = 'The unit may also be a string.';

export const UNIT_FUNCTIONS: readonly SqlFunction[] = [
  {
    names: ['timestampadd'],
    arity: [3, 3],
    differences,
    bind(given, binding) {
      const args = coerceAll(given, [STRING, BIGINT, ANY_TIMESTAMP], binding);
      return addUnits(args[2].type, args.slice(1), binding, unitOf(args, binding));
    },
  },
  {
    names: ['timestampdiff'],
    arity: [3, 3],
    differences,
    bind(given, binding) {
      const args = coerceAll(given, [STRING, TIMESTAMP], binding);
      return countUnits(BIGINT, args.slice(1), binding, unitOf(args, binding));
    },
  },
];
