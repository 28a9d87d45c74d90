// Integer arithmetic on columns, for computations of several steps: a row that is null, or that
// overflows in one step, is null in all that follow.
import { Arithmetic } from '../../../assembly/math/kinds.js';
import { asConstant, type Column, storedRows } from '../../columns/column.js';
import { jointValidity } from '../../columns/flags.js';
import { kernels } from '../../memory/kernels.js';
import { expand, keepWhere } from '../../columns/select.js';
import { constantOf, finishDeferred } from '../../columns/values.js';
import { BIGINT, INT } from '../../types/data-type.js';
import type { FlintheadError } from '../../types/errors.js';
import { intsAt } from '../../memory/pages.js';

/** A kernel's result, null also where one of its sources is. */
export function nullWith(result: Column, ...sources: readonly Column[]): Column {
  const valid = jointValidity(sources);
  return valid ? keepWhere(result, valid) : result;
}

/** Runs a kernel on one column, and on a constant only once. */
export function mapColumn(column: Column, kernel: (column: Column) => Column): Column {
  if (column.constant) return asConstant(mapColumn(storedRows(column), kernel), column.length);
  return nullWith(kernel(column), column);
}

function combine(operation: Arithmetic, a: Column, b: Column | bigint): Column {
  if (typeof b !== 'bigint') return nullWith(kernels.integerArithmetic(operation, a, b, true), a, b);
  return mapColumn(a, (column) => {
    const constant = a.width === 8 ? constantOf(b, BIGINT, column.length) : constantOf(Number(b), INT, column.length);
    return kernels.integerArithmetic(operation, column, constant, true);
  });
}

export const plus = (a: Column, b: Column): Column => combine(Arithmetic.Add, a, b);
export const minus = (a: Column, b: Column): Column => combine(Arithmetic.Subtract, a, b);
export const times = (a: Column, b: Column | bigint): Column => combine(Arithmetic.Multiply, a, b);
/** Rounds towards zero. */
export const quotient = (a: Column, b: Column | bigint): Column => combine(Arithmetic.Divide, a, b);
export const remainder = (a: Column, b: bigint): Column => combine(Arithmetic.Remainder, a, b);

export const resized = (column: Column, width: number): Column =>
  column.width === width ? column : mapColumn(column, (stored) => kernels.resizeIntegers(stored, width, true));
/** Integers of any width, multiplied into 64 bits. */
export const scaled = (column: Column, factor: bigint): Column =>
  factor === 1n ? resized(column, 8) : mapColumn(column, (stored) => kernels.multiplyBy(stored, factor));
/** Rounds towards zero. */
export const inWholeSeconds = (micros: Column): Column => mapColumn(micros, (stored) => kernels.wholeSeconds(stored));
export const floorQuotient = (column: Column, divisor: bigint, width = 8): Column =>
  mapColumn(column, (stored) => kernels.floorDivideBy(stored, divisor, width));

/** Throws for the first row that a kernel deferred, unless one of its sources is null there. */
export function failDeferred(
  result: Column,
  sources: readonly Column[],
  error: (row: number) => FlintheadError,
): Column {
  if (!result.validity) return result;
  const valid = jointValidity(sources);
  const source = { ...result, validity: valid ? expand(valid).values : 0 };
  return finishDeferred(result, result.width === 8 ? BIGINT : INT, source, (rows) => {
    if (rows.length) throw error(intsAt(rows.values, 1)[0]);
    return [];
  });
}
