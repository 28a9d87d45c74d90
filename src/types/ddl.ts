// Types and schemas as Spark's DDL writes them.
import * as types from './data-type.js';
import type { DataType, StructField } from './data-type.js';
import { didYouMean, quoteName } from './errors.js';
import { Tokens } from './tokens.js';

const NAMED_TYPES = new Map<string, DataType>([
  ['void', types.VOID],
  ['boolean', types.BOOLEAN],
  ['tinyint', types.TINYINT],
  ['byte', types.TINYINT],
  ['smallint', types.SMALLINT],
  ['short', types.SMALLINT],
  ['int', types.INT],
  ['integer', types.INT],
  ['bigint', types.BIGINT],
  ['long', types.BIGINT],
  ['float', types.FLOAT],
  ['real', types.FLOAT],
  ['double', types.DOUBLE],
  ['string', types.STRING],
  ['binary', types.BINARY],
  ['date', types.DATE],
  ['timestamp', types.TIMESTAMP],
  ['timestamp_ltz', types.TIMESTAMP],
  ['timestamp_ntz', types.TIMESTAMP_NTZ],
]);
const DECIMAL_NAMES = ['decimal', 'dec', 'numeric'];
const SIZED_TEXT_NAMES = ['varchar', 'char', 'character'];
const REFUSED_NAMES = ['time', 'variant', 'geometry', 'geography'];

function readWholeNumber(tokens: Tokens): number {
  if (tokens.peek().kind !== 'number' || !/^\d+$/.test(tokens.peek().text)) throw tokens.expected('a whole number');
  return Number(tokens.next().text);
}

function readDecimal(tokens: Tokens, start: number): DataType {
  if (!tokens.take('(')) return types.decimal(10, 0);
  const precision = readWholeNumber(tokens);
  const scale = tokens.take(',') ? readWholeNumber(tokens) : 0;
  tokens.expect(')');
  if (precision >= 1 && precision <= types.MAX_PRECISION && scale <= precision) return types.decimal(precision, scale);
  const code = precision > types.MAX_PRECISION ? 'DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION' : 'UNSUPPORTED_DATATYPE';
  throw tokens.error(
    code,
    `A decimal has a precision from 1 to ${types.MAX_PRECISION}, and a scale no greater than that.`,
    start,
  );
}

export function takeIntervalUnit(tokens: Tokens): types.IntervalUnit | undefined {
  return types.INTERVAL_UNITS.find((unit) => tokens.take(unit.toUpperCase()));
}

/** What may follow an interval's first unit: `TO` and its last. */
export function readIntervalEnd(tokens: Tokens, start: types.IntervalUnit): types.IntervalType {
  const position = tokens.peek().start;
  if (!tokens.take('TO')) return types.interval(start);
  const end = takeIntervalUnit(tokens);
  if (!end) throw tokens.expected('a unit of time');
  const type = types.interval(start, end);
  if (types.unitsOf(type).length > 1 && type.kind === types.interval(end).kind) return type;
  throw tokens.error('INTERVAL_FROM_TO_UNSUPPORTED', `No interval runs from ${start} to ${end}.`, position);
}

function readField(tokens: Tokens, depth: number): StructField {
  const name = tokens.name();
  tokens.take(':');
  const type = readType(tokens, depth);
  tokens.take('NOT', 'NULL');
  if (tokens.take('COMMENT')) {
    if (tokens.peek().kind !== 'string') throw tokens.expected('a string');
    tokens.next();
  }
  return { name, type };
}

function readNested(tokens: Tokens, name: string, depth: number): DataType {
  if (depth > types.MAX_TYPE_DEPTH)
    throw tokens.error('LIMIT_EXCEEDED', `Types may nest ${types.MAX_TYPE_DEPTH} deep.`);
  tokens.expectCharacter('<');
  let type: DataType;
  if (name === 'array') {
    type = types.arrayOf(readType(tokens, depth));
  } else if (name === 'map') {
    const key = readType(tokens, depth);
    tokens.expect(',');
    type = types.mapOf(key, readType(tokens, depth));
  } else {
    type = types.structOf(tokens.peek().key.startsWith('>') ? [] : tokens.list(() => readField(tokens, depth)));
  }
  tokens.expectCharacter('>');
  return type;
}

export function readType(tokens: Tokens, depth = 0): DataType {
  const { start, text, kind } = tokens.peek();
  if (kind !== 'word') throw tokens.expected('a type');
  const name = tokens.next().text.toLowerCase();
  if (name === 'timestamp' && tokens.take('WITHOUT', 'TIME', 'ZONE')) return types.TIMESTAMP_NTZ;
  if (name === 'timestamp') tokens.take('WITH', 'LOCAL', 'TIME', 'ZONE');
  if (tokens.sees('COLLATE')) throw tokens.error('UNSUPPORTED_FEATURE', 'Collations are not supported.');
  const named = NAMED_TYPES.get(name);
  if (named) return named;
  if (name === 'interval') {
    const unit = takeIntervalUnit(tokens);
    return unit ? readIntervalEnd(tokens, unit) : types.CALENDAR_INTERVAL;
  }
  if (DECIMAL_NAMES.includes(name)) return readDecimal(tokens, start);
  if (['array', 'map', 'struct'].includes(name)) return readNested(tokens, name, depth + 1);
  if (SIZED_TEXT_NAMES.includes(name)) {
    // Spark's casts ignore the length too.
    tokens.expect('(');
    readWholeNumber(tokens);
    tokens.expect(')');
    return types.STRING;
  }
  if (REFUSED_NAMES.includes(name))
    throw tokens.error('UNSUPPORTED_FEATURE', `The type ${name.toUpperCase()} is not supported here.`, start);
  const hint = didYouMean(name, [...NAMED_TYPES.keys(), 'decimal', 'array', 'map', 'struct']);
  throw tokens.error('UNSUPPORTED_DATATYPE', `There is no type ${quoteName(text)}.${hint}`, start);
}

export function parseType(text: string): DataType {
  const tokens = new Tokens(text);
  const type = readType(tokens);
  tokens.expectEnd();
  return type;
}

/** A list of fields, such as `id INT, tags ARRAY<STRING>`, or a whole type. */
export function parseFieldsOrType(text: string): DataType {
  const tokens = new Tokens(text);
  const isField = tokens.peek().kind === 'quoted' || tokens.seesName(1) || tokens.peek(1).key === ':';
  const type = isField ? types.structOf(tokens.list(() => readField(tokens, 1))) : readType(tokens);
  tokens.expectEnd();
  return type;
}
