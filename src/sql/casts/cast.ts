import { type Column, nullColumn } from '../../columns/column.js';
import { validFlags } from '../../columns/flags.js';
import { elementOwners, gather, keepWhere, type Rows } from '../../columns/select.js';
import { valueAt } from '../../columns/values.js';
import {
  childTypes,
  containsType,
  type DataType,
  DATE,
  isAnsiInterval,
  isDatetime,
  isFloating,
  isInterval,
  isNested,
  sameType,
  TIMESTAMP,
  typeName,
} from '../../types/data-type.js';
import { FlintheadError } from '../../types/errors.js';
import { showValue, type Value } from '../../types/value.js';
import { type Call, type Expression, literal, type Settings } from '../expressions/expression.js';
import { handleFailures, tracingElements } from '../expressions/failures.js';
import { operation } from '../expressions/operation.js';
import { spelled } from '../expressions/spelling.js';
import { localDay, requireZone } from '../time/zones.js';
import { castFromText } from './from-text.js';
import { castIntervals } from './intervals.js';
import { castNumbers } from './numbers.js';
import { canCast, castMayFail, type CastOptions, sourceFields } from './rules.js';
import { castToText } from './to-text.js';

function castError(value: Value, from: DataType, to: DataType): FlintheadError {
  const notFinite = isFloating(from) && !Number.isFinite(value);
  const isMalformed =
    from.kind === 'string'
      ? !(to.kind === 'decimal' && /^\s*[+-]?(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?\s*$/i.test(value as string))
      : notFinite && to.kind === 'timestamp';
  const code = isMalformed
    ? isInterval(to)
      ? 'INVALID_INTERVAL_FORMAT'
      : 'CAST_INVALID_INPUT'
    : to.kind === 'decimal'
      ? 'NUMERIC_VALUE_OUT_OF_RANGE'
      : 'CAST_OVERFLOW';
  const problem = isMalformed ? `is not a valid ${typeName(to)}` : `does not fit ${typeName(to)}`;
  return new FlintheadError(
    code,
    `The ${typeName(from)} ${showValue(value, from)} ${problem}. Correct the value, or use try_cast to get null.`,
  );
}

/** Casts of year-month and day-time intervals fail even in legacy mode, and those of calendar intervals never. */
function failureHandling(from: DataType, to: DataType, { mode, reported }: CastOptions): Call['onFailure'] {
  const isStrict = [from, to].some((type) => containsType(type, isAnsiInterval)) ? mode !== 'try' : mode === 'ansi';
  return isStrict && to.kind !== 'calendar_interval' ? 'raise' : reported ? 'report' : undefined;
}

function castChildren(column: Column, from: DataType, to: DataType, options: CastOptions): Column[] {
  const [sources, targets] = [childTypes(from), childTypes(to)];
  const indexes = from.kind === 'struct' && to.kind === 'struct' ? sourceFields(from, to, options.byName) : [0];
  return indexes.map((source, index) =>
    source < 0
      ? nullColumn(targets[index], column.length)
      : castColumn(column.children[source], sources[source], targets[index], options),
  );
}

/** NaN and the infinities become null decimals even in ANSI mode. */
function rowsThatMustFit(column: Column, from: DataType, to: DataType, options: CastOptions): Column {
  const isExempt = options.mode === 'ansi' && isFloating(from) && to.kind === 'decimal';
  return isExempt
    ? keepWhere(column, validFlags(castNumbers(column, from, TIMESTAMP, { ...options, mode: 'legacy' })))
    : column;
}

function castScalars(column: Column, from: DataType, to: DataType, options: CastOptions): Column {
  if (isInterval(from) || isInterval(to)) return castIntervals(column, from, to);
  return from.kind === 'string' ? castFromText(column, to, options) : castNumbers(column, from, to, options);
}

/** For a column that is not a constant. */
export function castColumn(column: Column, from: DataType, to: DataType, options: CastOptions): Column {
  if (sameType(from, to)) return column;
  if (from.kind === 'void') return nullColumn(to, column.length);
  if (to.kind === 'string') return { ...castToText(column, from, options), validity: column.validity };
  if (isNested(from)) {
    const owners = (rows: Rows): Rows => (column.layout === 'list' ? gather(elementOwners(column), rows) : rows);
    return { ...column, children: tracingElements(owners, () => castChildren(column, from, to, options)) };
  }
  const result = castScalars(column, from, to, options);
  handleFailures(result, [rowsThatMustFit(column, from, to, options)], {
    onFailure: failureHandling(from, to, options),
    error: (row) => castError(valueAt(column, from, row), from, to),
    reason: `could not be cast to ${typeName(to)} and became null`,
    sample: (row) => showValue(valueAt(column, from, row), from),
  });
  return column.validity ? keepWhere(result, validFlags(column)) : result;
}

const castCall = operation<CastOptions>('cast', {
  handlesNulls: true,
  run: ([column], { args, type, options }) => castColumn(column, args[0].type, type, options),
});

/** Spark's cast in the run's mode, unless `choices` says otherwise. */
export function cast(
  operand: Expression,
  type: DataType,
  { ansi, timeZone, now }: Settings,
  choices: Partial<CastOptions> = {},
): Expression {
  if (sameType(operand.type, type)) return operand;
  const options: CastOptions = {
    mode: ansi ? 'ansi' : 'legacy',
    byName: false,
    reported: true,
    timeZone,
    now,
    ...choices,
  };
  if (!canCast(operand.type, type, options)) {
    const hint = canCast(operand.type, type, { ...options, mode: 'legacy' }) ? ' in ANSI mode or by try_cast' : '';
    throw new FlintheadError(
      'DATATYPE_MISMATCH',
      `${typeName(operand.type)} cannot be cast to ${typeName(type)}${hint}.`,
    );
  }
  if (operand.kind === 'literal' && operand.value === null) return literal(null, type);
  const isWord = isDatetime(type) && operand.kind === 'literal' && typeof operand.value === 'string';
  const special = isWord ? specialDatetime(operand.value, type, { ansi, timeZone, now }) : undefined;
  if (special) return spelled(special, 'cast', [operand]);
  return castCall(
    type,
    [operand],
    options,
    castMayFail(operand.type, type, options) ? failureHandling(operand.type, type, options) : undefined,
  );
}

const NEAR_DAYS = ['yesterday', 'today', 'tomorrow'];

/** Spark reads a few words as dates, but only in constants. */
function specialDatetime(word: string, type: DataType, settings: Settings): Expression | undefined {
  const name = word.trim().toLowerCase();
  if (name === 'now') return cast(literal(settings.now, TIMESTAMP), type, settings);
  if (name === 'epoch') return literal(type.kind === 'date' ? 0 : 0n, type);
  if (!NEAR_DAYS.includes(name)) return undefined;
  const yesterday = localDay(settings.now, requireZone(settings.timeZone)) - 1;
  return cast(literal(yesterday + NEAR_DAYS.indexOf(name), DATE), type, settings);
}

/** CAST and TRY_CAST as a user writes them. */
export function explicitCast(operand: Expression, type: DataType, settings: Settings, isTry: boolean): Expression {
  const result = cast(operand, type, settings, isTry ? { mode: 'try', reported: false } : {});
  // A cast is no longer a number written out, whose digits would set a decimal's precision.
  return result.kind === 'literal' && result === operand
    ? castCall(type, [operand], { mode: 'legacy', byName: false, reported: false, ...settings })
    : result;
}
