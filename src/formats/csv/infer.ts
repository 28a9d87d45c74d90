// From the kinds of value in a column to a type that damages none of them.
import { Kind } from '../../../assembly/csv/kinds.js';
import type { Column } from '../../columns/column.js';
import { kernels } from '../../memory/kernels.js';
import { intsAt } from '../../memory/pages.js';
import { toValues } from '../../columns/values.js';
import * as types from '../../types/data-type.js';
import { type DataType, MAX_PRECISION } from '../../types/data-type.js';
import { codeOf } from './records.js';

export interface Profile {
  readonly kinds: number;
  readonly wholeDigits: number;
  readonly minScale: number;
  readonly maxScale: number;
}

/** Wider than a sample needs, so that later rows fit too, and still within 64 bits. */
const USUAL_PRECISION = 18;

function survivesDouble(text: string): boolean {
  const digitsOf = (number: string): string => number.replace(/e.*|\D/gi, '').replace(/^0+|0+$/g, '');
  const value = Number(text.replace(',', '.'));
  // Java writes the least double with two digits.
  return [value.toExponential(), value.toExponential(1)].some((spelling) => digitsOf(spelling) === digitsOf(text));
}

function decided(kinds: number, text: Column): number {
  if (!(kinds & Kind.Undecided)) return kinds;
  const isExact = (toValues(text, types.STRING) as (string | null)[]).every(
    (value) => !value || !/\de/i.test(value) || survivesDouble(value),
  );
  return (kinds & ~Kind.Undecided) | (isExact ? 0 : Kind.Text);
}

export function profileOf(text: Column, decimalMark: string): Profile {
  const [kinds, wholeDigits, minScale, maxScale] = intsAt(kernels.profileCsvValues(text, codeOf(decimalMark)), 4);
  return { kinds: decided(kinds, text), wholeDigits, minScale, maxScale };
}

export function merged(a: Profile, b: Profile): Profile {
  return {
    kinds: a.kinds | b.kinds,
    wholeDigits: Math.max(a.wholeDigits, b.wholeDigits),
    minScale: Math.min(a.minScale, b.minScale),
    maxScale: Math.max(a.maxScale, b.maxScale),
  };
}

const HELD_KINDS: Partial<Record<DataType['kind'], number>> = {
  string: -1,
  boolean: Kind.Boolean,
  date: Kind.Date,
  timestamp_ntz: Kind.LocalTime,
  timestamp: Kind.Instant,
  int: Kind.Int,
  bigint: Kind.Int | Kind.Bigint | Kind.Inexact,
  decimal: Kind.Exact,
  double: Kind.Floating,
};

/** Whether the type keeps every such value. */
export function holds(type: DataType, { kinds, wholeDigits, maxScale }: Profile): boolean {
  if (kinds & ~(HELD_KINDS[type.kind] ?? 0)) return false;
  return type.kind !== 'decimal' || (maxScale <= type.scale && wholeDigits <= type.precision - type.scale);
}

const PLAIN_TYPES = [types.BOOLEAN, types.INT, types.BIGINT, types.DATE, types.TIMESTAMP_NTZ, types.TIMESTAMP];

/** Void for a column without values. */
export function typeOf(profile: Profile): DataType {
  const { kinds, wholeDigits, minScale, maxScale } = profile;
  if (kinds === 0) return types.VOID;
  const precision = wholeDigits + maxScale <= USUAL_PRECISION ? USUAL_PRECISION : MAX_PRECISION;
  const exact = types.decimal(precision, Math.min(maxScale, precision));
  const floating = kinds & (Kind.Fraction | Kind.Exponent) ? [types.DOUBLE] : [];
  // Prices such as 1.50 keep their spelling only as decimals.
  const numbers = kinds & Kind.Padded && minScale === maxScale ? [exact, ...floating] : [...floating, exact];
  return [...PLAIN_TYPES, ...numbers].find((type) => holds(type, profile)) ?? types.STRING;
}

export function isText({ kinds }: Profile): boolean {
  return (kinds & Kind.Text) !== 0;
}

/** Whether a value such as 1.10 would come out as 1.1. */
export function dropsZeros(type: DataType, { kinds }: Profile): boolean {
  return type.kind === 'double' && (kinds & Kind.Padded) !== 0;
}
