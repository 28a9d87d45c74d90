import { kernels } from '../../../memory/kernels.js';
import { BOOLEAN, INT, STRING } from '../../../types/data-type.js';
import { FlintheadError } from '../../../types/errors.js';
import { literal } from '../../expressions/expression.js';
import { coerceAll, simple, type SqlFunction } from '../../signatures/function.js';
import { operation } from '../../expressions/operation.js';

const ONE = literal(1, INT);

const instr = operation('instr', {
  run: ([text, needles, origins, occurrences]) => kernels.instrText(text, needles, origins, occurrences),
  failure: (values) =>
    new FlintheadError(
      'INVALID_PARAMETER_VALUE',
      `The occurrence of instr must be 1 or more, but is ${values[3] as number}.`,
    ),
});

export const SEARCH_FUNCTIONS: readonly SqlFunction[] = [
  simple({
    names: ['contains'],
    parameters: [STRING, STRING],
    returns: BOOLEAN,
    run: ([text, needles]) => kernels.containsText(text, needles),
  }),
  ...['startswith', 'endswith'].map((name) =>
    simple({
      names: [name],
      parameters: [STRING, STRING],
      returns: BOOLEAN,
      run: ([text, affixes]) => kernels.hasAffix(text, affixes, name === 'endswith'),
    }),
  ),
  {
    names: ['instr'],
    arity: [2, 4],
    label: (args) => `instr(${(args.length === 2 ? args : [...args, '1'].slice(0, 4)).join(', ')})`,
    bind(given, binding) {
      const args = coerceAll([...given, ONE, ONE].slice(0, 4), [STRING, STRING, INT], binding);
      return instr(INT, args, undefined, given.length === 4 ? 'raise' : undefined);
    },
  },
  simple({
    names: ['locate', 'position'],
    parameters: [STRING, STRING, INT],
    defaults: [[1, INT]],
    returns: INT,
    handlesNulls: true,
    run: ([needles, text, origins]) => kernels.locateText(needles, text, origins),
  }),
  simple({
    names: ['find_in_set'],
    parameters: [STRING, STRING],
    returns: INT,
    run: ([words, sets]) => kernels.positionsInCommaLists(words, sets),
  }),
];
