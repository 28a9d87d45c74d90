import { decimal, type DecimalType, isDatetime, MAX_PRECISION, STRING } from '../../../types/data-type.js';
import { FlintheadError } from '../../../types/errors.js';
import { showValue } from '../../../types/value.js';
import { isConstant } from '../../expressions/evaluate.js';
import { type Expression, literal } from '../../expressions/expression.js';
import {
  type Binding,
  coerceAll,
  type Families,
  requireConstant,
  rowByRow,
  type SqlFunction,
} from '../../signatures/function.js';
import { operation } from '../../expressions/operation.js';
import { DATETIME_FAMILIES } from '../datetime/index.js';
import { STRING_FAMILIES } from '../strings/index.js';
import { BASE64, HEX } from './encodings.js';
import { parsePicture, type Picture, readPicture, writePicture } from './number-picture.js';
import { asDecimal } from './rounding.js';

const toChar = operation<Picture>('to_char', {
  scripted: true,
  run: rowByRow(([units], { args, options }) =>
    writePicture(units as bigint, (args[0].type as DecimalType).scale, options),
  ),
});

const toNumber = operation<Picture>('to_number', {
  scripted: true,
  throws: true,
  run: rowByRow(([text], { options }) => readPicture(text as string, options)),
  failure: ([text], { options }) =>
    new FlintheadError(
      'INVALID_FORMAT',
      `${showValue(text, STRING)} does not match the format ${showValue(options.text, STRING)}. Use try_to_number to get null.`,
    ),
});

function callFrom(families: Families, name: string, args: readonly Expression[], binding: Binding): Expression {
  const definition = Object.values(families)
    .flat()
    .find(({ names }) => names.includes(name));
  if (!definition || !('bind' in definition)) throw new Error(`There is no scalar function ${name}.`);
  return definition.bind(args, { ...binding, name });
}

function formatOf(args: readonly Expression[], binding: Binding): string | null {
  return requireConstant(coerceAll(args, ['any', STRING], binding), 1, binding) as string | null;
}

function bindBinary(args: readonly Expression[], binding: Binding): Expression {
  if (!isConstant(args[1]))
    throw new FlintheadError('NON_FOLDABLE_ARGUMENT', `The format of ${binding.name} must be a constant.`);
  const format = formatOf(args, binding)?.toLowerCase() ?? null;
  if (format === 'hex' || format === 'base64') return (format === 'hex' ? HEX : BASE64).bind([args[0]], binding);
  if (format === 'utf-8') return callFrom(STRING_FAMILIES, 'decode', args, binding);
  throw new FlintheadError(
    'INVALID_PARAMETER_VALUE',
    `The format for binary values must be 'base64', 'hex' or 'utf-8', but is ${showValue(format, STRING)}.`,
  );
}

function bindToChar(args: readonly Expression[], binding: Binding): Expression {
  if (isDatetime(args[0].type)) return callFrom(DATETIME_FAMILIES, 'date_format', args, binding);
  if (args[0].type.kind === 'binary') return bindBinary(args, binding);
  const number = asDecimal(args[0], binding);
  const format = formatOf(args, binding);
  return format === null ? literal(null, STRING) : toChar(STRING, [number], parsePicture(format));
}

function bindToNumber(args: readonly Expression[], binding: Binding): Expression {
  const [text] = coerceAll(args, [STRING], binding);
  const format = formatOf(args, binding);
  if (format === null) return literal(null, decimal(10, 0));
  const picture = parsePicture(format);
  if (picture.precision > MAX_PRECISION)
    throw new FlintheadError(
      'DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION',
      `The format has ${picture.precision} digits, but a decimal has at most ${MAX_PRECISION}.`,
    );
  return toNumber(
    decimal(picture.precision, picture.scale),
    [text],
    picture,
    binding.name === 'to_number' ? 'raise' : undefined,
  );
}

export const PICTURE_FUNCTIONS: readonly SqlFunction[] = [
  {
    names: ['to_char', 'to_varchar'],
    arity: [2, 2],
    scripted: true,
    label: (args) => `to_char(${args.join(', ')})`,
    differences:
      'For a date, a timestamp or a binary value, Spark names the column after the function that does the work.',
    bind: bindToChar,
  },
  {
    names: ['to_number', 'try_to_number'],
    arity: [2, 2],
    scripted: true,
    differences: 'Digits of other scripts are refused.',
    bind: bindToNumber,
  },
];
