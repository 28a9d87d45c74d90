// Edit distances, Soundex codes and check digits.
import type { Column } from '../../../columns/column.js';
import { kernels } from '../../../memory/kernels.js';
import { gather } from '../../../columns/select.js';
import { constantOf, finishDeferred, fromValues, toValues } from '../../../columns/values.js';
import { BOOLEAN, INT, STRING } from '../../../types/data-type.js';
import { abridge, FlintheadError } from '../../../types/errors.js';
import { coerceAll, simple, type SqlFunction } from '../../signatures/function.js';
import { operation } from '../../expressions/operation.js';

const MAX_COMPARISONS = 2.5e9;

const levenshtein = operation('levenshtein', {
  run: ([a, b, thresholds = constantOf(2 ** 31 - 1, INT, a.length)]) =>
    kernels.editDistances(a, b, thresholds, MAX_COMPARISONS),
  failure: ([a]) =>
    new FlintheadError(
      'LIMIT_EXCEEDED',
      `levenshtein of '${abridge(a as string)}' would compare more than ${MAX_COMPARISONS} pairs of characters. Give it a small threshold.`,
    ),
});

/** Java knows the digits of all scripts in the basic plane. Each script's ten stand in a row, and no two rows touch. */
function withAsciiDigits(text: string): string {
  return text.replace(/[\u0080-\uffff]/g, (character) => {
    let value = -1;
    while (value < 9 && /\p{Nd}/u.test(String.fromCharCode(character.charCodeAt(0) - value - 1))) value++;
    return String(value);
  });
}

function luhnChecks(text: Column): Column {
  return finishDeferred(kernels.luhnChecks(text), BOOLEAN, text, (rows) => {
    const plain = (toValues(gather(text, rows), STRING) as string[]).map(withAsciiDigits);
    return toValues(kernels.luhnChecks(fromValues(plain, STRING)), BOOLEAN);
  });
}

export const LIKENESS_FUNCTIONS: readonly SqlFunction[] = [
  {
    names: ['levenshtein'],
    arity: [2, 3],
    differences: 'Two texts of over 50,000 characters each need a threshold.',
    bind: (args, binding) => levenshtein(INT, coerceAll(args, [STRING, STRING, INT], binding), undefined, 'raise'),
  },
  simple({ names: ['soundex'], parameters: [STRING], returns: STRING, run: ([text]) => kernels.soundexCodes(text) }),
  simple({ names: ['luhn_check'], parameters: [STRING], returns: BOOLEAN, run: ([text]) => luhnChecks(text) }),
];
