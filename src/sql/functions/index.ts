import type { Families, SqlFunction } from '../signatures/function.js';
import { ACCESS_FUNCTIONS } from './collections/access.js';
import { ARITHMETIC_FUNCTIONS } from './math/arithmetic.js';
import { COLLECTION_FAMILIES } from './collections/index.js';
import { COMPARISON_FUNCTIONS } from './logic/comparison.js';
import { CONDITIONAL_FUNCTIONS } from './logic/conditional.js';
import { CONVERSION_FUNCTIONS } from './conversion.js';
import { CSV_FAMILIES } from './csv/index.js';
import { DATETIME_FAMILIES } from './datetime/index.js';
import { JSON_FAMILIES } from './json/index.js';
import { LOGIC_FUNCTIONS } from './logic/logic.js';
import { MATH_FAMILIES } from './math/index.js';
import { STRING_FAMILIES } from './strings/index.js';

export const FAMILIES: Families = {
  Arithmetic: ARITHMETIC_FUNCTIONS,
  Predicates: [...COMPARISON_FUNCTIONS, ...LOGIC_FUNCTIONS],
  Conditional: CONDITIONAL_FUNCTIONS,
  Casts: CONVERSION_FUNCTIONS,
  Structs: ACCESS_FUNCTIONS,
  ...MATH_FAMILIES,
  ...STRING_FAMILIES,
  ...DATETIME_FAMILIES,
  ...COLLECTION_FAMILIES,
  ...JSON_FAMILIES,
  ...CSV_FAMILIES,
};

export const FUNCTIONS: ReadonlyMap<string, SqlFunction> = new Map(
  Object.values(FAMILIES).flatMap((family) =>
    family.flatMap((definition) => definition.names.map((name) => [name, definition] as const)),
  ),
);
