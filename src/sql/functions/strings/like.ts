import { asConstant, type Column, storedRows } from '../../../columns/column.js';
import { kernels } from '../../../columns/kernels.js';
import { fromValues, toValues } from '../../../columns/values.js';
import { BINARY, BOOLEAN, STRING } from '../../../types/data-type.js';
import { abridge, FlintheadError } from '../../../types/errors.js';
import type { Expression } from '../../expression.js';
import { type Binding, coerceAll, requireConstant, type SqlFunction } from '../../function.js';
import { operation } from '../../operation.js';
import { changeCase, LetterCase } from './letter-case.js';

/** As in assembly/text/like.ts. */
const WILDCARDS: Record<string, number | undefined> = { _: 0xfe, '%': 0xff };
const encoder = new TextEncoder();

function compilePattern(pattern: string, escape: string): Uint8Array {
  const bytes: number[] = [];
  const characters = pattern[Symbol.iterator]();
  for (const character of characters) {
    const literal = character === escape ? characters.next().value : character;
    if (literal === undefined || (character === escape && literal !== escape && !WILDCARDS[literal])) {
      throw new FlintheadError(
        'INVALID_FORMAT',
        `In the LIKE pattern '${abridge(pattern)}', ${escape} may stand only before _, % or itself.`,
      );
    }
    const wildcard = character === escape ? undefined : WILDCARDS[character];
    bytes.push(...(wildcard ? [wildcard] : encoder.encode(literal)));
  }
  return Uint8Array.from(bytes);
}

/** Applies `change` to the rows that a column stores. */
function onStoredRows(column: Column, change: (rows: Column) => Column): Column {
  return column.constant ? asConstant(change(storedRows(column)), column.length) : change(column);
}

const like = operation<{ escape: string; ignoresCase: boolean }>('like', {
  throws: true,
  run(args, { options: { escape, ignoresCase } }) {
    const lower = (column: Column): Column => ({ ...changeCase(column, LetterCase.Lower), validity: column.validity });
    const [text, patterns] = ignoresCase ? args.map((arg) => onStoredRows(arg, lower)) : args;
    const compile = (column: Column): Column =>
      fromValues(
        toValues(column, STRING).map((pattern) => compilePattern((pattern ?? '') as string, escape)),
        BINARY,
      );
    return kernels.matchLike(text, onStoredRows(patterns, compile));
  },
});

function bindLike(given: readonly Expression[], binding: Binding): Expression {
  const args = coerceAll(given, [STRING], binding);
  const escape = args.length > 2 ? requireConstant(args, 2, binding) : '\\';
  if (typeof escape !== 'string' || escape.length !== 1)
    throw new FlintheadError('INVALID_ESCAPE_CHAR', 'The ESCAPE of LIKE must be one character.');
  return like(BOOLEAN, args.slice(0, 2), { escape, ignoresCase: binding.name === 'ilike' });
}

export const LIKE_FUNCTIONS: readonly SqlFunction[] = [
  {
    names: ['like'],
    arity: [2, 3],
    label: ([text, pattern, escape]) => `${text} LIKE ${pattern}${escape ? ` ESCAPE '${escape}'` : ''}`,
    bind: bindLike,
  },
  { names: ['ilike'], arity: [2, 3], bind: bindLike },
];
