import { kernels } from '../../../columns/kernels.js';
import { BINARY, INT, STRING } from '../../../types/data-type.js';
import { simple, type SqlFunction } from '../../function.js';

export const TEXT_FUNCTIONS: readonly SqlFunction[] = [
  simple({
    names: ['length', 'len', 'char_length', 'character_length'],
    parameters: [[STRING, BINARY]],
    returns: INT,
    run: ([text], { args }) =>
      args[0].type.kind === 'binary' ? kernels.rowSizes(text) : kernels.characterCounts(text),
  }),
  simple({
    names: ['trim'],
    parameters: [STRING],
    returns: STRING,
    run: ([text]) => kernels.trimSpaces(text, true, true),
  }),
  simple({
    names: ['replace'],
    parameters: [STRING, STRING, STRING],
    defaults: [['', STRING]],
    returns: STRING,
    run: ([text, search, replacement]) => kernels.replaceText(text, search, replacement),
  }),
];
