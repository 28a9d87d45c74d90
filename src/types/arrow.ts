// Spark's types to Arrow's and back. Types are told apart by `typeId`, since a table may come from
// another copy of apache-arrow.
import * as arrow from 'apache-arrow';
import { Type } from 'apache-arrow';
import * as types from './data-type.js';
import type { DataType } from './data-type.js';
import { FlintheadError, unsupported } from './errors.js';

const SIGNED: Record<number, DataType> = { 8: types.TINYINT, 16: types.SMALLINT, 32: types.INT, 64: types.BIGINT };
const UNSIGNED: Record<number, DataType> = {
  8: types.SMALLINT,
  16: types.INT,
  32: types.BIGINT,
  64: types.decimal(20, 0),
};

export function childFields(type: arrow.DataType): readonly arrow.Field<arrow.DataType>[] {
  return (type.children as arrow.Field<arrow.DataType>[] | null) ?? [];
}

/** The typed array that holds a type's values, or a dictionary's indices. */
export function valuesClass(type: arrow.DataType): { readonly BYTES_PER_ELEMENT: number } {
  return (type.typeId === Type.Dictionary ? (type as arrow.Dictionary).indices : type).ArrayType as typeof Uint8Array;
}

function fromNested(type: arrow.DataType, depth: number): DataType {
  if (depth > types.MAX_TYPE_DEPTH)
    throw new FlintheadError('LIMIT_EXCEEDED', `Types may nest ${types.MAX_TYPE_DEPTH} deep.`);
  const fields = childFields(type.typeId === Type.Map ? childFields(type)[0].type : type);
  const children = fields.map((field) => ({ name: field.name, type: fromArrowType(field.type, depth) }));
  if (type.typeId === Type.Struct) return types.structOf(children);
  return type.typeId === Type.Map ? types.mapOf(children[0].type, children[1].type) : types.arrayOf(children[0].type);
}

export function fromArrowType(type: arrow.DataType, depth = 0): DataType {
  switch (type.typeId) {
    case Type.Null:
      return types.VOID;
    case Type.Bool:
      return types.BOOLEAN;
    case Type.Int:
      return ((type as arrow.Int).isSigned ? SIGNED : UNSIGNED)[(type as arrow.Int).bitWidth];
    case Type.Float:
      return (type as arrow.Float).precision === arrow.Precision.DOUBLE ? types.DOUBLE : types.FLOAT;
    case Type.Decimal: {
      const { precision, scale } = type as arrow.Decimal;
      if (precision <= types.MAX_PRECISION && scale >= 0 && scale <= precision) return types.decimal(precision, scale);
      break;
    }
    case Type.Utf8:
    case Type.LargeUtf8:
    case Type.Utf8View:
      return types.STRING;
    case Type.Binary:
    case Type.LargeBinary:
    case Type.BinaryView:
    case Type.FixedSizeBinary:
      return types.BINARY;
    case Type.Date:
      return types.DATE;
    case Type.Timestamp:
      return (type as arrow.Timestamp).timezone ? types.TIMESTAMP : types.TIMESTAMP_NTZ;
    case Type.Dictionary:
      return fromArrowType((type as arrow.Dictionary<arrow.DataType>).dictionary, depth);
    case Type.List:
    case Type.LargeList:
    case Type.FixedSizeList:
    case Type.Map:
    case Type.Struct:
      return fromNested(type, depth + 1);
  }
  return { kind: 'opaque', name: (type as { toString(): string }).toString() };
}

const SIMPLE_TYPES: Record<types.SimpleKind, () => arrow.DataType> = {
  void: () => new arrow.Null(),
  boolean: () => new arrow.Bool(),
  tinyint: () => new arrow.Int8(),
  smallint: () => new arrow.Int16(),
  int: () => new arrow.Int32(),
  bigint: () => new arrow.Int64(),
  float: () => new arrow.Float32(),
  double: () => new arrow.Float64(),
  string: () => new arrow.Utf8(),
  binary: () => new arrow.Binary(),
  date: () => new arrow.DateDay(),
  timestamp: () => new arrow.TimestampMicrosecond('UTC'),
  timestamp_ntz: () => new arrow.TimestampMicrosecond(),
};

export const INTERVAL_ADVICE = 'Intervals exist only inside expressions: cast this one to a number or a string.';

export function toArrowField(name: string, type: DataType, nullable = true): arrow.Field<arrow.DataType> {
  return new arrow.Field(name, toArrowType(type), nullable);
}

export function toArrowType(type: DataType): arrow.DataType {
  switch (type.kind) {
    case 'decimal':
      return new arrow.Decimal(type.scale, type.precision, 128);
    case 'array':
      return new arrow.List(toArrowField('element', type.element));
    case 'map': {
      const entries = new arrow.Struct<{ key: arrow.DataType; value: arrow.DataType }>([
        toArrowField('key', type.key, false),
        toArrowField('value', type.value),
      ]);
      return new arrow.Map_(new arrow.Field('entries', entries, false));
    }
    case 'struct':
      return new arrow.Struct(type.fields.map((field) => toArrowField(field.name, field.type)));
    case 'year_month_interval':
    case 'day_time_interval':
    case 'calendar_interval':
      throw unsupported(`A column of the type ${types.typeName(type)}`, INTERVAL_ADVICE);
    case 'opaque':
      throw unsupported(`Making a column of the Arrow type ${type.name}`);
    default:
      return SIMPLE_TYPES[type.kind]();
  }
}

export function hasDictionary(type: arrow.DataType): boolean {
  return type.typeId === Type.Dictionary || childFields(type).some((field) => hasDictionary(field.type));
}

/** Whether two types are stored alike, with the same names for their children. */
export function sameArrowType(a: arrow.DataType, b: arrow.DataType): boolean {
  const describe = (type: arrow.DataType): string =>
    `${(type as { toString(): string }).toString()} ${(type as Partial<arrow.Decimal>).bitWidth}`;
  const [left, right] = [childFields(a), childFields(b)];
  const sameChild = (field: arrow.Field<arrow.DataType>, index: number): boolean =>
    field.name === right[index].name &&
    field.nullable === right[index].nullable &&
    sameArrowType(field.type, right[index].type);
  return describe(a) === describe(b) && left.length === right.length && left.every(sameChild);
}
