// Casts to and from intervals. As a number, an interval counts its last unit.
import type { Column } from '../../columns/column.js';
import { kernels } from '../../memory/kernels.js';
import { constantOf, fromValues, toValues } from '../../columns/values.js';
import {
  type CalendarIntervalType,
  type DataType,
  decimal,
  type IntervalType,
  isAnsiInterval,
  isIntegral,
  MAX_PRECISION,
  STRING,
  widthOf,
} from '../../types/data-type.js';
import { intervalText, packInterval, UNIT_SIZES } from '../../types/intervals.js';
import type { Value } from '../../types/value.js';
import { nullWith, quotient, resized, scaled, times } from '../time/checked.js';
import { parseIntervalFields, parseSpelledInterval } from '../time/interval-text.js';

export function canCastInterval(from: DataType, to: DataType): boolean {
  const isExact = (type: DataType): boolean => isIntegral(type) || type.kind === 'decimal';
  return from.kind === to.kind || (isAnsiInterval(from) && isExact(to)) || (isExact(from) && isAnsiInterval(to));
}

function mapValues(column: Column, from: DataType, to: DataType, convert: (value: Value) => Value | undefined): Column {
  return fromValues(
    toValues(column, from).map((value) => (value === null ? null : (convert(value) ?? null))),
    to,
  );
}

export function intervalsToText(column: Column, type: IntervalType | CalendarIntervalType): Column {
  return mapValues(column, type, STRING, (value) => intervalText(value as number | bigint, type));
}

function parseInterval(text: string, type: DataType): Value | undefined {
  if (isAnsiInterval(type)) return parseIntervalFields(text, type);
  const spelled = parseSpelledInterval(text);
  return spelled && packInterval(spelled);
}

function fromInterval(column: Column, from: IntervalType, to: DataType): Column {
  if (isAnsiInterval(to))
    return to.end === 'second' ? column : times(quotient(column, UNIT_SIZES[to.end]), UNIT_SIZES[to.end]);
  const units = quotient(column, UNIT_SIZES[from.end]);
  if (to.kind !== 'decimal') return resized(units, widthOf(to));
  if (from.end === 'second') return kernels.integersToDecimals(column, to.precision, to.scale - 6);
  return kernels.integersToDecimals(units, to.precision, to.scale);
}

function fromNumber(column: Column, from: DataType, to: IntervalType): Column {
  if (from.kind !== 'decimal') return resized(scaled(column, UNIT_SIZES[to.end]), widthOf(to));
  const unit = constantOf(UNIT_SIZES[to.end], decimal(MAX_PRECISION, 0), column.length);
  const amounts = kernels.multiplyDecimals(column, unit, MAX_PRECISION, -from.scale);
  return nullWith(kernels.decimalsToIntegers(amounts, 0, widthOf(to), true), amounts);
}

/** For any cast with an interval on one side, except to text. A value that has none in `to` becomes null. */
export function castIntervals(column: Column, from: DataType, to: DataType): Column {
  if (from.kind === 'string') return mapValues(column, from, to, (text) => parseInterval(text as string, to));
  return isAnsiInterval(from) ? fromInterval(column, from, to) : fromNumber(column, from, to as IntervalType);
}
