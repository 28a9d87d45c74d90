// Spark's types as plain data.

export type IntegralKind = 'tinyint' | 'smallint' | 'int' | 'bigint';
export type SimpleKind =
  IntegralKind | 'void' | 'boolean' | 'float' | 'double' | 'string' | 'binary' | 'date' | 'timestamp' | 'timestamp_ntz';

export interface SimpleType {
  readonly kind: SimpleKind;
}
export interface DecimalType {
  readonly kind: 'decimal';
  readonly precision: number;
  readonly scale: number;
}
export interface ArrayType {
  readonly kind: 'array';
  readonly element: DataType;
}
export interface MapType {
  readonly kind: 'map';
  readonly key: DataType;
  readonly value: DataType;
}
export interface StructField {
  readonly name: string;
  readonly type: DataType;
}
export interface StructType {
  readonly kind: 'struct';
  readonly fields: readonly StructField[];
}
/** An Arrow type that Spark has no type for. Its column can pass through steps, but not into expressions. */
export interface OpaqueType {
  readonly kind: 'opaque';
  readonly name: string;
}

export const INTERVAL_UNITS = ['year', 'month', 'day', 'hour', 'minute', 'second'] as const;
export type IntervalUnit = (typeof INTERVAL_UNITS)[number];
/** A count of months in 32 bits, or of microseconds in 64. Intervals exist only inside expressions. */
export interface IntervalType {
  readonly kind: 'year_month_interval' | 'day_time_interval';
  readonly start: IntervalUnit;
  readonly end: IntervalUnit;
}
/** Microseconds in 64 bits, then days and months in 32 each. */
export interface CalendarIntervalType {
  readonly kind: 'calendar_interval';
}

export type DataType =
  SimpleType | DecimalType | IntervalType | CalendarIntervalType | ArrayType | MapType | StructType | OpaqueType;

export const VOID: DataType = { kind: 'void' };
export const BOOLEAN: DataType = { kind: 'boolean' };
export const TINYINT: DataType = { kind: 'tinyint' };
export const SMALLINT: DataType = { kind: 'smallint' };
export const INT: DataType = { kind: 'int' };
export const BIGINT: DataType = { kind: 'bigint' };
export const FLOAT: DataType = { kind: 'float' };
export const DOUBLE: DataType = { kind: 'double' };
export const STRING: DataType = { kind: 'string' };
export const BINARY: DataType = { kind: 'binary' };
export const DATE: DataType = { kind: 'date' };
export const TIMESTAMP: DataType = { kind: 'timestamp' };
export const TIMESTAMP_NTZ: DataType = { kind: 'timestamp_ntz' };

export const MAX_PRECISION = 38;
/** How deep arrays, maps and structs may lie within each other. */
export const MAX_TYPE_DEPTH = 100;

export const decimal = (precision: number, scale: number): DecimalType => ({ kind: 'decimal', precision, scale });
export const arrayOf = (element: DataType): ArrayType => ({ kind: 'array', element });
export const mapOf = (key: DataType, value: DataType): MapType => ({ kind: 'map', key, value });
export const structOf = (fields: readonly StructField[]): StructType => ({ kind: 'struct', fields });
export const interval = (start: IntervalUnit, end = start): IntervalType => ({
  kind: start === 'year' || start === 'month' ? 'year_month_interval' : 'day_time_interval',
  start,
  end,
});
export const YEAR_MONTH_INTERVAL = interval('year', 'month');
export const DAY_TIME_INTERVAL = interval('day', 'second');
export const CALENDAR_INTERVAL: DataType = { kind: 'calendar_interval' };

/** The units from an interval's first to its last. */
export const unitsOf = ({ start, end }: IntervalType): IntervalUnit[] =>
  INTERVAL_UNITS.slice(INTERVAL_UNITS.indexOf(start), INTERVAL_UNITS.indexOf(end) + 1);

