import { type DataType, entryType } from './data-type.js';
import { abridge } from './errors.js';
import { intervalText } from './intervals.js';

/**
 * One value in JavaScript. Integers up to 32 bits, floats, doubles and dates (days since 1970) are
 * numbers. Bigints, decimals (in units of their last digit) and timestamps (microseconds) are
 * bigints. Intervals are as intervals.ts has them. Arrays and structs are arrays, and a map is an array of [key, value] pairs.
 */
export type Value = null | boolean | number | bigint | string | Uint8Array | readonly Value[];

export function decimalText(units: bigint, scale: number): string {
  const digits = (units < 0n ? -units : units).toString().padStart(scale + 1, '0');
  return (units < 0n ? '-' : '') + (scale ? `${digits.slice(0, -scale)}.${digits.slice(-scale)}` : digits);
}

export function hexText(bytes: Uint8Array): string {
  return Array.from(bytes, (byte) => byte.toString(16).padStart(2, '0').toUpperCase()).join('');
}

function isoText(milliseconds: number): string {
  const date = new Date(milliseconds);
  return Number.isNaN(date.getTime())
    ? `${milliseconds} ms from 1970`
    : date.toISOString().replace('T', ' ').slice(0, -5);
}

function timestampText(micros: bigint): string {
  const fraction = ((micros % 1_000_000n) + 1_000_000n) % 1_000_000n;
  return isoText(Number((micros - fraction) / 1000n)) + (fraction ? `.${String(fraction).padStart(6, '0')}` : '');
}

const MAX_SHOWN = 100;

/** A value as messages show it. */
export function showValue(value: Value, type: DataType): string {
  if (value === null) return 'NULL';
  const items = (): readonly Value[] => (value as readonly Value[]).slice(0, MAX_SHOWN);
  switch (type.kind) {
    case 'string':
      return `'${abridge(value as string)}'`;
    case 'binary':
      return `X'${abridge(hexText((value as Uint8Array).subarray(0, 2 * MAX_SHOWN)))}'`;
    case 'decimal':
      return decimalText(value as bigint, type.scale);
    case 'date':
      return isoText((value as number) * 86_400_000).replace(' 00:00:00', '');
    case 'timestamp':
    case 'timestamp_ntz':
      return timestampText(value as bigint);
    case 'year_month_interval':
    case 'day_time_interval':
    case 'calendar_interval':
      return intervalText(value as number | bigint, type);
    case 'array':
      return abridge(
        `[${items()
          .map((item) => showValue(item, type.element))
          .join(', ')}]`,
      );
    case 'map':
      return abridge(
        `[${items()
          .map((entry) => showValue(entry, entryType(type)))
          .join(', ')}]`,
      );
    case 'struct':
      return abridge(
        `{${items()
          .map((item, index) => showValue(item, type.fields[index].type))
          .join(', ')}}`,
      );
    default:
      return (value as number | bigint | boolean).toString();
  }
}
