import type { Families } from '../../function.js';
import { HASH_FUNCTIONS } from './hash.js';

export const MATH_FAMILIES: Families = { Hashes: HASH_FUNCTIONS };
