// An input column stays in its own Arrow form for as long as it is only passed on. Decoding gives
// the form that expressions work on.
import { kernels } from '../memory/kernels.js';
import { FlintheadError } from '../types/errors.js';
import type { Column, Encoding } from './column.js';
import { bytesOfRows, codesOf, withoutDictionary } from './dictionary.js';
import { andNot, validFlags } from './flags.js';
import { gather, keepWhere } from './select.js';

const MILLIS_PER_DAY = 86_400_000n;
const MICROS_PER_SECOND = 1_000_000;

/** A kernel's nulls where the input has none are values that Spark's type cannot hold. */
function lossless(converted: Column, input: Column, problem: string): Column {
  if (converted.validity && kernels.countFlags(andNot(validFlags(input), validFlags(converted)))) {
    throw new FlintheadError('INVALID_INPUT', `The input holds ${problem}.`);
  }
  return { ...converted, validity: input.validity };
}

function toMicros(column: Column, perSecond: number): Column {
  if (perSecond > MICROS_PER_SECOND) return kernels.floorDivideBy(column, BigInt(perSecond / MICROS_PER_SECOND), 8);
  return kernels.multiplyBy(column, BigInt(MICROS_PER_SECOND / perSecond));
}

function decodeValues(column: Column, encoding: Encoding): Column {
  const { validity } = column;
  switch (encoding.kind) {
    case 'unsigned':
      return { ...kernels.widenUnsigned(column), validity };
    case 'half-float':
      return { ...kernels.widenHalfFloats(column), validity };
    case 'sized-decimal':
      return { ...kernels.resizeDecimals(column, 16), validity };
    case 'date-millis':
      return lossless(kernels.floorDivideBy(column, MILLIS_PER_DAY, 4), column, "a date outside Spark's range");
    case 'time-unit':
      return lossless(toMicros(column, encoding.perSecond), column, "a timestamp outside Spark's range");
    case 'fixed-binary':
      return bytesOfRows(column);
    case 'dictionary':
      if (encoding.values.length > column.length) return decode(withoutDictionary(column));
      return gather(decode(encoding.values), codesOf(column));
  }
}

/** Makes what Arrow allows under a null list or struct keep the rules of record.ts. */
export const tidied = (column: Column): Column =>
  column.validity ? keepWhere({ ...column, validity: 0 }, validFlags(column)) : column;

export function decode(column: Column): Column {
  const decoded = column.encoding ? decodeValues(column, column.encoding) : column;
  if (column.children.length === 0) return decoded;
  const tidy = tidied(decoded);
  return { ...tidy, children: tidy.children.map(decode) };
}
