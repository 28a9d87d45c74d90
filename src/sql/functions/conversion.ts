// Casts written as functions, such as `int(x)`.
import { parseType } from '../../types/ddl.js';
import { explicitCast } from '../casts/cast.js';
import type { SqlFunction } from '../signatures/function.js';

export const CAST_FUNCTION_NAMES = [
  'boolean',
  'tinyint',
  'smallint',
  'int',
  'bigint',
  'float',
  'double',
  'decimal',
  'string',
  'binary',
  'date',
  'timestamp',
];

export const CONVERSION_FUNCTIONS: readonly SqlFunction[] = [
  {
    names: CAST_FUNCTION_NAMES,
    arity: [1, 1],
    label: ([operand]) => operand,
    bind: ([operand], binding) => explicitCast(operand, parseType(binding.name), binding, false),
  },
];
