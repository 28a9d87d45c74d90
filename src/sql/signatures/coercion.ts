// Spark's rules for bringing types together.
import * as types from '../../types/data-type.js';
import {
  type DataType,
  type DecimalType,
  isDatetime,
  isFloating,
  isIntegral,
  isNested,
  isNumeric,
  sameType,
  typeName,
} from '../../types/data-type.js';
import { FlintheadError } from '../../types/errors.js';
import { cast } from '../casts/cast.js';
import { castMayFail } from '../casts/rules.js';
import type { Expression, Settings } from '../expressions/expression.js';

type Rule = (a: DataType, b: DataType, ansi: boolean) => DataType | undefined;

const NUMERIC_ORDER = ['tinyint', 'smallint', 'int', 'bigint', 'float', 'double'];
const DATETIME_ORDER = ['date', 'timestamp_ntz', 'timestamp'];
const DECIMAL_TWINS: Record<string, DecimalType | undefined> = {
  tinyint: types.decimal(3, 0),
  smallint: types.decimal(5, 0),
  int: types.decimal(10, 0),
  bigint: types.decimal(20, 0),
  float: types.decimal(14, 7),
  double: types.decimal(30, 15),
};

export function mismatch(message: string): FlintheadError {
  return new FlintheadError('DATATYPE_MISMATCH', message);
}

export function listTypes(args: readonly Expression[]): string {
  return [...new Set(args.map((arg) => typeName(arg.type)))].join(' and ');
}

/** The decimal type that Spark takes a type to be. */
export function decimalFor(type: DataType): DecimalType {
  return type.kind === 'decimal' ? type : (DECIMAL_TWINS[type.kind] ?? types.decimal(38, 18));
}

/** Beside a decimal, a whole number that is written out has only the digits that it needs. */
export function decimalOperandType(operand: Expression): DecimalType {
  if (
    operand.kind !== 'literal' ||
    !isIntegral(operand.type) ||
    operand.type.kind === 'tinyint' ||
    operand.value === null
  )
    return decimalFor(operand.type);
  return types.decimal((operand.value as number | bigint).toString().replace('-', '').length, 0);
}

/** Past 38 digits, those before the point come first. */
export function widerDecimal(a: DecimalType, b: DecimalType): DecimalType {
  const whole = Math.max(a.precision - a.scale, b.precision - b.scale);
  const scale = Math.min(Math.max(a.scale, b.scale), types.MAX_PRECISION - whole);
  return types.decimal(whole + scale, scale);
}

function later(order: readonly string[], a: DataType, b: DataType): DataType | undefined {
  if (!order.includes(a.kind) || !order.includes(b.kind)) return undefined;
  return order.indexOf(a.kind) > order.indexOf(b.kind) ? a : b;
}

function unifyNested(a: DataType, b: DataType, ansi: boolean, rule: Rule): DataType | undefined {
  if (a.kind === 'array' && b.kind === 'array') {
    const element = rule(a.element, b.element, ansi);
    return element && types.arrayOf(element);
  }
  if (a.kind === 'map' && b.kind === 'map') {
    const [key, value] = [rule(a.key, b.key, ansi), rule(a.value, b.value, ansi)];
    const losesKeys = (from: DataType, to: DataType): boolean =>
      from.kind !== 'date' && castMayFail(from, to, { mode: 'legacy', byName: false });
    return key && value && !losesKeys(a.key, key) && !losesKeys(b.key, key) ? types.mapOf(key, value) : undefined;
  }
  if (a.kind !== 'struct' || b.kind !== 'struct' || a.fields.length !== b.fields.length) return undefined;
  const fields = a.fields.flatMap(({ name, type }, index) => {
    const unified = name.toLowerCase() === b.fields[index].name.toLowerCase() && rule(type, b.fields[index].type, ansi);
    return unified ? [{ name, type: unified }] : [];
  });
  return fields.length === a.fields.length ? types.structOf(fields) : undefined;
}

