// `format_number`, with a count of places or a pattern of Java's DecimalFormat.
import { Arithmetic } from '../../../../assembly/math/kinds.js';
import type { Column } from '../../../columns/column.js';
import { kernels } from '../../../memory/kernels.js';
import { keepWhere } from '../../../columns/select.js';
import { validFlags } from '../../../columns/flags.js';
import { constantOf } from '../../../columns/values.js';
import { type DataType, DOUBLE, INT, isFloating, isNumeric, STRING, typeName } from '../../../types/data-type.js';
import { FlintheadError, unsupported } from '../../../types/errors.js';
import { showValue } from '../../../types/value.js';
import { mismatch } from '../../signatures/coercion.js';
import { coerceAll, type SqlFunction } from '../../signatures/function.js';
import { operation } from '../../expressions/operation.js';
import { asDoubles, byFormat, groupDigits, writeEach } from './formatting.js';

type Affixes = readonly [prefix: string, suffix: string];

interface Pattern {
  readonly positive: Affixes;
  readonly negative: Affixes;
  /** A percent sign moves the point by two places, and a per mille sign by three. */
  readonly shift: number;
  readonly leastDigits: number;
  readonly groupSize: number;
  readonly leastPlaces: number;
  readonly mostPlaces: number;
  readonly alwaysHasPoint: boolean;
}

const AFFIX = "((?:'[^']*'|[^#0,.;'¤])*)";
const PATTERN = RegExp(`^${AFFIX}([#0,.]+)(?!E)${AFFIX}(?:;(?:${AFFIX}[#0,.]+(?!E)${AFFIX})?)?$`);
const DIGITS = /^([#,]*(?:0[0,]*)?)(?<!,)(?:(\.)(0*)(#*))?$/;
const LONGEST_PATTERN = 1000;

const unquote = (affix: string): string => affix.replace(/''|'/g, (quotes) => quotes.slice(1));

function parsePattern(text: string): Pattern {
  const shown = showValue(text, STRING);
  const parts = text.length > LONGEST_PATTERN ? null : PATTERN.exec(text || '#,##0');
  if (!parts)
    throw unsupported(
      `The pattern ${shown} of format_number`,
      "Write digits such as '#,##0.00', with any text before and after them.",
    );
  const [, prefix, digits, suffix, negativePrefix = prefix, negativeSuffix = suffix] = parts;
  const [, whole, point, zeros = '', optional = ''] = DIGITS.exec(digits) ?? [];
  const signs = (prefix + suffix).replace(/'[^']*'|[^%\u2030]/g, '');
  if (whole === undefined || signs.length > 1)
    throw new FlintheadError(
      'INVALID_PARAMETER_VALUE',
      `${shown} is no pattern of format_number. Write one such as '#,##0.0#'.`,
    );
  const positive: Affixes = [unquote(prefix), unquote(suffix)];
  const hasOwnNegative = negativePrefix !== prefix || negativeSuffix !== suffix;
  // With a point but no zero, the digit before the point counts as one, or else the digit after it.
  const impliedZeros = Number(Boolean(point) && digits.includes('#') && !digits.includes('0'));
  return {
    positive,
    negative: hasOwnNegative ? [unquote(negativePrefix), unquote(negativeSuffix)] : [`-${positive[0]}`, positive[1]],
    shift: signs === '%' ? 2 : signs ? 3 : 0,
    leastDigits: whole.replace(/[#,]/g, '').length + (whole ? impliedZeros : 0),
    groupSize: whole.includes(',') ? whole.length - 1 - whole.lastIndexOf(',') : Infinity,
    leastPlaces: zeros.length + (whole ? 0 : impliedZeros),
    mostPlaces: zeros.length + optional.length,
    alwaysHasPoint: Boolean(point) && (!whole || zeros + optional === ''),
  };
}

/** Dresses a number that already has the pattern's most places. */
function applyPattern(plain: string, pattern: Pattern): string {
  if (plain === 'NaN') return plain;
  const [prefix, suffix] = plain.startsWith('-') ? pattern.negative : pattern.positive;
  if (plain.endsWith('∞')) return `${prefix}∞${suffix}`;
  const [digits, places = ''] = plain.replace(/^-?0?/, '').split('.');
  const fraction = places.replace(/0+$/, '').padEnd(pattern.leastPlaces, '0');
  const whole = groupDigits(digits.padStart(Math.max(pattern.leastDigits, fraction ? 0 : 1), '0'), pattern.groupSize);
  return `${prefix}${whole}${fraction || pattern.alwaysHasPoint ? '.' : ''}${fraction}${suffix}`;
}

function withPlaces(numbers: Column, type: DataType, places: Column, grouped: boolean, shift = 0): Column {
  if (!isFloating(type))
    return kernels.formatFixed(
      numbers,
      false,
      (type.kind === 'decimal' ? type.scale : 0) - shift,
      places,
      grouped,
      false,
    );
  const doubles = asDoubles(numbers);
  const shifted = shift
    ? keepWhere(
        kernels.floatArithmetic(Arithmetic.Multiply, doubles, constantOf(10 ** shift, DOUBLE, numbers.length)),
        validFlags(numbers),
      )
    : doubles;
  return kernels.formatFixed(shifted, true, 0, places, grouped, false);
}

const formatWithPlaces = operation('format_number', {
  run: ([numbers, places], { args }) => withPlaces(numbers, args[0].type, places, true),
});

const formatWithPattern = operation('format_number-pattern', {
  scripted: true,
  throws: true,
  run: ([all, patterns], { args }) =>
    byFormat(all.validity ? keepWhere(patterns, validFlags(all)) : patterns, [all], (text, [numbers], length) => {
      const pattern = parsePattern(text);
      const plain = withPlaces(
        numbers,
        args[0].type,
        constantOf(pattern.mostPlaces, INT, length),
        false,
        pattern.shift,
      );
      return writeEach<string>(plain, STRING, (number) => applyPattern(number, pattern));
    }),
});

export const FORMAT_NUMBER: SqlFunction = {
  names: ['format_number'],
  arity: [2, 2],
  scripted: true,
  differences:
    'Patterns with an exponent, a currency sign `¤` or text among their digits are refused. A count of places runs in a kernel.',
  bind(given, binding) {
    const [number, format] = given.map((arg) => arg.type);
    if (!(isNumeric(number) || number.kind === 'void') || !['int', 'string', 'void'].includes(format.kind))
      throw mismatch(
        `format_number needs a number and an int or a string, but is given ${typeName(number)} and ${typeName(format)}.`,
      );
    const args = coerceAll(given, ['numeric', [INT, STRING]], binding);
    return (format.kind === 'string' ? formatWithPattern : formatWithPlaces)(STRING, args, undefined);
  },
};
