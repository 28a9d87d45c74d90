import type { Families } from '../../function.js';
import { CONCAT_FUNCTIONS } from './concat.js';
import { LETTER_CASE_FUNCTIONS } from './letter-case.js';
import { LIKE_FUNCTIONS } from './like.js';
import { REGEX_FUNCTIONS } from './regex.js';
import { TEXT_FUNCTIONS } from './text.js';

export const STRING_FAMILIES: Families = {
  Strings: [...TEXT_FUNCTIONS, ...CONCAT_FUNCTIONS, ...LETTER_CASE_FUNCTIONS],
  Patterns: [...LIKE_FUNCTIONS, ...REGEX_FUNCTIONS],
};
