// The Arrow type of a leaf, by LogicalTypes.md. An annotation that does not suit its physical type is passed over.
import * as arrow from 'apache-arrow';
import { MAX_PRECISION } from '../../../types/data-type.js';
import { unsupported } from '../../../types/errors.js';
import { CONVERTED, LOGICAL_TYPE, type LogicalType, PHYSICAL, type SchemaElement } from '../common/metadata.js';
import { decodeThrift } from '../common/thrift.js';
import { ARROW_TAG, type Hint } from './arrow-schema.js';
import type { Conversion } from './shape.js';

type Typed = readonly [type: arrow.DataType, conversion?: Conversion];

const UNITS = [{ millis: {} }, { micros: {} }, { nanos: {} }];
const MAX_DECIMAL_DIGITS = 76;
/** The digits that a decimal of so many bits can hold. */
const DECIMAL_DIGITS: Readonly<Record<number, number>> = { 32: 9, 64: 18, 128: 38, 256: MAX_DECIMAL_DIGITS };

function fromConverted({ convertedType: converted = -1, precision, scale = 0 }: SchemaElement): LogicalType {
  const within = (first: number, count: number): boolean => converted >= first && converted < first + count;
  if (converted === CONVERTED.decimal) return { decimal: { precision, scale } };
  if (within(CONVERTED.time, 2)) return { time: { unit: UNITS[converted - CONVERTED.time] } };
  if (within(CONVERTED.timestamp, 2))
    return { timestamp: { isUtc: true, unit: UNITS[converted - CONVERTED.timestamp] } };
  if (within(CONVERTED.unsigned, 8))
    return {
      integer: { bitWidth: 8 << ((converted - CONVERTED.unsigned) % 4), isSigned: converted >= CONVERTED.signed },
    };
  if (converted === CONVERTED.map || converted === CONVERTED.mapEntries) return { map: {} };
  const name = (['string', 'enum', 'json', 'bson', 'list', 'date'] as const).find(
    (each) => CONVERTED[each] === converted,
  );
  return name ? { [name]: {} } : {};
}

export function annotationOf(element: SchemaElement): LogicalType {
  const logical = element.logicalType && decodeThrift(LOGICAL_TYPE, element.logicalType);
  return logical && Object.keys(logical).length ? logical : fromConverted(element);
}

function unitOf({ unit }: NonNullable<LogicalType['time']>): arrow.TimeUnit {
  if (unit?.millis) return arrow.TimeUnit.MILLISECOND;
  if (unit?.micros) return arrow.TimeUnit.MICROSECOND;
  if (unit?.nanos) return arrow.TimeUnit.NANOSECOND;
  throw unsupported('A Parquet time in a unit other than milliseconds, microseconds or nanoseconds');
}

function decimalType(
  { precision = 0, scale = 0 }: NonNullable<LogicalType['decimal']>,
  hint: Hint | undefined,
): arrow.Decimal {
  if (precision < 1 || scale < 0 || scale > precision) throw new Error('a decimal type is malformed');
  if (precision > MAX_DECIMAL_DIGITS) throw unsupported(`A decimal of ${precision} digits`);
  const isHinted = hint?.tag === ARROW_TAG.decimal && precision <= DECIMAL_DIGITS[hint.parameter];
  return new arrow.Decimal(scale, precision, isHinted ? hint.parameter : precision > MAX_PRECISION ? 256 : 128);
}

/** Integers that Parquet has no annotation for. */
function hintedInteger({ tag, parameter, timeZone }: Hint, bits: 32 | 64): arrow.DataType | undefined {
  const unit = parameter as arrow.TimeUnit;
  if (!(unit in arrow.TimeUnit)) return undefined;
  if (tag === ARROW_TAG.time && unit <= arrow.TimeUnit.MILLISECOND === (bits === 32)) return new arrow.Time(unit, bits);
  if (bits === 32) return undefined;
  if (tag === ARROW_TAG.date && parameter === arrow.DateUnit.MILLISECOND) return new arrow.DateMillisecond();
  if (tag === ARROW_TAG.timestamp) return new arrow.Timestamp(unit, timeZone || null);
  return tag === ARROW_TAG.duration ? new arrow.Duration(unit) : undefined;
}

function integerType(logical: LogicalType, bits: 32 | 64, hint: Hint | undefined): Typed {
  const { integer, decimal, date, time, timestamp } = logical;
  if (decimal) return [decimalType(decimal, hint)];
  if (date && bits === 32) return [new arrow.DateDay()];
  if (time && (unitOf(time) === arrow.TimeUnit.MILLISECOND) === (bits === 32))
    return [new arrow.Time(unitOf(time), bits)];
  if (timestamp && bits === 64)
    return [new arrow.Timestamp(unitOf(timestamp), timestamp.isUtc ? hint?.timeZone || 'UTC' : null)];
  const isNarrow = bits === 32 && (integer?.bitWidth === 8 || integer?.bitWidth === 16);
  if (isNarrow)
    return [
      new arrow.Int(!!integer.isSigned, integer.bitWidth as 8),
      { kind: 'narrow', width: (integer.bitWidth as 8) / 8 },
    ];
  return [(hint && hintedInteger(hint, bits)) ?? new arrow.Int(integer?.isSigned ?? true, bits)];
}

function bytesType(logical: LogicalType, hint: Hint | undefined): Typed {
  const isString = logical.string ?? logical.enum ?? logical.json;
  const isLarge = hint?.tag === ARROW_TAG.largeUtf8 || hint?.tag === ARROW_TAG.largeBinary;
  const isView = hint?.tag === ARROW_TAG.utf8View || hint?.tag === ARROW_TAG.binaryView;
  if (isString)
    return [isView ? new arrow.Utf8View() : isLarge ? new arrow.LargeUtf8() : new arrow.Utf8(), { kind: 'string' }];
  return [isView ? new arrow.BinaryView() : isLarge ? new arrow.LargeBinary() : new arrow.Binary()];
}

export function leafType(element: SchemaElement, hint: Hint | undefined): Typed {
  const { type: physical, typeLength = 0, convertedType } = element;
  const logical = annotationOf(element);
  if (logical.unknown) return [new arrow.Null(), { kind: 'null' }];
  if (logical.decimal && (physical === PHYSICAL.bytes || physical === PHYSICAL.fixedBytes)) {
    const type = decimalType(logical.decimal, hint);
    return [type, { kind: 'big-endian', width: type.precision > MAX_PRECISION ? 32 : 16 }];
  }
  switch (physical) {
    case PHYSICAL.boolean:
      return [new arrow.Bool()];
    case PHYSICAL.int32:
    case PHYSICAL.int64:
      return integerType(logical, physical === PHYSICAL.int32 ? 32 : 64, hint);
    case PHYSICAL.int96:
      // Nanoseconds end in 2262, so it is read as microseconds in UTC, as Spark reads it.
      return [new arrow.TimestampMicrosecond(hint?.timeZone || 'UTC'), { kind: 'int96' }];
    case PHYSICAL.float:
      return [new arrow.Float32()];
    case PHYSICAL.double:
      return [new arrow.Float64()];
    case PHYSICAL.bytes:
      return bytesType(logical, hint);
    case PHYSICAL.fixedBytes:
      if (logical.float16 && typeLength === 2) return [new arrow.Float16()];
      if (convertedType === CONVERTED.interval && typeLength === 12)
        return [new arrow.IntervalMonthDayNano(), { kind: 'interval' }];
      return [new arrow.FixedSizeBinary(typeLength)];
    default:
      throw new Error('its schema is malformed');
  }
}
