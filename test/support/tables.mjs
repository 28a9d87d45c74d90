// Arrow tables from plain values and back, written apart from flinthead's own conversions.
// A bigint is a BigInt, a decimal its text, a date or timestamp its text in UTC, binary is hex,
// a struct is an object, and a map is a list of pairs.
import * as arrow from 'apache-arrow';

const SIMPLE = {
  void: new arrow.Null(),
  boolean: new arrow.Bool(),
  tinyint: new arrow.Int8(),
  smallint: new arrow.Int16(),
  int: new arrow.Int32(),
  bigint: new arrow.Int64(),
  float: new arrow.Float32(),
  double: new arrow.Float64(),
  string: new arrow.Utf8(),
  binary: new arrow.Binary(),
  date: new arrow.DateDay(),
  timestamp: new arrow.TimestampMicrosecond('UTC'),
  timestamp_ntz: new arrow.TimestampMicrosecond(),
};
const { Type } = arrow;
const MICROS_PER_DAY = 86_400_000_000n;

function splitAtCommas(text) {
  const parts = [''];
  let [depth, quoted] = [0, false];
  for (const character of text) {
    if (character === '`') quoted = !quoted;
    if (!quoted) depth += '<('.includes(character) - '>)'.includes(character);
    if (character === ',' && depth === 0 && !quoted) parts.push('');
    else parts[parts.length - 1] += character;
  }
  return parts.map((part) => part.trim()).filter(Boolean);
}

