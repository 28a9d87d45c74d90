// How Arrow's types are stored. As in Spark, every field but a map's key is optional.
import * as arrow from 'apache-arrow';
import { TimeUnit, Type } from 'apache-arrow';
import { fixedEncoding } from '../../../columns/from-arrow.js';
import { childFields, fromArrowType, toArrowType } from '../../../types/arrow.js';
import { FlintheadError, quoteName, unsupported } from '../../../types/errors.js';
import { annotationIn, type KeptAnnotation } from '../common/annotations.js';
import {
  ARROW_SCHEMA_KEY,
  CONVERTED,
  LOGICAL_TYPE,
  PHYSICAL,
  REPETITION,
  type SchemaElement,
} from '../common/metadata.js';
import { encodeThrift, type Struct } from '../common/thrift.js';
import type { FieldLayout, LeafLayout } from './layout.js';

type Field = arrow.Field<arrow.DataType>;

const UNITS = [undefined, { millis: {} }, { micros: {} }, { nanos: {} }];
const UUID_BYTES = 16;
const INT32_DIGITS = 9;
const INT64_DIGITS = 18;

/** A column of the file, which has a chunk in every row group. */
export interface Leaf {
  readonly path: string[];
  readonly physical: number;
  readonly type: arrow.DataType;
}

export interface StoredField {
  /** As it will be read back. */
  readonly field: Field;
  readonly elements: SchemaElement[];
  readonly leaves: Leaf[];
  readonly layout: FieldLayout;
}

function annotated(logical: Struct<typeof LOGICAL_TYPE>, convertedType?: number): SchemaElement {
  return { logicalType: encodeThrift(LOGICAL_TYPE, logical), convertedType };
}

/** Whether Parquet can hold the values as they are, where Spark's type would change them. */
function isVerbatim(type: arrow.DataType): boolean {
  if (type.typeId === Type.Timestamp) return (type as arrow.Timestamp).unit !== TimeUnit.SECOND;
  return [Type.Int, Type.Time, Type.Duration].includes(type.typeId);
}

function leafElement(type: arrow.DataType, kept: KeptAnnotation | undefined): SchemaElement | undefined {
  const { bitWidth, isSigned } = type as arrow.Int;
  const { unit, timezone } = type as arrow.Timestamp;
  const integer = bitWidth === 64 ? PHYSICAL.int64 : PHYSICAL.int32;
  switch (type.typeId) {
    case Type.Null:
      return { type: PHYSICAL.int32, ...annotated({ unknown: {} }) };
    case Type.Bool:
      return { type: PHYSICAL.boolean };
    case Type.Int: {
      if (isSigned && bitWidth >= 32) return { type: integer };
      const converted = (isSigned ? CONVERTED.signed : CONVERTED.unsigned) + Math.log2(bitWidth / 8);
      return { type: integer, ...annotated({ integer: { bitWidth, isSigned } }, converted) };
    }
    case Type.Float:
      return { type: (type as arrow.Float).precision === arrow.Precision.DOUBLE ? PHYSICAL.double : PHYSICAL.float };
    case Type.Decimal: {
      const { precision, scale } = type as arrow.Decimal;
      const about = { precision, scale, ...annotated({ decimal: { precision, scale } }, CONVERTED.decimal) };
      if (precision > INT64_DIGITS) return { type: PHYSICAL.fixedBytes, typeLength: 16, ...about };
      return { type: precision > INT32_DIGITS ? PHYSICAL.int64 : PHYSICAL.int32, ...about };
    }
    case Type.Utf8: {
      const name = kept === 'json' || kept === 'enum' ? kept : 'string';
      return { type: PHYSICAL.bytes, ...annotated({ [name]: {} }, CONVERTED[name]) };
    }
    case Type.Binary:
      return { type: PHYSICAL.bytes, ...(kept === 'bson' && annotated({ bson: {} }, CONVERTED.bson)) };
    case Type.FixedSizeBinary:
      return { type: PHYSICAL.fixedBytes, typeLength: UUID_BYTES, ...annotated({ uuid: {} }) };
    case Type.Date:
      return { type: PHYSICAL.int32, ...annotated({ date: {} }, CONVERTED.date) };
    case Type.Timestamp: {
      const converted = unit === TimeUnit.NANOSECOND ? undefined : CONVERTED.timestamp + unit - TimeUnit.MILLISECOND;
      return { type: PHYSICAL.int64, ...annotated({ timestamp: { isUtc: !!timezone, unit: UNITS[unit] } }, converted) };
    }
    case Type.Time:
      return { type: integer, ...annotated({ time: { isUtc: kept === 'utcTime', unit: UNITS[unit] } }) };
    default:
      return type.typeId === Type.Duration ? { type: PHYSICAL.int64 } : undefined;
  }
}

/** Parquet has no such unit. */
const isTimeInSeconds = (type: arrow.DataType): boolean =>
  type.typeId === Type.Time && (type as arrow.Time).unit === TimeUnit.SECOND;

