import type { Column } from '../../../columns/column.js';
import { kernels } from '../../../memory/kernels.js';
import { fromValues, toValues } from '../../../columns/values.js';
import { BINARY, BOOLEAN, STRING } from '../../../types/data-type.js';
import { abridge, FlintheadError } from '../../../types/errors.js';
import { constantValue, isConstant } from '../../expressions/evaluate.js';
import { type Expression, literal } from '../../expressions/expression.js';
import { type Binding, coerceAll, requireConstant, type SqlFunction } from '../../signatures/function.js';
import { operation } from '../../expressions/operation.js';
import { LOWER } from './letter-case.js';
import { onStoredRows, wellFormed, withJointNulls } from './rows.js';

/** As in assembly/text/like.ts. */
const ANY_CHARACTER = 0xfe;
const ANY_TEXT = 0xff;
const WILDCARDS: Record<string, number | undefined> = { _: ANY_CHARACTER, '%': ANY_TEXT };
const encoder = new TextEncoder();

function compilePattern(pattern: string, escape: string): Uint8Array {
  const bytes: number[] = [];
  const characters = pattern[Symbol.iterator]();
  for (const character of characters) {
    const meant = character === escape ? characters.next().value : character;
    if (meant === undefined || (character === escape && meant !== escape && !WILDCARDS[meant])) {
      throw new FlintheadError(
        'INVALID_FORMAT',
        `In the LIKE pattern '${abridge(pattern)}', ${escape} may stand only before _, % or itself.`,
      );
    }
    const wildcard = character === escape ? undefined : WILDCARDS[character];
    if (wildcard) bytes.push(wildcard);
    else if (meant < '\x80') bytes.push(meant.charCodeAt(0));
    else bytes.push(...encoder.encode(meant));
  }
  return Uint8Array.from(bytes);
}

type Shape = 'prefix' | 'suffix' | 'infix' | 'general';

const likeConstant = operation<Shape>('like', {
  run([text, pattern], { options: shape }) {
    if (shape === 'general') return kernels.matchLike(wellFormed(text), pattern);
    return shape === 'infix'
      ? kernels.containsText(text, pattern)
      : kernels.hasAffix(text, pattern, shape === 'suffix');
  },
});

const likeEachRow = operation<{ escape: string }>('like-each-row', {
  throws: true,
  run([text, patterns], { options: { escape } }) {
    const compile = (column: Column): Column =>
      fromValues(
        toValues(column, STRING).map((pattern) => compilePattern((pattern ?? '') as string, escape)),
        BINARY,
      );
    return kernels.matchLike(wellFormed(text), onStoredRows(withJointNulls([patterns, text]), compile));
  },
});

/** A pattern with wildcards only at its ends is a plain search for what is between them. */
function shapeOf(pattern: Uint8Array): [Shape, Uint8Array] {
  const start = pattern.findIndex((byte) => byte !== ANY_TEXT);
  const end = pattern.findLastIndex((byte) => byte !== ANY_TEXT) + 1;
  const middle = pattern.slice(start, end);
  if (middle.length === pattern.length || middle.some((byte) => byte >= ANY_CHARACTER)) return ['general', pattern];
  return [start === 0 ? 'prefix' : end === pattern.length ? 'suffix' : 'infix', middle];
}

function bindLike(given: readonly Expression[], binding: Binding): Expression {
  const args = coerceAll(given, [STRING], binding);
  const escape = args.length > 2 ? requireConstant(args, 2, binding) : '\\';
  if (typeof escape !== 'string' || escape.length !== 1)
    throw new FlintheadError('INVALID_ESCAPE_CHAR', 'The ESCAPE of LIKE must be one character.');
  const [text, pattern] = binding.name === 'ilike' ? args.map((arg) => LOWER.bind([arg], binding)) : args;
  if (!isConstant(pattern)) return likeEachRow(BOOLEAN, [text, pattern], { escape });
  const source = constantValue(pattern) as string | null;
  if (source === null) return literal(null, BOOLEAN);
  const [shape, bytes] = shapeOf(compilePattern(source, escape));
  return likeConstant(BOOLEAN, [text, literal(bytes, BINARY)], shape);
}

const differences = 'A broken constant pattern fails before any row is read.';

export const LIKE_FUNCTIONS: readonly SqlFunction[] = [
  {
    names: ['like'],
    arity: [2, 3],
    label: ([text, pattern, escape]) => `${text} LIKE ${pattern}${escape ? ` ESCAPE '${escape}'` : ''}`,
    differences,
    bind: bindLike,
  },
  { names: ['ilike'], arity: [2, 3], differences, bind: bindLike },
];
