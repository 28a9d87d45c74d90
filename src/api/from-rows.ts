// Plain objects as an Arrow table. A value is stored exactly, or it is an error.
import * as arrow from 'apache-arrow';
import type { Data } from '../columns/from-arrow.js';
import { newTable, toRecordBatch } from '../exec/arrow/tables.js';
import { toArrowField, toArrowType } from '../types/arrow.js';
import {
  childTypes,
  type DataType,
  type DecimalType,
  structOf,
  type StructType,
  typeName,
  widthOf,
} from '../types/data-type.js';
import { abridge, FlintheadError, quoteName } from '../types/errors.js';
import { readSchema, type SchemaInput } from '../types/schema.js';
import { fieldOf, inferType, kindOf } from './infer-rows.js';

const ISO_TIME = /^(\d{4}|[+-]\d{6})-(\d\d)-(\d\d)(?:[T ](\d\d:\d\d:\d\d)(?:\.(\d{1,6})0*)?(Z|[+-]\d\d:\d\d)?)?$/;
const MICROS_PER_DAY = 86_400_000_000n;
const BATCH_ROWS = 65_536;
const encoder = new TextEncoder();

function toMicros(value: unknown): bigint | undefined {
  if (value instanceof Date) return Number.isNaN(value.getTime()) ? undefined : BigInt(value.getTime()) * 1000n;
  const [, year, month, day, clock = '00:00:00', fraction = '', zone = 'Z'] = ISO_TIME.exec(String(value)) ?? [];
  const millis = Date.parse(`${year}-${month}-${day}T${clock}${zone}`);
  // Date rolls February 30 over into March.
  if (Number.isNaN(millis) || new Date(`${year}-${month}-${day}`).getUTCDate() !== Number(day)) return undefined;
  return BigInt(millis) * 1000n + BigInt(fraction.padEnd(6, '0'));
}

function toUnits(value: unknown, { precision, scale }: Pick<DecimalType, 'precision' | 'scale'>): bigint | undefined {
  if (typeof value === 'number' && Math.abs(value) > Number.MAX_SAFE_INTEGER) return undefined;
  const [, whole, fraction = '', exponent = 0] =
    /^([+-]?\d+)(?:\.(\d*))?(?:e([+-]?\d{1,3}))?$/i.exec(typeof value === 'object' ? '' : String(value)) ?? [];
  if (whole === undefined) return undefined;
  const [digits, shift] = [BigInt(whole + fraction), scale - fraction.length + Number(exponent)];
  const power = 10n ** BigInt(Math.abs(shift));
  const units = shift >= 0 ? digits * power : digits % power === 0n ? digits / power : undefined;
  return units !== undefined && (units < 0n ? -units : units) < 10n ** BigInt(precision) ? units : undefined;
}

/** What Arrow stores for a value, or undefined if the type cannot hold it. */
function stored(value: NonNullable<unknown>, type: DataType): unknown {
  switch (type.kind) {
    case 'float':
    case 'double':
      return typeof value === 'number'
        ? value
        : typeof value === 'bigint' && BigInt(Number(value)) === value
          ? Number(value)
          : undefined;
    case 'tinyint':
    case 'smallint':
    case 'int':
    case 'bigint': {
      if (type.kind === 'int' && typeof value === 'number') return value === (value | 0) ? value : undefined;
      const whole = toUnits(value, { precision: 19, scale: 0 });
      if (whole === undefined || BigInt.asIntN(8 * widthOf(type), whole) !== whole) return undefined;
      return type.kind === 'bigint' ? whole : Number(whole);
    }
    case 'decimal':
      return toUnits(value, type);
    case 'timestamp':
    case 'timestamp_ntz':
      return toMicros(value);
    case 'date': {
      const micros = toMicros(value);
      return micros !== undefined && micros % MICROS_PER_DAY === 0n ? Number(micros / MICROS_PER_DAY) : undefined;
    }
    case 'string':
      return typeof value === 'string' ? encoder.encode(value) : undefined;
    case 'map': {
      const entries =
        value instanceof Map ? [...value] : kindOf(value) === 'object' ? Object.entries(value) : undefined;
      return entries?.every(([key]) => key != null)
        ? entries.map(([key, item]: unknown[]) => ({ key, value: item }))
        : undefined;
    }
    case 'struct':
      return kindOf(value) === 'object' ? value : undefined;
    default:
      return kindOf(value) === { boolean: 'boolean', binary: 'bytes', array: 'array' }[type.kind as string]
        ? value
        : undefined;
  }
}

function bitmapOf(flags: readonly unknown[]): Uint8Array {
  const bitmap = new Uint8Array(Math.ceil(flags.length / 64) * 8);
  flags.forEach((flag, index) => (bitmap[index >> 3] |= Number(Boolean(flag)) << (index & 7)));
  return bitmap;
}

