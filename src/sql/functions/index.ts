import type { SqlFunction } from '../function.js';
import { ACCESS_FUNCTIONS } from './access.js';
import { ARITHMETIC_FUNCTIONS } from './arithmetic.js';
import { COMPARISON_FUNCTIONS } from './comparison.js';
import { CONCAT_FUNCTIONS } from './concat.js';
import { CONDITIONAL_FUNCTIONS } from './conditional.js';
import { CONVERSION_FUNCTIONS } from './conversion.js';
import { HASH_FUNCTIONS } from './hash.js';
import { LETTER_CASE_FUNCTIONS } from './letter-case.js';
import { LIKE_FUNCTIONS } from './like.js';
import { LOGIC_FUNCTIONS } from './logic.js';
import { REGEX_FUNCTIONS } from './regex.js';
import { TEXT_FUNCTIONS } from './text.js';

export const FAMILIES: Readonly<Record<string, readonly SqlFunction[]>> = {
  Arithmetic: ARITHMETIC_FUNCTIONS,
  Predicates: [...COMPARISON_FUNCTIONS, ...LOGIC_FUNCTIONS],
  Conditional: CONDITIONAL_FUNCTIONS,
  Conversion: CONVERSION_FUNCTIONS,
  Strings: [...TEXT_FUNCTIONS, ...CONCAT_FUNCTIONS, ...LETTER_CASE_FUNCTIONS],
  Patterns: [...LIKE_FUNCTIONS, ...REGEX_FUNCTIONS],
  Hashes: HASH_FUNCTIONS,
  Structs: ACCESS_FUNCTIONS,
};

export const FUNCTIONS: ReadonlyMap<string, SqlFunction> = new Map(
  Object.values(FAMILIES).flatMap((family) =>
    family.flatMap((definition) => definition.names.map((name) => [name, definition] as const)),
  ),
);
