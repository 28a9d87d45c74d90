// Text as bytes, and bytes as text.
import { type Column, nullColumn } from '../../../columns/column.js';
import { kernels } from '../../../memory/kernels.js';
import { keepWhere } from '../../../columns/select.js';
import { BINARY, BOOLEAN, STRING } from '../../../types/data-type.js';
import { abridge, FlintheadError } from '../../../types/errors.js';
import { showValue } from '../../../types/value.js';
import { cast } from '../../casts/cast.js';
import { type Expression, literal } from '../../expressions/expression.js';
import { type Binding, coerceAll, simple, type SqlFunction } from '../../signatures/function.js';
import { type CallBuilder, operation } from '../../expressions/operation.js';
import { compared } from '../logic/comparison.js';
import { conditional } from '../logic/conditional.js';
import { perDistinct, wellFormed } from './rows.js';

interface Charset {
  /** The bytes of a code unit. */
  readonly width: number;
  readonly lastCodePoint: number;
  readonly order: 'big' | 'little' | 'marked';
}

const UNICODE = 0x10ffff;
const CHARSETS = new Map<string, Charset | 'utf-8'>([
  ['iso-8859-1', { width: 1, lastCodePoint: 0xff, order: 'big' }],
  ['us-ascii', { width: 1, lastCodePoint: 0x7f, order: 'big' }],
  ['utf-16', { width: 2, lastCodePoint: UNICODE, order: 'marked' }],
  ['utf-16be', { width: 2, lastCodePoint: UNICODE, order: 'big' }],
  ['utf-16le', { width: 2, lastCodePoint: UNICODE, order: 'little' }],
  ['utf-32', { width: 4, lastCodePoint: UNICODE, order: 'marked' }],
  ['utf-8', 'utf-8'],
]);

const onlyWellFormed = (text: Column): Column => keepWhere(text, kernels.wellFormedRows(text));

function encodeAs(text: Column, charset: Charset | 'utf-8'): Column {
  if (charset === 'utf-8') return wellFormed(text);
  const { width, lastCodePoint, order } = charset;
  // Java reads a byte order mark in UTF-32, but writes none.
  return kernels.encodeText(
    wellFormed(text),
    width,
    lastCodePoint,
    order !== 'little',
    order === 'marked' && width === 2,
  );
}

function decodeAs(bytes: Column, charset: Charset | 'utf-8'): Column {
  if (charset === 'utf-8') return onlyWellFormed(bytes);
  const { width, lastCodePoint, order } = charset;
  return kernels.decodeText(bytes, width, lastCodePoint, order !== 'little', order === 'marked');
}

function conversion(name: string, convert: typeof encodeAs): CallBuilder<void> {
  return operation(name, {
    run: (args, { type }) =>
      perDistinct(args[1], [args[0]], (charsetName, [text]) => {
        const charset = CHARSETS.get(charsetName?.toLowerCase() ?? '');
        return charset ? convert(text, charset) : nullColumn(type, text.length);
      }),
    failure([value, given], { args }) {
      const charset = given as string;
      if (CHARSETS.has(charset.toLowerCase())) {
        const message = `Cannot ${name} ${showValue(value, args[0].type)} as ${charset}. Choose the charset that fits it.`;
        return new FlintheadError('MALFORMED_CHARACTER_CODING', message);
      }
      const message = `The charset of ${name} must be one of ${[...CHARSETS.keys()].join(', ')}, but is '${abridge(charset)}'.`;
      return new FlintheadError('INVALID_PARAMETER_VALUE', message);
    },
  });
}

const encode = conversion('encode', encodeAs);
const decode = conversion('decode', decodeAs);

/** With more than two arguments it is Oracle's: a subject, then values with their results, and perhaps a default. */
function bindDecode(args: readonly Expression[], binding: Binding): Expression {
  if (args.length === 2) return decode(STRING, coerceAll(args, [BINARY, STRING], binding), undefined, 'raise');
  const [subject, ...rest] = args.length % 2 ? [...args, literal(null, STRING)] : args;
  return conditional(
    rest.map((arg, index) => (index % 2 || index === rest.length - 1 ? arg : compared('<=>', subject, arg, binding))),
    binding,
  );
}

const validate = operation('validate_utf8', {
  run: ([bytes]) => onlyWellFormed(bytes),
  failure: ([bytes]) =>
    new FlintheadError(
      'INVALID_UTF8_STRING',
      `${showValue(bytes, BINARY)} is not UTF-8. Use try_validate_utf8 to have null, or make_valid_utf8 to mend it.`,
    ),
});

export const CHARSET_FUNCTIONS: readonly SqlFunction[] = [
  {
    names: ['encode'],
    arity: [2, 2],
    bind: (args, binding) => encode(BINARY, coerceAll(args, [STRING], binding), undefined, 'raise'),
  },
  { names: ['decode'], arity: [2, Infinity], bind: bindDecode },
  simple({
    names: ['is_valid_utf8'],
    parameters: [STRING],
    returns: BOOLEAN,
    run: ([text]) => kernels.wellFormedRows(text),
  }),
  simple({
    names: ['make_valid_utf8'],
    parameters: [STRING],
    returns: STRING,
    run: ([text]) => kernels.repairText(text, false),
  }),
  {
    names: ['validate_utf8', 'try_validate_utf8'],
    arity: [1, 1],
    bind(args, binding) {
      const bytes = cast(coerceAll(args, [STRING], binding)[0], BINARY, binding);
      return validate(STRING, [bytes], undefined, binding.name === 'validate_utf8' ? 'raise' : undefined);
    },
  },
];
