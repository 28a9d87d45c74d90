import type { Families } from '../../signatures/function.js';
import { CHARSET_FUNCTIONS } from './charsets.js';
import { CONCAT_FUNCTIONS } from './concat.js';
import { ELT } from './elt.js';
import { LETTER_CASE_FUNCTIONS } from './letter-case.js';
import { LIKE_FUNCTIONS } from './like.js';
import { LIKENESS_FUNCTIONS } from './likeness.js';
import { REGEX_FUNCTIONS } from './regex.js';
import { SEARCH_FUNCTIONS } from './search.js';
import { SLICE_FUNCTIONS } from './slices.js';
import { TEXT_FUNCTIONS } from './text.js';
import { URL_FUNCTIONS } from './url.js';

export const STRING_FAMILIES: Families = {
  Strings: [
    ...TEXT_FUNCTIONS,
    ...SLICE_FUNCTIONS,
    ...SEARCH_FUNCTIONS,
    ...CONCAT_FUNCTIONS,
    ...LETTER_CASE_FUNCTIONS,
    ...LIKENESS_FUNCTIONS,
    ...CHARSET_FUNCTIONS,
    ELT,
  ],
  Patterns: [...LIKE_FUNCTIONS, ...REGEX_FUNCTIONS],
  URLs: URL_FUNCTIONS,
};
