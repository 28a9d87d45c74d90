// Casts among booleans, numbers, dates and timestamps.
import { Arithmetic } from '../../../assembly/math/kinds.js';
import { type Column, nullColumn } from '../../columns/column.js';
import { not } from '../../columns/flags.js';
import { kernels } from '../../memory/kernels.js';
import { compare } from '../../columns/keys.js';
import { gather } from '../../columns/select.js';
import { constantOf, finishDeferred, toValues } from '../../columns/values.js';
import {
  type DataType,
  type DecimalType,
  DOUBLE,
  isDatetime,
  isFloating,
  isIntegral,
  widthOf,
} from '../../types/data-type.js';
import { requireZone, toLocal, toUtc } from '../time/zones.js';
import { parseFloatExactly } from './exact-floats.js';
import type { CastOptions } from './rules.js';

const MICROS_PER_SECOND = 1_000_000n;
const MICROS_PER_DAY = 86_400n * MICROS_PER_SECOND;

function fromIntegers(column: Column, to: DataType, checked: boolean): Column {
  if (to.kind === 'decimal') return kernels.integersToDecimals(column, to.precision, to.scale);
  if (to.kind === 'timestamp') return kernels.integersToMicros(column);
  if (to.kind === 'binary') return kernels.integersToBinary(column);
  return isFloating(to)
    ? kernels.integersToFloats(column, widthOf(to))
    : kernels.resizeIntegers(column, widthOf(to), checked);
}

function fromFloats(column: Column, to: DataType, checked: boolean): Column {
  if (to.kind === 'decimal') return kernels.floatsToDecimals(column, to.precision, to.scale);
  if (to.kind === 'timestamp') return kernels.floatsToMicros(column, checked);
  if (isIntegral(to)) return kernels.floatsToIntegers(column, widthOf(to), checked);
  return column.width === widthOf(to) ? column : kernels.resizeFloats(column);
}

function fromDecimals(column: Column, from: DecimalType, to: DataType, checked: boolean): Column {
  if (to.kind === 'decimal') return kernels.rescaleDecimals(column, to.precision, to.scale - from.scale);
  if (to.kind === 'timestamp')
    return kernels.decimalsToIntegers(kernels.roundToDecimal128(column), from.scale - 6, 8, false);
  // Spark's checked casts to the narrower integers go through a double, which shows from 16 digits on.
  if (isIntegral(to) && checked && widthOf(to) < 8 && from.precision > 15)
    return fromFloats(fromDecimals(column, from, DOUBLE, checked), to, checked);
  if (isIntegral(to)) return kernels.decimalsToIntegers(column, from.scale, widthOf(to), checked);
  return finishDeferred(kernels.decimalsToFloats(column, from.scale, widthOf(to)), to, column, (rows) =>
    toValues(gather(column, rows), from).map((units) =>
      parseFloatExactly(`${units as bigint}e-${from.scale}`, to.kind === 'float'),
    ),
  );
}

/** Every route leads through the time on the wall. */
function betweenDatetimes(column: Column, from: DataType, to: DataType, { timeZone }: CastOptions): Column {
  const zone = requireZone(timeZone);
  const local =
    from.kind === 'date'
      ? kernels.multiplyBy(column, MICROS_PER_DAY)
      : from.kind === 'timestamp'
        ? toLocal(column, zone)
        : column;
  if (to.kind === 'date') return kernels.floorDivideBy(local, MICROS_PER_DAY, 4);
  return to.kind === 'timestamp' ? toUtc(local, zone) : local;
}

function fromTimestamps(column: Column, to: DataType): Column {
  if (isIntegral(to)) return kernels.floorDivideBy(column, MICROS_PER_SECOND, widthOf(to));
  if (to.kind === 'decimal') return kernels.integersToDecimals(column, to.precision, to.scale - 6);
  const seconds = kernels.floatArithmetic(
    Arithmetic.Divide,
    kernels.integersToFloats(column, 8),
    constantOf(1e6, DOUBLE, column.length),
  );
  return fromFloats(seconds, to, true);
}

/** A value that has none in `to` becomes null. */
export function castNumbers(column: Column, from: DataType, to: DataType, options: CastOptions): Column {
  const checked = options.mode !== 'legacy';
  if (isDatetime(from) && isDatetime(to)) return betweenDatetimes(column, from, to, options);
  if (from.kind === 'date') return nullColumn(to, column.length);
  if (to.kind === 'boolean')
    return not(
      compare('equal', column, constantOf(widthOf(from) >= 8 && !isFloating(from) ? 0n : 0, from, column.length), from),
    );
  if (from.kind === 'timestamp') return fromTimestamps(column, to);
  if (from.kind === 'decimal') return fromDecimals(column, from, to, checked);
  if (from.kind === 'boolean' && to.kind === 'timestamp') return kernels.resizeIntegers(column, 8, false);
  return isFloating(from) ? fromFloats(column, to, checked) : fromIntegers(column, to, checked);
}
