// The values of intervals. A year-month interval is a number of months, a day-time interval a bigint
// of microseconds, and a calendar interval one bigint that holds its sixteen bytes.
import { type CalendarIntervalType, type IntervalType, type IntervalUnit, unitsOf } from './data-type.js';

/** In months or in microseconds. */
export const UNIT_SIZES: Readonly<Record<IntervalUnit, bigint>> = {
  year: 12n,
  month: 1n,
  day: 86_400_000_000n,
  hour: 3_600_000_000n,
  minute: 60_000_000n,
  second: 1_000_000n,
};

/** What stands before a unit that is not an interval's first. */
export const UNIT_SEPARATORS: Readonly<Partial<Record<IntervalUnit, string>>> = {
  month: '-',
  hour: ' ',
  minute: ':',
  second: ':',
};

export interface CalendarInterval {
  readonly months: bigint;
  readonly days: bigint;
  readonly micros: bigint;
}

export function packInterval({ months, days, micros }: CalendarInterval): bigint {
  return (months << 96n) | (BigInt.asUintN(32, days) << 64n) | BigInt.asUintN(64, micros);
}

export function unpackInterval(packed: bigint): CalendarInterval {
  return { months: packed >> 96n, days: BigInt.asIntN(32, packed >> 64n), micros: BigInt.asIntN(64, packed) };
}

const CLOCK_UNITS: readonly IntervalUnit[] = ['hour', 'minute', 'second'];

const magnitude = (value: bigint): bigint => (value < 0n ? -value : value);

function fractionText(micros: bigint): string {
  return `.${String(magnitude(micros) % UNIT_SIZES.second).padStart(6, '0')}`.replace(/\.?0*$/, '');
}

function calendarText({ months, days, micros }: CalendarInterval): string {
  const seconds = micros % UNIT_SIZES.minute;
  const amounts = Object.entries({
    years: months / 12n,
    months: months % 12n,
    days,
    hours: micros / UNIT_SIZES.hour,
    minutes: (micros % UNIT_SIZES.hour) / UNIT_SIZES.minute,
  }).flatMap(([unit, amount]) => (amount ? [`${amount} ${unit}`] : []));
  if (seconds || amounts.length === 0)
    amounts.push(`${seconds < 0n ? '-' : ''}${magnitude(seconds) / UNIT_SIZES.second}${fractionText(seconds)} seconds`);
  return amounts.join(' ');
}

/** As a cast to string writes it. */
export function intervalText(value: number | bigint, type: IntervalType | CalendarIntervalType): string {
  if (type.kind === 'calendar_interval') return calendarText(unpackInterval(BigInt(value)));
  let rest = magnitude(BigInt(value));
  let text = value < 0 ? '-' : '';
  for (const unit of unitsOf(type)) {
    const digits = String(rest / UNIT_SIZES[unit]).padStart(CLOCK_UNITS.includes(unit) ? 2 : 1, '0');
    text += (unit === type.start ? '' : (UNIT_SEPARATORS[unit] ?? '')) + digits;
    rest %= UNIT_SIZES[unit];
  }
  const range = type.start === type.end ? type.start : `${type.start} to ${type.end}`;
  return `INTERVAL '${text}${type.end === 'second' ? fractionText(rest) : ''}' ${range.toUpperCase()}`;
}
