import type { Families } from '../../signatures/function.js';
import { ABS } from './abs.js';
import { BITWISE_FUNCTIONS } from './bitwise.js';
import { ENCODING_FUNCTIONS } from './encodings.js';
import { FORMAT_NUMBER } from './format-number.js';
import { HASH_FUNCTIONS } from './hash.js';
import { FORMAT_STRING } from './printf.js';
import { RANDOM_FUNCTIONS } from '../random/index.js';
import { REAL_FUNCTIONS } from './real-functions.js';
import { ROUNDING_FUNCTIONS } from './rounding.js';
import { PICTURE_FUNCTIONS } from './to-char.js';

export const MATH_FAMILIES: Families = {
  Mathematics: [ABS, ...ROUNDING_FUNCTIONS, ...REAL_FUNCTIONS],
  Bitwise: BITWISE_FUNCTIONS,
  Hashes: HASH_FUNCTIONS,
  'Bases and encodings': ENCODING_FUNCTIONS,
  Formatting: [FORMAT_NUMBER, FORMAT_STRING, ...PICTURE_FUNCTIONS],
  'Random values': RANDOM_FUNCTIONS,
};