function leafLayout(given: arrow.DataType, type: arrow.DataType, physical: number): LeafLayout {
  const isFixedBinary = type.typeId === Type.FixedSizeBinary;
  const widths = { [PHYSICAL.int32]: 4, [PHYSICAL.int64]: 8 };
  return {
    kind: 'leaf',
    encoding:
      type.typeId === Type.Decimal && physical !== PHYSICAL.fixedBytes
        ? { kind: 'sized-decimal' }
        : isFixedBinary
          ? undefined
          : fixedEncoding(type),
    isFixedBinary,
    factor: isTimeInSeconds(given) ? 1000 : 1,
    integerWidth: widths[physical],
    isString: type.typeId === Type.Utf8,
    isReal: type.typeId === Type.Float,
    isSigned: type.typeId !== Type.Int || (type as arrow.Int).isSigned,
  };
}

const refusal = (path: readonly string[], what: string): FlintheadError =>
  unsupported(`Writing ${quoteName(path.join('.'))}, ${what}, as Parquet`, 'Drop it, or choose another format.');

type Stored = Omit<StoredField, 'field'> & { readonly type: arrow.DataType };

function storedType(given: arrow.DataType, kept: KeptAnnotation | undefined): arrow.DataType | undefined {
  if (isTimeInSeconds(given)) return new arrow.TimeMillisecond();
  if (isVerbatim(given) || (kept === 'uuid' && (given as arrow.FixedSizeBinary).byteWidth === UUID_BYTES)) return given;
  const spark = fromArrowType(given);
  return spark.kind === 'opaque' ? undefined : toArrowType(spark);
}

function storeLeaf(given: arrow.DataType, path: string[], kept: KeptAnnotation | undefined): Stored {
  const type = storedType(given, kept);
  const element = type && leafElement(type, kept);
  if (!type || element?.type === undefined) throw refusal(path, `of the Arrow type ${String(given)}`);
  const physical = element.type;
  return {
    type,
    elements: [element],
    leaves: [{ path, physical, type }],
    layout: leafLayout(given, type, physical),
  };
}

function storeGroup(fields: readonly Field[], path: string[], isEntry = false): Stored {
  if (fields.length === 0) throw refusal(path, 'a struct without fields');
  const children = storeFields(fields, path, isEntry);
  return {
    type: new arrow.Struct(children.map(({ field }) => field)),
    elements: [{ childCount: children.length }, ...children.flatMap(({ elements }) => elements)],
    leaves: children.flatMap(({ leaves }) => leaves),
    layout: { kind: 'struct', fields: children.map(({ layout }) => layout) },
  };
}

/** A list or a map is a group around a repeated group. */
function storeRepeated(type: arrow.DataType, path: string[]): Stored {
  const isMap = type.typeId === Type.Map;
  const [name, names] = isMap ? ['key_value', ['key', 'value']] : ['list', ['element']];
  const members = childFields(isMap ? childFields(type)[0].type : type);
  const group = storeGroup(
    members.map((field, index) => field.clone({ name: names[index] })),
    [...path, name],
    isMap,
  );
  const [head, ...rest] = group.elements;
  const annotation = isMap ? annotated({ map: {} }, CONVERTED.map) : annotated({ list: {} }, CONVERTED.list);
  return {
    type: isMap
      ? new arrow.Map_(new arrow.Field(name, group.type as never, false))
      : new arrow.List(childFields(group.type)[0]),
    elements: [{ childCount: 1, ...annotation }, { ...head, name, repetition: REPETITION.repeated }, ...rest],
    leaves: group.leaves,
    layout: { kind: isMap ? 'map' : 'list', fields: (group.layout as Exclude<FieldLayout, LeafLayout>).fields },
  };
}

function storeType(type: arrow.DataType, path: string[], kept?: KeptAnnotation): Stored {
  if (type.typeId === Type.Dictionary) return storeType(toArrowType(fromArrowType(type)), path);
  const { kind } = fromArrowType(type);
  if (kind === 'struct') return storeGroup(childFields(type), path);
  return kind === 'array' || kind === 'map' ? storeRepeated(type, path) : storeLeaf(type, path, kept);
}

export function storeFields(fields: readonly Field[], parent: string[] = [], isEntry = false): StoredField[] {
  const names = new Set<string>();
  return fields.map(({ name, type: given, metadata }, index) => {
    const path = [...parent, name];
    if (names.size === names.add(name).size)
      throw new FlintheadError(
        'COLUMN_ALREADY_EXISTS',
        `Parquet cannot hold two columns named ${quoteName(path.join('.'))}. Rename one.`,
      );
    const { type, elements, ...stored } = storeType(given, path, annotationIn(metadata));
    const isKey = isEntry && index === 0;
    const head = { ...elements[0], name, repetition: isKey ? REPETITION.required : REPETITION.optional };
    // An extension type holds only for the storage that it came with.
    const field = new arrow.Field(name, type, !isKey, type.typeId === given.typeId ? metadata : undefined);
    return { ...stored, field, elements: [head, ...elements.slice(1)] };
  });
}

/** The property by which Arrow's readers restore what Parquet's types cannot say, such as a time zone. */
export function arrowSchemaProperty(schema: arrow.Schema): { key: string; value: string } {
  const writer = new arrow.RecordBatchStreamWriter();
  writer.reset(undefined, schema);
  const bytes = writer.finish().toUint8Array(true);
  return { key: ARROW_SCHEMA_KEY, value: btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join('')) };
}
