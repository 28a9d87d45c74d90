import type { Families } from '../../function.js';
import { ABS } from './abs.js';
import { BITWISE_FUNCTIONS } from './bitwise.js';
import { HASH_FUNCTIONS } from './hash.js';
import { REAL_FUNCTIONS } from './real-functions.js';
import { ROUNDING_FUNCTIONS } from './rounding.js';

export const MATH_FAMILIES: Families = {
  Mathematics: [ABS, ...ROUNDING_FUNCTIONS, ...REAL_FUNCTIONS],
  Bitwise: BITWISE_FUNCTIONS,
  Hashes: HASH_FUNCTIONS,
};
