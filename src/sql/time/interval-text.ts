// Reads intervals from text, for literals and for casts. What cannot be read gives undefined.
import { type IntervalType, type IntervalUnit, unitsOf, widthOf } from '../../types/data-type.js';
import { type CalendarInterval, UNIT_SEPARATORS, UNIT_SIZES } from '../../types/intervals.js';

export const fitsBits = (value: bigint, bits: number): boolean => BigInt.asIntN(bits, value) === value;

/** Months as a number, or microseconds as they are, if they fit the type. */
export function intervalValue(amount: bigint, type: IntervalType): number | bigint | undefined {
  if (!fitsBits(amount, 8 * widthOf(type))) return undefined;
  return type.kind === 'year_month_interval' ? Number(amount) : amount;
}

const fractionMicros = (digits = ''): bigint => BigInt(digits.slice(0, 6).padEnd(6, '0'));

const LEADING_DIGITS = { year: '1,20', month: '1,20', day: '1,9', hour: '1,10', minute: '1,12', second: '1,13' };

function fieldsForm(type: IntervalType): RegExp {
  const fields = unitsOf(type).map((unit) =>
    unit === type.start
      ? `(\\d{${LEADING_DIGITS[unit]}})`
      : `${UNIT_SEPARATORS[unit]}(\\d{1,${unit === 'month' ? 20 : 2}})`,
  );
  return RegExp(`^([+-]?)${fields.join('')}${type.end === 'second' ? '(?:\\.(\\d{1,9}))?' : ''}$`);
}

/** Such as `1 02:03`, or `INTERVAL '1 02:03' DAY TO MINUTE`, with just the units of the type. */
export function parseIntervalFields(text: string, type: IntervalType): number | bigint | undefined {
  const units = unitsOf(type);
  const [, outerSign, quoted, start, end = start] =
    /^interval\s+([+-]?)'([^']*)'\s+([a-z]+)(?:\s+to\s+([a-z]+))?$/i.exec(text.trim()) ?? [];
  if (start && (start.toLowerCase() !== type.start || end.toLowerCase() !== type.end)) return undefined;
  const [, sign, ...fields] = fieldsForm(type).exec(start ? quoted : text.trim()) ?? [];
  if (fields.length === 0) return undefined;
  const amounts = units.map((unit, index) => BigInt(fields[index]) * UNIT_SIZES[unit]);
  if (amounts.some((amount, index) => index > 0 && amount >= UNIT_SIZES[units[index - 1]])) return undefined;
  const total = amounts.reduce((sum, amount) => sum + amount, fractionMicros(fields.at(units.length)));
  return intervalValue((sign === '-') === (outerSign === '-') ? total : -total, type);
}

/** The units that may be spelled out: what each adds to, how much, and the unit that it gives the type. */
const SPELLED_UNITS = new Map<string, readonly [keyof CalendarInterval, bigint, IntervalUnit]>([
  ['year', ['months', 12n, 'year']],
  ['month', ['months', 1n, 'month']],
  ['week', ['days', 7n, 'day']],
  ['day', ['days', 1n, 'day']],
  ['hour', ['micros', UNIT_SIZES.hour, 'hour']],
  ['minute', ['micros', UNIT_SIZES.minute, 'minute']],
  ['second', ['micros', UNIT_SIZES.second, 'second']],
  ['millisecond', ['micros', 1000n, 'second']],
  ['microsecond', ['micros', 1n, 'second']],
]);

const singular = (word: string): string => word.toLowerCase().replace(/s$/, '');
export const isSpelledUnit = (word: string): boolean => SPELLED_UNITS.has(singular(word));

export interface SpelledInterval extends CalendarInterval {
  readonly units: readonly IntervalUnit[];
}

/** Such as `1 day -2.5 seconds`. */
export function parseSpelledInterval(text: string): SpelledInterval | undefined {
  const source = text.trim().replace(/^interval\s+/i, '');
  const term = /(?:([+-])\s*)?(?=\.?\d)(\d{0,40})(?:\.(\d{0,9}))?\s+([a-z]+)(?:\s+|$)/iy;
  const sums = { months: 0n, days: 0n, micros: 0n };
  const units = new Set<IntervalUnit>();
  do {
    const [, sign, whole, fraction, word = ''] = term.exec(source) ?? [];
    const spelled = SPELLED_UNITS.get(singular(word));
    if (!spelled || (fraction && singular(word) !== 'second')) return undefined;
    const [part, size, unit] = spelled;
    sums[part] += (BigInt(whole) * size + fractionMicros(fraction)) * (sign === '-' ? -1n : 1n);
    if (!fitsBits(sums[part], part === 'micros' ? 64 : 32)) return undefined;
    units.add(unit);
  } while (term.lastIndex < source.length);
  return { ...sums, units: [...units] };
}