function holdsIntegers(type: DataType, integral: DataType): boolean {
  return (
    type.kind === 'decimal' && isIntegral(integral) && type.precision - type.scale >= decimalFor(integral).precision
  );
}

/** A type that one of the two already is, near enough: no new decimal, and no text. */
export const tightestType: Rule = (a, b, ansi) => {
  if (sameType(a, b) || b.kind === 'void' || holdsIntegers(a, b)) return a;
  if (a.kind === 'void' || holdsIntegers(b, a)) return b;
  if (types.isAnsiInterval(a) && types.isAnsiInterval(b) && a.kind === b.kind)
    return types.intervalOver([a.start, a.end, b.start, b.end]);
  const numeric = later(NUMERIC_ORDER, a, b);
  if (numeric) return ansi && numeric.kind === 'float' ? types.DOUBLE : numeric;
  return later(DATETIME_ORDER, a, b) ?? unifyNested(a, b, ansi, tightestType);
};

function widerNumber(a: DataType, b: DataType): DataType | undefined {
  if (!isNumeric(a) || !isNumeric(b)) return undefined;
  return isFloating(a) || isFloating(b) ? types.DOUBLE : widerDecimal(decimalFor(a), decimalFor(b));
}

export const widerTypeWithoutText: Rule = (a, b, ansi) =>
  tightestType(a, b, ansi) ?? widerNumber(a, b) ?? unifyNested(a, b, ansi, widerTypeWithoutText);

/** The other type, when exactly one of two is a string and the other is not nested. */
export function besideString(a: DataType, b: DataType): DataType | undefined {
  const other = a.kind === 'string' ? b : b.kind === 'string' ? a : undefined;
  if (!other || other.kind === 'string' || other.kind === 'void') return undefined;
  return isNested(other) || types.isInterval(other) ? undefined : other;
}

/** In ANSI mode a string takes the kind of the other type, at its widest. */
export function ansiTypeForString(other: DataType): DataType {
  return isIntegral(other) ? types.BIGINT : isNumeric(other) ? types.DOUBLE : other;
}

/** The type of a union, a CASE or a `coalesce` of the two. */
export const widerType: Rule = (a, b, ansi) => {
  if (!ansi && [a, b].some(types.isAnsiInterval) && [a, b].some(({ kind }) => kind === 'string')) return types.STRING;
  const other = besideString(a, b);
  if (!other) return tightestType(a, b, ansi) ?? widerNumber(a, b) ?? unifyNested(a, b, ansi, widerType);
  if (ansi) return ansiTypeForString(other);
  return other.kind === 'boolean' || other.kind === 'binary' ? undefined : types.STRING;
};

export function commonType(list: readonly DataType[], ansi: boolean, rule = widerType): DataType | undefined {
  // Strings go first, so that a number and a date beside one still meet.
  const hasString = (type: DataType): boolean =>
    type.kind === 'string' || (type.kind === 'array' && hasString(type.element));
  const ordered = ansi ? list : [...list.filter(hasString), ...list.filter((type) => !hasString(type))];
  return ordered.reduce<DataType | undefined>((common, type) => common && rule(common, type, ansi), types.VOID);
}

/** Casts all to their common type. `what` names them in the error. */
export function unify(args: readonly Expression[], settings: Settings, what: string, rule = widerType): Expression[] {
  const type = commonType(
    args.map((arg) => arg.type),
    settings.ansi,
    rule,
  );
  if (!type) throw mismatch(`${what} must have one type, but are ${listTypes(args)}. Cast some of them.`);
  return args.map((arg) => cast(arg, type, settings));
}

function castsImplicitly(from: DataType, to: DataType, ansi: boolean): boolean {
  if (sameType(from, to) || from.kind === 'void') return true;
  if (from.kind === 'array' && to.kind === 'array') return castsImplicitly(from.element, to.element, ansi);
  if (from.kind === 'map' && to.kind === 'map')
    return castsImplicitly(from.key, to.key, ansi) && castsImplicitly(from.value, to.value, ansi);
  if (isNested(from) || isNested(to) || from.kind === 'calendar_interval') return false;
  if (types.isInterval(to)) return ansi && from.kind === 'string';
  if (from.kind === 'string') return ansi || to.kind !== 'boolean';
  return to.kind === 'string' || (isNumeric(from) && isNumeric(to)) || (isDatetime(from) && isDatetime(to));
}

