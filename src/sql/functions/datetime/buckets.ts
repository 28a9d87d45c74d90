// time_bucket: the latest of origin + k * size that does not lie after a timestamp.
import type { Column } from '../../../columns/column.js';
import { and, anyFlag, validFlags } from '../../../columns/flags.js';
import { kernels } from '../../../memory/kernels.js';
import { compare } from '../../../columns/keys.js';
import { constantOf } from '../../../columns/values.js';
import { BIGINT, DAY_TIME_INTERVAL, TIMESTAMP_NTZ, YEAR_MONTH_INTERVAL } from '../../../types/data-type.js';
import { UNIT_SIZES } from '../../../types/intervals.js';
import { showValue } from '../../../types/value.js';
import { cast } from '../../casts/cast.js';
import { mismatch } from '../../signatures/coercion.js';
import { literal } from '../../expressions/expression.js';
import { requireConstant, type SqlFunction } from '../../signatures/function.js';
import { floorQuotient, minus, nullWith, plus, resized, scaled } from '../../time/checked.js';
import { addDayTime, addMonths, zoneFor } from '../../time/shifts.js';
import { toLocal } from '../../time/zones.js';
import { ANY_TIMESTAMP, exactly, timeOperation } from './operations.js';

/** A zone's days and months vary in length, but never put an estimate off by more buckets than this. */
const MAX_DRIFT = 2n;

/** Steps back from beyond the estimate until no bucket starts after its timestamp. */
function latestStarts(instants: Column, estimates: Column, startOf: (indexes: Column) => Column): Column {
  let indexes = plus(estimates, constantOf(MAX_DRIFT, BIGINT, instants.length));
  for (;;) {
    const starts = startOf(indexes);
    const isLate = and(compare('less', instants, starts, BIGINT), validFlags(starts));
    if (!anyFlag(isLate)) return starts;
    indexes = minus(indexes, resized(isLate, 8));
  }
}

const bucketCall = timeOperation<{ readonly size: bigint; readonly inMonths: boolean }>('time_bucket', {
  run([instants, origins], { type, options: { detail, timeZone } }) {
    const { size, inMonths } = detail;
    const zone = zoneFor(type, timeZone);
    if (inMonths) {
      const months = nullWith(
        kernels.wholeMonthsBetween(toLocal(origins, zone), toLocal(instants, zone)),
        instants,
        origins,
      );
      return latestStarts(instants, floorQuotient(months, size), (indexes) =>
        addMonths(origins, resized(scaled(indexes, size), 4), zone),
      );
    }
    const estimates = floorQuotient(minus(instants, origins), size);
    if (size < UNIT_SIZES.day || zone.fixedOffset !== undefined) return plus(origins, scaled(estimates, size));
    return latestStarts(instants, estimates, (indexes) => addDayTime(origins, scaled(indexes, size), zone));
  },
  failure: 'ARITHMETIC_OVERFLOW',
});

export const TIME_BUCKET: SqlFunction = {
  names: ['time_bucket'],
  arity: [2, 3],
  bind(args, binding) {
    const width = exactly(args, 0, [DAY_TIME_INTERVAL, YEAR_MONTH_INTERVAL], binding);
    const instants = exactly(args, 1, ANY_TIMESTAMP, binding);
    const { type } = instants;
    const origin =
      args.length > 2 ? exactly(args, 2, [type], binding) : cast(literal(0n, TIMESTAMP_NTZ), type, binding);
    if (args.length > 2) requireConstant(args, 2, binding);
    const size = requireConstant(args, 0, binding) as number | bigint | null;
    if (size === null) return literal(null, type);
    if (size <= 0) throw mismatch(`A bucket must have a positive size, but this is ${showValue(size, width.type)}.`);
    const inMonths = width.type.kind === 'year_month_interval';
    return bucketCall(type, [instants, origin], binding, { size: BigInt(size), inMonths });
  },
};
