// Names, types and values as Spark SQL. Whatever they hold, the result is one line that means just them.
import { numberLiteral } from '../sql/parser/literals.js';
import { type DataType, sameType, type StructField, typeName } from '../types/data-type.js';
import { unsupported } from '../types/errors.js';
import { intervalText, unpackInterval } from '../types/intervals.js';
import { backticked } from '../types/names.js';
import { decimalText, hexText, showValue, type Value } from '../types/value.js';

/** Characters that steer a terminal or end a line, and `${`, which Spark replaces even within quotes. */
const UNSAFE = /[\p{Cc}\p{Cs}\p{Zl}\p{Zp}]|\$(?=\{)/gu;

export function stringSql(text: string): string {
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return `'${text.replace(/['\\]/g, '\\$&').replace(UNSAFE, escape)}'`;
}

/** Backticks know no escapes, so an unsafe name goes by way of a string. */
export function nameSql(name: string): string {
  return name.search(UNSAFE) < 0 ? backticked(name) : `IDENTIFIER(${stringSql(backticked(name))})`;
}

export function typeSql(type: DataType, quote = nameSql): string {
  switch (type.kind) {
    case 'array':
      return `ARRAY<${typeSql(type.element, quote)}>`;
    case 'map':
      return `MAP<${typeSql(type.key, quote)}, ${typeSql(type.value, quote)}>`;
    case 'struct':
      return `STRUCT<${type.fields.map((field) => `${quote(field.name)}: ${typeSql(field.type, quote)}`).join(', ')}>`;
    case 'opaque':
      throw unsupported(`The Arrow type ${type.name} in Spark SQL`);
    default:
      return typeName(type).toUpperCase();
  }
}

export const castSql = (operand: string, type: DataType): string => `CAST(${operand} AS ${typeSql(type)})`;

export function structSql(fields: readonly StructField[], values: readonly string[]): string {
  return `named_struct(${fields.map(({ name }, index) => `${stringSql(name)}, ${values[index]}`).join(', ')})`;
}

/** Spark takes no notice of case, so it cannot tell such names apart. */
export function hasTwins(named: readonly { readonly name: string }[]): boolean {
  return new Set(named.map(({ name }) => name.toLowerCase())).size < named.length;
}

const SUFFIXES = { tinyint: 'Y', smallint: 'S', int: '', bigint: 'L' };
const hasPlainYear = (text: string): boolean => /^(?!0000)\d{4}-/.test(text);

function calendarSql(packed: bigint): string {
  const { months, days, micros } = unpackInterval(packed);
  const HOUR = 3_600_000_000n;
  return `make_interval(0, ${months}, 0, ${days}, ${micros / HOUR}, 0, ${decimalText(micros % HOUR, 6)})`;
}

/** The value, in exactly its type. */
export function literalSql(value: Value, type: DataType): string {
  if (value === null) return type.kind === 'void' ? 'NULL' : castSql('NULL', type);
  const items = value as readonly Value[];
  switch (type.kind) {
    case 'boolean':
      return value ? 'TRUE' : 'FALSE';
    case 'tinyint':
    case 'smallint':
    case 'int':
    case 'bigint':
      return `${value as number | bigint}${SUFFIXES[type.kind]}`;
    case 'float':
    case 'double': {
      const text = Object.is(value, -0) ? '-0.0' : String(value as number);
      const isPlain = type.kind === 'double' && Number.isFinite(value) && text !== '-0.0';
      return isPlain ? `${text}D` : castSql(`'${text}'`, type);
    }
    case 'decimal': {
      const text = `${decimalText(value as bigint, type.scale)}BD`;
      return sameType(numberLiteral(text).type, type) ? text : castSql(text, type);
    }
    case 'string':
      return stringSql(value as string);
    case 'binary':
      return `X'${hexText(value as Uint8Array)}'`;
    case 'date': {
      const text = showValue(value, type);
      return hasPlainYear(text) ? `DATE '${text}'` : `date_from_unix_date(${value as number})`;
    }
    case 'timestamp': {
      const text = showValue(value, type);
      return hasPlainYear(text) ? `TIMESTAMP '${text}Z'` : `timestamp_micros(${value as bigint}L)`;
    }
    case 'timestamp_ntz': {
      const text = showValue(value, type);
      if (hasPlainYear(text)) return `TIMESTAMP_NTZ '${text}'`;
      return `timestampadd(MICROSECOND, ${value as bigint}L, TIMESTAMP_NTZ '1970-01-01')`;
    }
    case 'year_month_interval':
    case 'day_time_interval':
      return intervalText(value as number | bigint, type);
    case 'calendar_interval':
      return calendarSql(value as bigint);
    case 'array':
      return castSql(`array(${items.map((item) => literalSql(item, type.element)).join(', ')})`, type);
    case 'map': {
      const entries = (items as readonly Value[][]).map(
        ([key, item]) => `${literalSql(key, type.key)}, ${literalSql(item, type.value)}`,
      );
      return castSql(`map(${entries.join(', ')})`, type);
    }
    case 'struct':
      return structSql(
        type.fields,
        type.fields.map((field, index) => literalSql(items[index], field.type)),
      );
    default:
      throw unsupported(`A value of ${typeName(type)} in Spark SQL`);
  }
}