export function fieldsOf(ddl) {
  return splitAtCommas(ddl).map((part) => {
    const [, quoted, bare, type] = /^(?:`([^`]*)`|([^\s:]+))[\s:]+(.*)$/s.exec(part);
    return new arrow.Field(quoted ?? bare, typeOf(type), true);
  });
}

export function typeOf(text) {
  const [, word, inner = ''] = /^(\w+)(?:[<(](.*)[>)])?$/s.exec(text);
  const kind = word.toLowerCase();
  const parts = splitAtCommas(inner);
  if (kind === 'decimal') return new arrow.Decimal(Number(parts[1]), Number(parts[0]), 128);
  if (kind === 'array') return new arrow.List(new arrow.Field('element', typeOf(inner), true));
  if (kind === 'struct') return new arrow.Struct(fieldsOf(inner));
  if (kind !== 'map') return SIMPLE[kind];
  const entries = new arrow.Struct([
    new arrow.Field('key', typeOf(parts[0]), false),
    new arrow.Field('value', typeOf(parts[1]), true),
  ]);
  return new arrow.Map_(new arrow.Field('entries', entries, false));
}

/** Spark's name for a type of the contract's output, and Arrow's for any other. */
export function typeText(type) {
  const inner = (fields, named) =>
    fields.map((field) => (named ? `${field.name}:` : '') + typeText(field.type)).join(',');
  if (type.typeId === Type.Decimal && type.bitWidth === 128) return `decimal(${type.precision},${type.scale})`;
  if (type.typeId === Type.List) return `array<${inner(type.children)}>`;
  if (type.typeId === Type.Map) return `map<${inner(type.children[0].type.children)}>`;
  if (type.typeId === Type.Struct) return `struct<${inner(type.children, true)}>`;
  if (type.typeId === Type.Timestamp && type.unit === arrow.TimeUnit.MICROSECOND)
    return type.timezone ? 'timestamp' : 'timestamp_ntz';
  return Object.keys(SIMPLE).find((kind) => String(SIMPLE[kind]) === String(type)) ?? String(type);
}

export const schemaOf = ({ schema }) =>
  schema.fields.map((field) => `${field.name} ${typeText(field.type)}`).join(', ');

// The calendar repeats every 400 years, which brings any date within the reach of Date.
const CYCLE_DAYS = 146_097;

function daysOf(text) {
  const [year, month, day] = /^([+-]?\d+)-(\d+)-(\d+)/.exec(text).slice(1).map(Number);
  const cycles = Math.floor((year - 2000) / 400);
  return Date.UTC(year - 400 * cycles, month - 1, day) / 86_400_000 + cycles * CYCLE_DAYS;
}

export function dateText(days) {
  const cycles = Math.floor(days / CYCLE_DAYS);
  const date = new Date((days - cycles * CYCLE_DAYS) * 86_400_000);
  const year = date.getUTCFullYear() + 400 * cycles;
  return (
    (year < 0 ? '-' : year > 9999 ? '+' : '') +
    String(Math.abs(year)).padStart(4, '0') +
    date.toISOString().slice(4, 10)
  );
}

function microsOf(text) {
  const [hours, minutes, seconds, fraction] = (/ (\d+):(\d+):(\d+)\.?(\d*)$/.exec(text) ?? [0, 0, 0, 0, '']).slice(1);
  return (
    BigInt(daysOf(text)) * MICROS_PER_DAY +
    BigInt(hours * 3600 + minutes * 60 + Number(seconds)) * 1_000_000n +
    BigInt(fraction.padEnd(6, '0'))
  );
}

export function timestampText(micros) {
  const days = micros / MICROS_PER_DAY - BigInt(micros % MICROS_PER_DAY < 0n);
  const time = Number(micros - days * MICROS_PER_DAY);
  const fraction = `.${String(time % 1e6).padStart(6, '0')}`.replace(/\.?0*$/, '');
  return `${dateText(Number(days))} ${new Date(Math.floor(time / 1000)).toISOString().slice(11, 19)}${fraction}`;
}

export function decimalText(units, scale) {
  const digits = units
    .toString()
    .replace('-', '')
    .padStart(scale + 1, '0');
  return (units < 0n ? '-' : '') + digits.slice(0, digits.length - scale) + (scale ? `.${digits.slice(-scale)}` : '');
}

function unitsOf(text, scale) {
  const [whole, fraction = ''] = String(text).split('.');
  return BigInt(whole + fraction.padEnd(scale, '0'));
}

function bitmapOf(flags) {
  const bitmap = new Uint8Array(Math.ceil(flags.length / 64) * 8);
  for (const [index, flag] of flags.entries()) if (flag) bitmap[index >> 3] |= 1 << (index % 8);
  return bitmap;
}

function offsetsOf(parts) {
  const offsets = new Int32Array(parts.length + 1);
  for (const [index, part] of parts.entries()) offsets[index + 1] = offsets[index] + part.length;
  return offsets;
}

function buffersOf(type, values) {
  // The slots of nulls hold junk, as Arrow allows.
  const numbers = (convert, junk = 7) => ({
    data: type.ArrayType.from(values, (value) => (value === null ? junk : convert(value))),
  });
  switch (type.typeId) {
    case Type.Null:
      return {};
    case Type.Bool:
      return { data: bitmapOf(values.map((value) => value ?? true)) };
    case Type.Date:
      return numbers(daysOf);
    case Type.Timestamp:
      return numbers(microsOf, 7n);
    case Type.Decimal: {
      const units = values.map((value) => (value === null ? 7n : unitsOf(value, type.scale)));
      return { data: new Uint32Array(BigInt64Array.from(units.flatMap((each) => [each, each >> 64n])).buffer) };
    }
    case Type.Utf8:
    case Type.Binary: {
      const bytesOf = (text) =>
        type.typeId === Type.Utf8
          ? new TextEncoder().encode(text)
          : (text.match(/../g) ?? []).map((pair) => parseInt(pair, 16));
      const parts = values.map((value) => bytesOf(value ?? '37'));
      const valueOffsets = offsetsOf(parts);
      const data = new Uint8Array(valueOffsets.at(-1));
      parts.forEach((part, index) => data.set(part, valueOffsets[index]));
      return { valueOffsets, data };
    }
    case Type.Struct:
      return {
        children: type.children.map((field, index) =>
          dataOf(
            field.type,
            values.map((value) => value?.[Array.isArray(value) ? index : field.name] ?? null),
          ),
        ),
      };
    case Type.List:
    case Type.Map: {
      const lists = values.map((value) => value ?? []);
      const elements = type.typeId === Type.Map ? lists.flat().map(([key, value]) => ({ key, value })) : lists.flat();
      return { valueOffsets: offsetsOf(lists), child: dataOf(type.children[0].type, elements) };
    }
    default:
      return type.bitWidth === 64 ? numbers(BigInt, 7n) : numbers(Number);
  }
}

export function dataOf(type, values) {
  const nullCount = values.filter((value) => value === null).length;
  return arrow.makeData({
    type,
    length: values.length,
    nullCount,
    nullBitmap: bitmapOf(values.map((value) => value !== null)),
    ...buffersOf(type, values),
  });
}

/** A table of one batch from named pieces of Arrow data. */
export function tableOfData(columns) {
  const schema = new arrow.Schema(
    Object.entries(columns).map(([name, data]) => new arrow.Field(name, data.type, true)),
  );
  return new arrow.Table(
    new arrow.RecordBatch(
      schema,
      arrow.makeData({ type: new arrow.Struct(schema.fields), children: Object.values(columns) }),
    ),
  );
}

/** Each row is a list of values. `batchRows` cuts the table into batches. */
export function table(ddl, rows, batchRows = Infinity) {
  const schema = new arrow.Schema(fieldsOf(ddl));
  const batches = [];
  for (let start = 0; start < Math.max(rows.length, 1); start += batchRows) {
    const part = rows.slice(start, start + batchRows);
    const children = schema.fields.map((field, index) =>
      dataOf(
        field.type,
        part.map((row) => row[index]),
      ),
    );
    batches.push(
      new arrow.RecordBatch(
        schema,
        arrow.makeData({ type: new arrow.Struct(schema.fields), length: part.length, children }),
      ),
    );
  }
  return new arrow.Table(schema, batches);
}

const decoder = new TextDecoder('utf-8', { ignoreBOM: true });

function valueOf(data, row) {
  const { type, values, valueOffsets, children } = data;
  if (type.typeId === Type.Null || !data.getValid(row)) return null;
  const elements = () =>
    Array.from({ length: valueOffsets[row + 1] - valueOffsets[row] }, (_, index) =>
      valueOf(children[0], valueOffsets[row] + index),
    );
  const bytes = () => values.subarray(valueOffsets[row], valueOffsets[row + 1]);
  switch (typeText(type).replace(/[<(].*/s, '')) {
    case 'date':
      return dateText(values[row]);
    case 'timestamp':
    case 'timestamp_ntz':
      return timestampText(values[row]);
    case 'decimal':
      return decimalText(
        BigInt.asIntN(
          128,
          values.subarray(4 * row, 4 * row + 4).reduceRight((units, word) => (units << 32n) | BigInt(word), 0n),
        ),
        type.scale,
      );
    case 'string':
      return decoder.decode(bytes());
    case 'binary':
      return Array.from(bytes(), (byte) => byte.toString(16).padStart(2, '0')).join('');
    case 'array':
      return elements();
    case 'map':
      return elements().map(Object.values);
    case 'struct':
      return Object.fromEntries(type.children.map((field, index) => [field.name, valueOf(children[index], row)]));
    default:
      return new arrow.Vector([data]).get(row);
  }
}

export function rowsOf({ batches }) {
  return batches.flatMap(({ data, numRows }) =>
    Array.from({ length: numRows }, (_, row) => data.children.map((column) => valueOf(column, row))),
  );
}
