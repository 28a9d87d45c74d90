// Which casts Spark allows, and which of them can fail.
import {
  childTypes,
  type DataType,
  isDatetime,
  isFloating,
  isIntegral,
  isInterval,
  isNested,
  isNumeric,
  sameType,
  type StructType,
  widthOf,
} from '../../types/data-type.js';
import { findNamed } from '../../types/names.js';
import { canCastInterval } from './intervals.js';

export type CastMode = 'legacy' | 'ansi' | 'try';

export interface CastOptions {
  readonly mode: CastMode;
  /** Struct fields are matched by name, not by position. Missing ones become null. */
  readonly byName: boolean;
  /** Values that become null are counted in the run's report. */
  readonly reported: boolean;
  readonly timeZone: string;
  readonly now: bigint;
}

/** For each field of `to`, the index of the field of `from` that it comes from, or -1. */
export function sourceFields(from: StructType, to: StructType, byName: boolean): number[] {
  const indexes = new Map(from.fields.map((field, index) => [field, index]));
  return to.fields.map(({ name }, index) => {
    if (!byName) return index;
    const field = findNamed(from.fields, name);
    return (field && indexes.get(field)) ?? -1;
  });
}

function childPairs(from: DataType, to: DataType, byName: boolean): [DataType, DataType][] {
  if (from.kind !== 'struct' || to.kind !== 'struct')
    return childTypes(from).map((child, index) => [child, childTypes(to)[index]]);
  return sourceFields(from, to, byName).flatMap((source, index) =>
    source < 0 ? [] : [[from.fields[source].type, to.fields[index].type]],
  );
}

function wholeDigits(type: DataType): number {
  return type.kind === 'decimal'
    ? type.precision - type.scale
    : type.kind === 'boolean'
      ? 1
      : ({ 1: 3, 2: 5, 4: 10, 8: 19 }[widthOf(type)] ?? 0);
}

/** Whether some value of `from` has no value in `to`. */
export function castMayFail(from: DataType, to: DataType, options: Pick<CastOptions, 'mode' | 'byName'>): boolean {
  if (from.kind === 'void' || to.kind === 'string' || to.kind === 'binary' || sameType(from, to)) return false;
  if (isNested(from)) return childPairs(from, to, options.byName).some(([a, b]) => castMayFail(a, b, options));
  if (isInterval(from) || isInterval(to)) return from.kind !== to.kind;
  if (from.kind === 'string' || from.kind === 'date') return true;
  if (to.kind === 'decimal') {
    const mayCarry = from.kind === 'decimal' && from.scale > to.scale;
    return isFloating(from) || isDatetime(from) || wholeDigits(from) + Number(mayCarry) > wholeDigits(to);
  }
  if (!isIntegral(to)) return isFloating(from) && to.kind === 'timestamp';
  return (
    isDatetime(from) ||
    (options.mode !== 'legacy' && (from.kind === 'decimal' || isFloating(from) || widthOf(from) > widthOf(to)))
  );
}

function canCastNested(from: DataType, to: DataType, options: Pick<CastOptions, 'mode' | 'byName'>): boolean {
  if (from.kind !== to.kind) return false;
  if (from.kind === 'struct' && !options.byName && childTypes(from).length !== childTypes(to).length) return false;
  // A map's key may not become null.
  if (from.kind === 'map' && to.kind === 'map' && options.mode !== 'ansi' && castMayFail(from.key, to.key, options))
    return false;
  return childPairs(from, to, options.byName).every(([a, b]) => canCast(a, b, options));
}

export function canCast(from: DataType, to: DataType, options: Pick<CastOptions, 'mode' | 'byName'>): boolean {
  if (from.kind === 'void' || to.kind === 'string' || sameType(from, to)) return true;
  if (isNested(from) || isNested(to)) return canCastNested(from, to, options);
  if (from.kind === 'string') return to.kind !== 'void';
  if (isInterval(from) || isInterval(to)) return canCastInterval(from, to);
  const isNumber = (type: DataType): boolean => isNumeric(type) || type.kind === 'boolean';
  if ((isNumber(from) && isNumber(to)) || (isDatetime(from) && isDatetime(to))) return true;
  if ((isNumeric(from) && to.kind === 'timestamp') || (from.kind === 'timestamp' && isNumeric(to))) return true;
  if (options.mode !== 'legacy') return false;
  if (from.kind === 'date' || from.kind === 'timestamp') return isNumber(to);
  return (isIntegral(from) && to.kind === 'binary') || (from.kind === 'boolean' && to.kind === 'timestamp');
}
