// Parts of text, and text made longer.
import { kernels } from '../../../memory/kernels.js';
import { constantOf } from '../../../columns/values.js';
import { BINARY, INT, STRING } from '../../../types/data-type.js';
import { abridge, FlintheadError } from '../../../types/errors.js';
import { mismatch } from '../../signatures/coercion.js';
import { type Expression, literal } from '../../expressions/expression.js';
import { type Binding, coerceAll, simple, type SqlFunction } from '../../signatures/function.js';
import { operation } from '../../expressions/operation.js';
import { inBytes } from './rows.js';

const TEXT = [STRING, BINARY];
const MAX_INT = 2 ** 31 - 1;

const trim = operation<{ leading: boolean; trailing: boolean }>('trim', {
  run: (args, { options: { leading, trailing } }) =>
    args.length === 1
      ? kernels.trimSpaces(args[0], leading, trailing)
      : kernels.trimCharacters(args[0], args[1], leading, trailing),
});

/** With two arguments, the characters come first. */
function trimFunction(name: string, side: 'BOTH' | 'LEADING' | 'TRAILING'): SqlFunction {
  const sides = { leading: side !== 'TRAILING', trailing: side !== 'LEADING' };
  return {
    names: [name],
    arity: [1, 2],
    label: (args) => (args.length === 1 ? `${name}(${args[0]})` : `TRIM(${side} ${args[0]} FROM ${args[1]})`),
    bind: (args, binding) => trim(STRING, coerceAll(args, [STRING], binding).reverse(), sides),
  };
}

const pad = operation<{ atStart: boolean }>('pad', {
  run: ([text, lengths, padding], { type, options }) =>
    kernels.padText(text, lengths, padding, options.atStart, inBytes(type, text, padding)),
});

function bindPad(given: readonly Expression[], binding: Binding): Expression {
  const type = given.every((arg, index) => index === 1 || arg.type.kind === 'binary') ? BINARY : STRING;
  const padding = given.at(2) ?? literal(type === BINARY ? Uint8Array.of(0) : ' ', type);
  const args = coerceAll([given[0], given[1], padding], [type, INT, type], binding);
  return pad(type, args, { atStart: binding.name === 'lpad' });
}

const splitPart = operation('split_part', {
  run: ([text, delimiters, numbers]) => kernels.splitPart(text, delimiters, numbers),
  failure: ([text]) =>
    new FlintheadError(
      'INVALID_INDEX_OF_ZERO',
      `split_part is asked for part 0 of '${abridge(text as string)}'. The first part is 1, and the last is -1.`,
    ),
});

export const SLICE_FUNCTIONS: readonly SqlFunction[] = [
  simple({
    names: ['substring', 'substr'],
    parameters: [TEXT, INT, INT],
    defaults: [[MAX_INT, INT]],
    returns: ([type]) => type,
    run: ([text, positions, counts], { type }) => kernels.substringText(text, positions, counts, inBytes(type, text)),
  }),
  simple({
    names: ['left'],
    parameters: [TEXT, INT],
    returns: ([type]) => type,
    run: ([text, counts], { type }) =>
      kernels.substringText(text, constantOf(1, INT, text.length), counts, inBytes(type, text)),
  }),
  simple({
    names: ['right'],
    parameters: [STRING, INT],
    returns: STRING,
    run: ([text, counts]) => kernels.lastCharacters(text, counts, inBytes(STRING, text)),
  }),
  trimFunction('trim', 'BOTH'),
  trimFunction('ltrim', 'LEADING'),
  trimFunction('rtrim', 'TRAILING'),
  {
    names: ['btrim'],
    arity: [1, 2],
    bind: (args, binding) => trim(STRING, coerceAll(args, [STRING], binding), { leading: true, trailing: true }),
  },
  {
    names: ['split_part'],
    arity: [3, 3],
    bind(given, binding) {
      const args = coerceAll(given, [STRING, STRING, INT], binding);
      const mayBeZero = args[2].kind !== 'literal' || args[2].value === 0;
      return splitPart(STRING, args, undefined, mayBeZero ? 'raise' : undefined);
    },
  },
  simple({
    names: ['substring_index'],
    parameters: [STRING, STRING, INT],
    returns: STRING,
    run: ([text, delimiters, counts]) => kernels.substringIndex(text, delimiters, counts),
  }),
  simple({
    names: ['overlay'],
    parameters: [TEXT, TEXT, INT, INT],
    defaults: [[-1, INT]],
    returns([text, insert]) {
      if (text.kind !== insert.kind) throw mismatch('overlay takes two strings or two binaries. Cast one of them.');
      return text;
    },
    run: ([text, insert, positions, counts], { type }) =>
      kernels.overlayText(text, insert, positions, counts, inBytes(type, text, insert)),
  }),
  {
    names: ['lpad', 'rpad'],
    arity: [2, 3],
    label: (args, name) => `${name}(${[...args, ' '].slice(0, 3).join(', ')})`,
    bind: bindPad,
  },
  simple({
    names: ['repeat'],
    parameters: [STRING, INT],
    returns: STRING,
    run: ([text, times]) => kernels.repeatText(text, times),
  }),
  simple({
    names: ['space'],
    parameters: [INT],
    returns: STRING,
    run: ([times]) => kernels.repeatText(constantOf(' ', STRING, times.length), times),
  }),
];