/** The narrowest interval that has all these units, which are of one kind. */
export function intervalOver(units: readonly IntervalUnit[]): IntervalType {
  const ordered = INTERVAL_UNITS.filter((unit) => units.includes(unit));
  return interval(ordered[0], ordered.at(-1));
}

/** A map is stored as a list of these. */
export function entryType({ key, value }: MapType): StructType {
  return structOf([
    { name: 'key', type: key },
    { name: 'value', type: value },
  ]);
}

/** The types of a column's children, in the order in which they are stored. */
export function childTypes(type: DataType): readonly DataType[] {
  if (type.kind === 'array') return [type.element];
  if (type.kind === 'map') return [entryType(type)];
  return type.kind === 'struct' ? type.fields.map((field) => field.type) : [];
}

export function containsType(type: DataType, test: (type: DataType) => boolean): boolean {
  return test(type) || childTypes(type).some((child) => containsType(child, test));
}

const WIDTHS: Partial<Record<DataType['kind'], number>> = {
  void: 1,
  boolean: 1,
  tinyint: 1,
  smallint: 2,
  int: 4,
  bigint: 8,
  float: 4,
  double: 8,
  decimal: 16,
  date: 4,
  timestamp: 8,
  timestamp_ntz: 8,
  year_month_interval: 4,
  day_time_interval: 8,
  calendar_interval: 16,
};

/** The bytes of one value inside the engine, or 0 where that varies. */
export const widthOf = (type: DataType): number => WIDTHS[type.kind] ?? 0;

export const isIntegral = ({ kind }: DataType): boolean =>
  kind === 'tinyint' || kind === 'smallint' || kind === 'int' || kind === 'bigint';
export const isFloating = ({ kind }: DataType): boolean => kind === 'float' || kind === 'double';
export const isNumeric = (type: DataType): boolean => isIntegral(type) || isFloating(type) || type.kind === 'decimal';
export const isText = ({ kind }: DataType): boolean => kind === 'string' || kind === 'binary';
export const isTimestamp = ({ kind }: DataType): boolean => kind === 'timestamp' || kind === 'timestamp_ntz';
export const isDatetime = (type: DataType): boolean => type.kind === 'date' || isTimestamp(type);
/** The two kinds of the SQL standard, which have an order. */
export const isAnsiInterval = (type: DataType): type is IntervalType =>
  type.kind === 'year_month_interval' || type.kind === 'day_time_interval';
export const isInterval = (type: DataType): boolean => isAnsiInterval(type) || type.kind === 'calendar_interval';
export const isNested = ({ kind }: DataType): boolean => kind === 'array' || kind === 'map' || kind === 'struct';

/** The name that Spark's `typeof` gives. */
export function typeName(type: DataType): string {
  switch (type.kind) {
    case 'decimal':
      return `decimal(${type.precision},${type.scale})`;
    case 'array':
      return `array<${typeName(type.element)}>`;
    case 'map':
      return `map<${typeName(type.key)},${typeName(type.value)}>`;
    case 'struct':
      return `struct<${type.fields.map((field) => `${field.name}:${typeName(field.type)}`).join(',')}>`;
    case 'year_month_interval':
    case 'day_time_interval':
      return `interval ${type.start}${type.start === type.end ? '' : ` to ${type.end}`}`;
    case 'calendar_interval':
      return 'interval';
    case 'opaque':
      return type.name;
    default:
      return type.kind;
  }
}

export function sameType(a: DataType, b: DataType): boolean {
  if (a === b) return true;
  if (a.kind !== b.kind) return false;
  if (!isNested(a)) return typeName(a) === typeName(b);
  if (
    a.kind === 'struct' &&
    b.kind === 'struct' &&
    a.fields.some((field, index) => field.name !== b.fields[index]?.name)
  )
    return false;
  const [left, right] = [childTypes(a), childTypes(b)];
  return left.length === right.length && left.every((child, index) => sameType(child, right[index]));
}
