// Measuring text, and changing it character by character.
import type { Column } from '../../../columns/column.js';
import { kernels } from '../../../memory/kernels.js';
import { constantOf } from '../../../columns/values.js';
import { BIGINT, BINARY, INT, STRING, typeName } from '../../../types/data-type.js';
import { mismatch } from '../../signatures/coercion.js';
import { type Expression, literal } from '../../expressions/expression.js';
import {
  argumentName,
  type Binding,
  coerceAll,
  requireConstant,
  simple,
  type SqlFunction,
} from '../../signatures/function.js';
import { operation } from '../../expressions/operation.js';
import { listed, unicodeClass } from '../../regex/character-set.js';
import { inBytes, setColumn, wellFormed } from './rows.js';

/** The masks for upper case, lower case, digits and all else. */
const DEFAULT_MASKS = ['X', 'x', 'n', null];

const mask = operation<readonly (string | null)[]>('mask', {
  run([text], { options }) {
    const sets = kernels.isAsciiText(text)
      ? ['A-Z', 'a-z', '0-9'].map(listed)
      : ['\\p{Lu}', '\\p{Ll}', '\\p{Nd}'].map(unicodeClass);
    const masks = options.map((character) => constantOf(character, STRING, 1));
    return kernels.maskText(wellFormed(text), sets.map(setColumn), masks);
  },
});

function bindMask(given: readonly Expression[], binding: Binding): Expression {
  const wrong = given.findIndex(({ type }) => type.kind !== 'string' && type.kind !== 'void');
  if (wrong >= 0)
    throw mismatch(`${argumentName(wrong, binding)} must be string, but is ${typeName(given[wrong].type)}.`);
  const omitted = DEFAULT_MASKS.slice(given.length - 1).map((character) => literal(character, STRING));
  const args = coerceAll([...given, ...omitted], [STRING], binding);
  const masks = DEFAULT_MASKS.map((_, index) => {
    const character = requireConstant(args, index + 1, binding) as string | null;
    if (character === null || /^.$/su.test(character)) return character;
    throw mismatch(`${argumentName(index + 1, binding)} must be one character, or null to keep the characters.`);
  });
  return mask(STRING, [args[0]], masks);
}

function quote(text: Column): Column {
  const [mark, escaped] = ["'", "\\'"].map((value) => constantOf(value, STRING, text.length));
  return kernels.concatText([mark, kernels.replaceText(wellFormed(text), mark, escaped), mark], text.length);
}

export const TEXT_FUNCTIONS: readonly SqlFunction[] = [
  simple({
    names: ['length', 'len', 'char_length', 'character_length'],
    parameters: [[STRING, BINARY]],
    returns: INT,
    run: ([text], { args }) => (inBytes(args[0].type, text) ? kernels.rowSizes(text) : kernels.characterCounts(text)),
  }),
  simple({
    names: ['octet_length'],
    parameters: [[STRING, BINARY]],
    returns: INT,
    run: ([text]) => kernels.rowSizes(text),
  }),
  simple({
    names: ['bit_length'],
    parameters: [[STRING, BINARY]],
    returns: INT,
    run: ([text]) => kernels.textBitLengths(text),
  }),
  simple({ names: ['ascii'], parameters: [STRING], returns: INT, run: ([text]) => kernels.firstCodePoints(text) }),
  simple({
    names: ['chr', 'char'],
    parameters: [BIGINT],
    returns: STRING,
    run: ([codes]) => kernels.latinCharacters(codes),
  }),
  simple({
    names: ['replace'],
    parameters: [STRING, STRING, STRING],
    defaults: [['', STRING]],
    returns: STRING,
    run: ([text, search, replacement]) => kernels.replaceText(text, search, replacement),
  }),
  simple({
    names: ['translate'],
    parameters: [STRING, STRING, STRING],
    returns: STRING,
    run: ([text, from, to]) => kernels.translateText(wellFormed(text), wellFormed(from), wellFormed(to)),
  }),
  simple({ names: ['quote'], parameters: [STRING], returns: STRING, run: ([text]) => quote(text) }),
  {
    names: ['mask'],
    arity: [1, 5],
    label: (args) =>
      `mask(${[...args, ...DEFAULT_MASKS.slice(args.length - 1).map((mask) => mask ?? 'NULL')].join(', ')})`,
    bind: bindMask,
  },
];
