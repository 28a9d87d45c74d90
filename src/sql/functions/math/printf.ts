// `format_string`: each specifier makes a column of text, and the columns are joined.
import { Padding } from '../../../../assembly/numeric/kinds.js';
import type { Column } from '../../../columns/column.js';
import { anyFlag, validFlags } from '../../../columns/flags.js';
import { fillNulls } from '../../../columns/interleave.js';
import { expand, flaggedRows, gather, keepWhere } from '../../../columns/select.js';
import { constantOf, valueAt } from '../../../columns/values.js';
import { kernels } from '../../../memory/kernels.js';
import {
  BIGINT,
  type DataType,
  INT,
  isAnsiInterval,
  isDatetime,
  isFloating,
  isIntegral,
  STRING,
  typeName,
  widthOf,
} from '../../../types/data-type.js';
import { unsupported } from '../../../types/errors.js';
import { decimalText, showValue } from '../../../types/value.js';
import { operation } from '../../expressions/operation.js';
import { coerceAll, type SqlFunction } from '../../signatures/function.js';
import { digitsOf, unitsAt } from './digits.js';
import { asDoubles, byFormat, groupDigits, writeEach } from './formatting.js';
import { formatError, padText, parseFormat, type Specifier, WIDEST_FIELD } from './printf-syntax.js';

const DEFAULT_PRECISION = 6;
const LEAST_PLAIN_EXPONENT = -4;
const LAST_CODE_POINT = 0x10ffff;

/** Spark hands Java the count behind a date, a timestamp or an interval. */
function javaType(type: DataType): DataType {
  if (!isDatetime(type) && !isAnsiInterval(type)) return type;
  return widthOf(type) === 8 ? BIGINT : INT;
}

function inCase(text: string, { isUpper }: Specifier): string {
  return isUpper ? text.toUpperCase() : text;
}

/** Cutting a character in two leaves a question mark, as in Java. */
function cutAndCase(text: string, specifier: Specifier): string {
  return inCase(text.slice(0, specifier.precision).replace(/[\ud800-\udbff]$/, '?'), specifier);
}

function plainText(column: Column, type: DataType): Column {
  if (type.kind === 'string') return column;
  if (type.kind === 'boolean') return writeEach(column, type, String);
  if (type.kind === 'decimal') return kernels.formatDecimals(column, type.scale, false);
  if (isIntegral(type)) return kernels.formatIntegers(column);
  if (isFloating(type)) return kernels.formatFloats(column);
  throw unsupported(`A value of ${typeName(type)} in format_string`, 'Cast it to a string.');
}

/** The conversions e and g. */
function scientific(value: number, specifier: Specifier): string {
  if (!Number.isFinite(value)) return inCase(String(value), specifier);
  const { conversion, flags, precision = DEFAULT_PRECISION } = specifier;
  const sign = value < 0 || Object.is(value, -0) ? '-' : '';
  const places = conversion === 'e' ? precision : Math.max(precision - 1, 0);
  const digits = digitsOf(value);
  const leading = String(digits.units).length - 1 - digits.scale;
  const rounded = String(unitsAt(digits, places - leading));
  const exponent = leading + Number(rounded.length > places + 1);
  const units = BigInt(rounded.slice(0, places + 1));
  if (conversion === 'g' && exponent >= LEAST_PLAIN_EXPONENT && exponent <= places) {
    const plain = decimalText(units, places - exponent);
    return sign + (flags.includes(',') ? plain.replace(/^\d+/, (whole) => groupDigits(whole, 3)) : plain);
  }
  const point = flags.includes('#') && !places ? '.' : '';
  const power = `${exponent < 0 ? '-' : '+'}${String(Math.abs(exponent)).padStart(2, '0')}`;
  return inCase(`${sign}${decimalText(units, places)}${point}e${power}`, specifier);
}

function character(code: number, specifier: Specifier): string {
  if (code < 0 || code > LAST_CODE_POINT)
    throw formatError(specifier.source, `is given ${code}, which is no character.`);
  return cutAndCase(code >= 0xd800 && code <= 0xdfff ? '?' : String.fromCodePoint(code), specifier);
}

