// Flags are columns of bytes that are 0 or 1, with no nulls of their own.
import { FlagOperation } from '../../assembly/select/kinds.js';
import { asConstant, type Column, filledColumn, fixedColumn, storedRows } from './column.js';
import { kernels } from '../memory/kernels.js';

export function constantFlags(value: boolean, length: number): Column {
  return asConstant(filledColumn(1, 1, Number(value)), length);
}

export const and = (a: Column, b: Column): Column => kernels.combineFlags(FlagOperation.And, a, b);
export const or = (a: Column, b: Column): Column => kernels.combineFlags(FlagOperation.Or, a, b);
export const andNot = (a: Column, b: Column): Column => kernels.combineFlags(FlagOperation.AndNot, a, b);
export const not = (a: Column): Column => kernels.combineFlags(FlagOperation.Xor, a, constantFlags(true, a.length));

/** Set where the column is not null. */
export function validFlags(column: Column): Column {
  if (!column.validity) return constantFlags(true, column.length);
  return { ...fixedColumn(column.length, 1, column.validity), constant: column.constant };
}

/** Set where none of the columns is null, or undefined if none of them has nulls. */
export function jointValidity(columns: readonly Column[]): Column | undefined {
  const flags = columns.filter((column) => column.validity).map(validFlags);
  return flags.length ? flags.reduce(and) : undefined;
}

/** Set where a boolean column is true, and not null. */
export function trueFlags(booleans: Column): Column {
  return booleans.validity ? and(booleans, validFlags(booleans)) : booleans;
}

/** Set where a boolean column has this value. */
export function flagsOf(value: boolean, booleans: Column): Column {
  return value ? trueFlags(booleans) : andNot(validFlags(booleans), booleans);
}

export function anyFlag(flags: Column): boolean {
  const end = flags.values + storedRows(flags).length;
  return kernels.findByte(flags.values, end, 1) < end;
}