/** What a parameter takes: a type, any number, any whole number, anything, or one of several. */
export type Parameter = DataType | 'numeric' | 'integral' | 'any' | readonly (DataType | 'numeric' | 'integral')[];

function accepts(parameter: DataType | 'numeric' | 'integral' | 'any', type: DataType): boolean {
  if (typeof parameter !== 'string') return sameType(parameter, type);
  return parameter === 'any' || (parameter === 'numeric' ? isNumeric(type) : isIntegral(type));
}

/** The argument as a parameter's type, by the casts that Spark adds unasked. `what` names it in the error. */
export function coerce(arg: Expression, parameter: Parameter, settings: Settings, what: string): Expression {
  const choices = [parameter].flat();
  if (choices.some((choice) => accepts(choice, arg.type))) return arg;
  for (const choice of choices) {
    if (choice === 'integral' && arg.type.kind !== 'void') continue;
    const type = typeof choice !== 'string' ? choice : choice === 'integral' ? types.INT : types.DOUBLE;
    if (castsImplicitly(arg.type, type, settings.ansi)) return cast(arg, type, settings);
  }
  const wanted = choices.map((choice) => (typeof choice === 'string' ? choice : typeName(choice))).join(' or ');
  throw mismatch(`${what} must be ${wanted}, but is ${typeName(arg.type)}.`);
}

/** For the conditions of IF, CASE and filters, which Spark never casts. */
export function requireCondition(condition: Expression, settings: Settings): Expression {
  if (condition.type.kind === 'boolean' || condition.type.kind === 'void')
    return cast(condition, types.BOOLEAN, settings);
  throw mismatch(`A condition must be boolean, but this is ${typeName(condition.type)}. Compare it with something.`);
}

/** Equal but for the names of fields. */
export function sameShape(a: DataType, b: DataType): boolean {
  if (!isNested(a) || a.kind !== b.kind) return sameType(a, b);
  const [left, right] = [types.childTypes(a), types.childTypes(b)];
  return left.length === right.length && left.every((child, index) => sameShape(child, right[index]));
}

function comparisonType(a: Expression, b: Expression, ansi: boolean, isEquality: boolean): DataType | undefined {
  const other = besideString(a.type, b.type);
  if (other) return ansi ? ansiTypeForString(other) : other.kind === 'decimal' ? types.DOUBLE : other;
  const both = [a.type, b.type];
  if (both.every(isNumeric) && both.some((type) => type.kind === 'decimal')) {
    return both.some(isFloating) ? types.DOUBLE : widerDecimal(decimalOperandType(a), decimalOperandType(b));
  }
  if (isEquality && !ansi && both.some((type) => type.kind === 'boolean') && both.some(isNumeric))
    return both.find(isNumeric);
  return tightestType(a.type, b.type, ansi);
}

/** The two sides of `=` or `<`, in the one type that Spark compares them in. */
export function unifyForComparison(
  a: Expression,
  b: Expression,
  settings: Settings,
  isEquality: boolean,
): [Expression, Expression] {
  if (sameShape(a.type, b.type)) return [a, b];
  const type = comparisonType(a, b, settings.ansi, isEquality);
  if (!type) throw mismatch(`${typeName(a.type)} and ${typeName(b.type)} cannot be compared. Cast one of them.`);
  return [cast(a, type, settings), cast(b, type, settings)];
}

export function requireOrderable(type: DataType): void {
  if (types.containsType(type, (part) => part.kind === 'map'))
    throw mismatch(`Values of ${typeName(type)} cannot be compared, since maps have no order.`);
  if (types.containsType(type, (part) => part.kind === 'calendar_interval'))
    throw mismatch('Intervals that mix months and days have no order. Use make_ym_interval or make_dt_interval.');
}
