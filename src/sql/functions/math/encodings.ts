import type { Column } from '../../../columns/column.js';
import { not } from '../../../columns/flags.js';
import { kernels } from '../../../memory/kernels.js';
import { compare } from '../../../columns/keys.js';
import { keepWhere } from '../../../columns/select.js';
import { constantOf } from '../../../columns/values.js';
import { BIGINT, BINARY, INT, STRING } from '../../../types/data-type.js';
import { FlintheadError } from '../../../types/errors.js';
import { showValue } from '../../../types/value.js';
import { cast } from '../../casts/cast.js';
import { mismatch } from '../../signatures/coercion.js';
import { type Expression, literal } from '../../expressions/expression.js';
import { type Binding, coerceAll, requireConstant, simple, type SqlFunction } from '../../signatures/function.js';
import { operation } from '../../expressions/operation.js';

type Encoding = 'hex' | 'base64' | 'lenient base64';

const decode = operation<Encoding>('decode-digits', {
  run: ([text], { options }) =>
    options === 'hex' ? kernels.decodeHex(text) : kernels.decodeBase64(text, options === 'base64'),
  failure: ([text], { options }) =>
    new FlintheadError(
      'CONVERSION_INVALID_INPUT',
      `${showValue(text, STRING)} is not valid ${options === 'hex' ? 'hex' : 'base64'}. Use try_to_binary to get null.`,
    ),
});

const convertBase = operation('conv', {
  run: ([numerals, from, to], { onFailure }) => kernels.convertBase(numerals, from, to, onFailure !== undefined),
  failure: ([numeral, base]) =>
    new FlintheadError(
      'ARITHMETIC_OVERFLOW',
      `${showValue(numeral, STRING)} in base ${base as number} does not fit the 64 bits of conv. Give it fewer digits.`,
    ),
});

/** Apart from the conversion, so that these nulls are no failures of it. */
const emptyToNull = operation('conv-result', {
  run: ([text]): Column => keepWhere(text, not(compare('equal', text, constantOf('', STRING, text.length), STRING))),
});

function bindToBinary(given: readonly Expression[], binding: Binding, isTry: boolean): Expression {
  const args = coerceAll(given, [STRING], binding);
  const written = args.length === 1 ? 'hex' : (requireConstant(args, 1, binding) as string | null);
  const format = written?.toLowerCase();
  if (format === 'hex' || format === 'base64') return decode(BINARY, [args[0]], format, isTry ? undefined : 'raise');
  if (format === 'utf-8' || format === 'utf8') return cast(args[0], BINARY, binding);
  if (written === null || isTry) return literal(null, BINARY);
  throw mismatch(`The format of to_binary must be 'hex', 'base64' or 'utf-8', but is ${showValue(written, STRING)}.`);
}

export const HEX = simple({
  names: ['hex'],
  parameters: [[BIGINT, BINARY, STRING]],
  returns: STRING,
  run: ([column]) => (column.layout === 'text' ? kernels.encodeHex(column) : kernels.formatUnsigned(column, 16, true)),
});

export const BASE64 = simple({
  names: ['base64'],
  parameters: [BINARY],
  returns: STRING,
  run: ([bytes]) => kernels.encodeBase64(bytes),
});

export const ENCODING_FUNCTIONS: readonly SqlFunction[] = [
  simple({
    names: ['bin'],
    parameters: [BIGINT],
    returns: STRING,
    run: ([integers]) => kernels.formatUnsigned(integers, 2, true),
  }),
  HEX,
  {
    names: ['unhex'],
    arity: [1, 1],
    bind: (args, binding) => decode(BINARY, coerceAll(args, [STRING], binding), 'hex'),
  },
  {
    names: ['conv'],
    arity: [3, 3],
    bind(given, binding) {
      const args = coerceAll(given, [STRING, INT], binding);
      return emptyToNull(STRING, [convertBase(STRING, args, undefined, binding.ansi ? 'raise' : undefined)], undefined);
    },
  },
  BASE64,
  {
    names: ['unbase64'],
    arity: [1, 1],
    bind: (args, binding) => decode(BINARY, coerceAll(args, [STRING], binding), 'lenient base64', 'raise'),
  },
  { names: ['to_binary'], arity: [1, 2], bind: (args, binding) => bindToBinary(args, binding, false) },
  { names: ['try_to_binary'], arity: [1, 2], bind: (args, binding) => bindToBinary(args, binding, true) },
];