function formatFloats(column: Column, type: DataType, specifier: Specifier): Column {
  const { conversion, flags, precision = DEFAULT_PRECISION } = specifier;
  if (conversion !== 'f') return writeEach<number>(column, type, (value) => scientific(value, specifier));
  const text = kernels.formatFixed(
    asDoubles(column),
    true,
    0,
    constantOf(precision, INT, column.length),
    flags.includes(','),
    true,
  );
  return flags.includes('#') && !precision
    ? writeEach<string>(text, STRING, (whole) => whole.replace(/\d$/, '$&.'))
    : text;
}

/** The text before flags and width, or undefined where the conversion does not take the type. */
function convert(column: Column, type: DataType, specifier: Specifier): Column | undefined {
  const { conversion, flags, precision, isUpper } = specifier;
  switch (conversion) {
    case 's': {
      const text = plainText(column, type);
      return precision === undefined && !isUpper
        ? text
        : writeEach<string>(text, STRING, (whole) => cutAndCase(whole, specifier));
    }
    case 'b':
      return writeEach(column, type, (value) => cutAndCase(String(value !== false), specifier));
    case 'c':
      return isIntegral(type) && type.kind !== 'bigint'
        ? writeEach<number>(column, type, (code) => character(code, specifier))
        : undefined;
    case 'd':
      if (!isIntegral(type)) return undefined;
      return flags.includes(',')
        ? kernels.formatFixed(column, false, 0, constantOf(0, INT, column.length), true, true)
        : kernels.formatIntegers(column);
    case 'o':
    case 'x':
      return isIntegral(type) ? kernels.formatUnsigned(column, conversion === 'o' ? 8 : 16, isUpper) : undefined;
    default:
      return isFloating(type) ? formatFloats(column, type, specifier) : undefined;
  }
}

function layOut(text: Column, specifier: Specifier): Column {
  const { conversion, flags, width } = specifier;
  const basePrefix = conversion === 'x' ? inCase('0x', specifier) : conversion === 'o' ? '0' : '';
  const prefix = /[+ ]/.exec(flags)?.[0] ?? (flags.includes('#') ? basePrefix : '');
  if (!width && !prefix && !flags.includes('(')) return text;
  const padding = flags.includes('-')
    ? Padding.SpacesAfter
    : flags.includes('0')
      ? Padding.Zeros
      : Padding.SpacesBefore;
  return kernels.layOutFields(text, width, padding, constantOf(prefix, STRING, text.length), flags.includes('('));
}

function field(column: Column, type: DataType, specifier: Specifier): Column {
  const nullText = padText(cutAndCase(specifier.conversion === 'b' ? 'false' : 'null', specifier), specifier);
  const nulls = constantOf(nullText, STRING, column.length);
  const valid = validFlags(column);
  if (column.validity && !anyFlag(valid)) return nulls;
  const text = convert(column, javaType(type), specifier);
  if (!text) {
    const value = showValue(valueAt(gather(column, flaggedRows(valid)), type, 0), type);
    const wanted = 'efg'.includes(specifier.conversion) ? 'double' : 'int';
    throw formatError(
      specifier.source,
      `cannot take ${value}, of the type ${typeName(type)}. Cast it to ${wanted}, or use %s.`,
    );
  }
  const fields = layOut(text, specifier);
  return column.validity ? fillNulls(keepWhere(fields, valid), nulls) : fields;
}

const formatString = operation('format_string', {
  handlesNulls: true,
  throws: true,
  run: ([formats, ...all], { args }) =>
    byFormat(formats, all.map(expand), (format, columns, length) => {
      const parts = parseFormat(format, columns.length)
        .filter((part) => part !== '')
        .map((part) =>
          typeof part === 'string'
            ? constantOf(part, STRING, length)
            : field(columns[part.argument], args[part.argument + 1].type, part),
        );
      return kernels.concatText(parts, length);
    }),
});

export const FORMAT_STRING: SqlFunction = {
  names: ['format_string', 'printf'],
  arity: [1, Infinity],
  scripted: true,
  differences: `%a, %h and %t are refused, as are binary and nested values, and widths over ${WIDEST_FIELD}. %s, %d, %f, %x and %o run in kernels.`,
  bind: (args, binding) => formatString(STRING, coerceAll(args, [STRING, 'any'], binding), undefined),
};
