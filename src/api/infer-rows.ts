// The Spark type that holds some JavaScript values exactly.
import * as types from '../types/data-type.js';
import { type DataType, MAX_PRECISION, MAX_TYPE_DEPTH } from '../types/data-type.js';
import { FlintheadError, quoteName } from '../types/errors.js';

export type Kind =
  'boolean' | 'number' | 'string' | 'Date' | 'bytes' | 'array' | 'Map' | 'object' | 'function' | 'symbol';

export function kindOf(value: NonNullable<unknown>): Kind {
  if (typeof value !== 'object') return typeof value === 'bigint' ? 'number' : (typeof value as Kind);
  if (value instanceof Date) return 'Date';
  if (value instanceof Uint8Array) return 'bytes';
  return Array.isArray(value) ? 'array' : value instanceof Map ? 'Map' : 'object';
}

export const fieldOf = (record: unknown, name: string): unknown =>
  record != null && Object.hasOwn(record, name) ? (record as Record<string, unknown>)[name] : null;

function numberType(values: readonly (number | bigint)[]): DataType {
  const isWhole = (value: number | bigint): boolean =>
    typeof value === 'bigint' || (Number.isSafeInteger(value) && !Object.is(value, -0));
  if (!values.every(isWhole)) return types.DOUBLE;
  if (values.every((value) => typeof value === 'number' && value === (value | 0))) return types.INT;
  return values.every((value) => BigInt.asIntN(64, BigInt(value)) === BigInt(value))
    ? types.BIGINT
    : types.decimal(MAX_PRECISION, 0);
}

/** Every value counts, so a key or a fraction that first appears in the last row is not lost. */
export function inferType(all: readonly unknown[], path: string, depth = 0): DataType {
  if (depth > MAX_TYPE_DEPTH)
    throw new FlintheadError('LIMIT_EXCEEDED', `Values may nest ${MAX_TYPE_DEPTH} deep. Does one contain itself?`);
  const values = all.filter((value) => value != null);
  const kinds = [...new Set(values.map(kindOf))];
  if (kinds.length > 1 || kinds[0] === 'function' || kinds[0] === 'symbol') {
    throw new FlintheadError(
      'INVALID_INPUT',
      `${quoteName(path)} holds values of the kind ${kinds.join(' and ')}, which no one type fits. Convert them first.`,
    );
  }
  const within = (parts: readonly unknown[], name: string): DataType =>
    inferType(parts, path ? `${path}.${name}` : name, depth + 1);
  switch (kinds.at(0)) {
    case undefined:
      return types.VOID;
    case 'number':
      return numberType(values as number[]);
    case 'array':
      return types.arrayOf(within(values.flat(), 'element'));
    case 'Map': {
      const entries = (values as Map<unknown, unknown>[]).flatMap((map) => [...map]);
      return types.mapOf(
        within(
          entries.map(([key]) => key),
          'key',
        ),
        within(
          entries.map(([, value]) => value),
          'value',
        ),
      );
    }
    case 'object': {
      const fields = new Map<string, unknown[]>();
      for (const record of values)
        for (const [name, value] of Object.entries(record))
          if (!fields.get(name)?.push(value)) fields.set(name, [value]);
      return types.structOf(Array.from(fields, ([name, parts]) => ({ name, type: within(parts, name) })));
    }
    default:
      return { boolean: types.BOOLEAN, string: types.STRING, Date: types.TIMESTAMP, bytes: types.BINARY }[
        kinds[0] as 'string'
      ];
  }
}