function offsetsOf(parts: readonly (ArrayLike<unknown> | null)[]): Int32Array {
  const offsets = new Int32Array(parts.length + 1);
  parts.forEach((part, index) => (offsets[index + 1] = offsets[index] + (part?.length ?? 0)));
  return offsets;
}

/** Names the place of the value at an index. */
type Locator = (index: number) => string;

function fieldsOf(records: readonly unknown[], { fields }: StructType, locate: Locator): Data[] {
  const known = new Set(fields.map(({ name }) => name));
  records.forEach((record, index) => {
    const extra = Object.keys(record ?? {}).find((name) => !known.has(name));
    if (extra !== undefined)
      throw new FlintheadError('INVALID_INPUT', `${locate(index)} has ${quoteName(extra)}, which the schema lacks.`);
  });
  return fields.map(({ name, type }) =>
    dataOf(
      records.map((record) => fieldOf(record, name)),
      type,
      (index) => `${locate(index)}, ${quoteName(name)}`,
    ),
  );
}

function buffersOf(values: readonly unknown[], type: DataType, locate: Locator): object {
  if (type.kind === 'struct') return { children: fieldsOf(values, type, locate) };
  if (type.kind === 'boolean') return { data: bitmapOf(values) };
  if (type.kind === 'decimal')
    return {
      data: new Uint32Array(
        BigInt64Array.from(values.flatMap((units) => [(units ?? 0n) as bigint, ((units ?? 0n) as bigint) >> 64n]))
          .buffer,
      ),
    };
  if (type.kind === 'void') return {};
  if (widthOf(type)) {
    const Numbers = toArrowType(type).ArrayType as typeof Float64Array;
    return {
      data: Numbers.from(
        values,
        (value) => (value ?? (widthOf(type) === 8 && type.kind !== 'double' ? 0n : 0)) as number,
      ),
    };
  }
  const parts = values as readonly (Uint8Array | null)[];
  const valueOffsets = offsetsOf(parts);
  if (type.kind === 'array' || type.kind === 'map') {
    const elements = values.flatMap((list) => Array.from((list ?? []) as unknown[]));
    return {
      valueOffsets,
      child: dataOf(elements, childTypes(type)[0], (index) =>
        locate(valueOffsets.findLastIndex((start) => start <= index)),
      ),
    };
  }
  const data = new Uint8Array(valueOffsets[parts.length]);
  parts.forEach((part, index) => part && data.set(part, valueOffsets[index]));
  return { valueOffsets, data };
}

function dataOf(given: readonly unknown[], type: DataType, locate: Locator): Data {
  const values = given.map((value, index) => {
    const result = value == null ? null : stored(value, type);
    if (result !== undefined) return result;
    const shown = kindOf(value as object) === 'object' ? 'an object' : abridge(String(value));
    throw new FlintheadError(
      'INVALID_INPUT',
      `${locate(index)}: ${typeName(type)} cannot hold ${shown} exactly. Correct it, or give another type.`,
    );
  });
  const valid = values.map((value) => value !== null);
  const nullCount = values.length - valid.filter(Boolean).length;
  const properties = {
    type: toArrowType(type),
    length: values.length,
    nullCount,
    nullBitmap: bitmapOf(valid),
    ...buffersOf(values, type, locate),
  };
  return arrow.makeData(properties as never) as Data;
}

/**
 * A table from plain objects. Without a schema, every row counts towards the types: whole numbers
 * are int or bigint, other numbers double, a Date a timestamp, and keys come in order of first
 * appearance. With one, decimals, dates and timestamps may be text, as `toRows` gives them.
 */
export function fromRows(rows: Iterable<object>, schema?: SchemaInput): arrow.Table {
  const all = [...rows];
  const stranger = all.findIndex((row) => row == null || kindOf(row) !== 'object');
  if (stranger >= 0) throw new FlintheadError('INVALID_INPUT', `Row ${stranger + 1} is not an object.`);
  const type =
    schema !== undefined
      ? structOf(readSchema(schema))
      : all.length
        ? (inferType(all, '') as StructType)
        : structOf([]);
  const arrowSchema = new arrow.Schema<arrow.TypeMap>(type.fields.map((field) => toArrowField(field.name, field.type)));
  const batches = Array.from({ length: Math.ceil(all.length / BATCH_ROWS) }, (_, batch) => {
    const part = all.slice(batch * BATCH_ROWS, (batch + 1) * BATCH_ROWS);
    return toRecordBatch(
      { length: part.length, columns: fieldsOf(part, type, (index) => `Row ${batch * BATCH_ROWS + index + 1}`) },
      arrowSchema,
    );
  });
  return newTable(arrowSchema, batches);
}
