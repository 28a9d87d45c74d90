// Literals and character classes run in kernels. The part of Java's syntax that JavaScript shares runs as a RegExp.
import { allocateBytes } from '../../../columns/arena.js';
import { kernels } from '../../../columns/kernels.js';
import { constantOf } from '../../../columns/values.js';
import { BOOLEAN, STRING } from '../../../types/data-type.js';
import { FlintheadError, unsupported } from '../../../types/errors.js';
import { constantValue, isConstant } from '../../evaluate.js';
import { type Expression, literal } from '../../expression.js';
import { type Binding, coerceAll, rowByRow, type SqlFunction } from '../../function.js';
import { oncePerCall, operation } from '../../operation.js';

const SPACES = ' \\t-\\r';
const SHARED_SYNTAX = /^(?:\\[dDwWstnr]|\\[^\w]|\(\?[:=!]|\((?!\?)|[^\\(])*$/u;
const ASCII_CLASS = /^(?:\[\^?(?:\\[dws\W]|[ -Z^-~])+\]|\\[dDwWs])(\+?)$/;

function translate(pattern: string): RegExp {
  if (!SHARED_SYNTAX.test(pattern) || /&&|[*+?}]\+|\[[^\]]*\[/.test(pattern.replace(/\\./g, '_')))
    throw unsupported(`The regular expression '${pattern}'`);
  const piece = (text: string, inClass: boolean): string => {
    if (text === '\\s') return inClass ? SPACES : `[${SPACES}]`;
    if (text[0] === '\\') return /\w/.test(text[1]) ? text : `\\u{${text.codePointAt(1)?.toString(16)}}`;
    if (text[0] === '[') return text.replace(/\\[^]/gu, (escape) => piece(escape, true));
    return text === '.' ? '[^\\n\\r\\u0085\\u2028\\u2029]' : '(?=(?:\\r\\n|(?<!\\r)\\n|[\\r\\u0085\\u2028\\u2029])?$)';
  };
  try {
    return new RegExp(
      pattern.replace(/\\[^]|\[(?:\\[^]|[^\]])*\]|[.$]/gu, (text) => piece(text, false)),
      'gu',
    );
  } catch {
    throw new FlintheadError('INVALID_PARAMETER_VALUE', `'${pattern}' is not a valid regular expression.`);
  }
}

const compiled = oncePerCall<{ pattern: string }, RegExp>(({ options }) => translate(options.pattern));

const search = operation<{ pattern: string }>('rlike', {
  scripted: true,
  run: rowByRow(([text], call) => (text as string).search(compiled(call)) >= 0),
});

const replaceMatches = operation<{ pattern: string }>('regexp_replace', {
  scripted: true,
  run: rowByRow(([text, replacement], call) => (text as string).replace(compiled(call), replacement as string)),
});

const replaceLiteral = operation('replace-literal', {
  run: ([text, pattern, replacement]) => kernels.replaceText(text, pattern, replacement),
});

const replaceClass = operation<{
  members: Uint8Array;
  includesOthers: boolean;
  wholeRuns: boolean;
  replacement: string;
}>('replace-class', {
  run([text], { options: { members, includesOthers, wholeRuns, replacement } }) {
    if (replacement === '') return kernels.removeClass(text, allocateBytes(members), includesOthers);
    return kernels.replaceClass(
      text,
      allocateBytes(members),
      includesOthers,
      wholeRuns,
      constantOf(replacement, STRING, 1),
    );
  },
});

function constantText(arg: Expression, what: string): string | null {
  if (!isConstant(arg)) throw unsupported(`A ${what} that differs from row to row`);
  return constantValue(arg) as string | null;
}

function bindReplace(given: readonly Expression[], binding: Binding): Expression {
  if (given.length > 3) throw unsupported('The position argument of regexp_replace');
  const args = coerceAll(given, [STRING], binding);
  const [pattern, replacement] = [constantText(args[1], 'pattern'), constantText(args[2], 'replacement')];
  if (pattern === null || replacement === null) return literal(null, STRING);
  const regex = translate(pattern);
  if (/\\|\$(?![1-9])/.test(replacement)) throw unsupported(`The replacement '${replacement}'`);
  const asciiClass = ASCII_CLASS.exec(pattern);
  if (replacement.includes('$')) return replaceMatches(STRING, [args[0], args[2]], { pattern });
  if (/^[^\\^$.|?*+()[\]{}]+$/.test(pattern)) return replaceLiteral(STRING, args, undefined);
  if (!asciiClass) return replaceMatches(STRING, [args[0], args[2]], { pattern });
  const members = new Uint8Array(16);
  for (let code = 0; code < 128; code++)
    if (String.fromCharCode(code).search(regex) === 0) members[code & 15] |= 1 << (code >> 4);
  return replaceClass(STRING, [args[0]], {
    members,
    includesOthers: 'é'.search(regex) === 0,
    wholeRuns: asciiClass[1] === '+',
    replacement,
  });
}

function bindSearch(given: readonly Expression[], binding: Binding): Expression {
  const args = coerceAll(given, [STRING], binding);
  const pattern = constantText(args[1], 'pattern');
  if (pattern === null) return literal(null, BOOLEAN);
  translate(pattern);
  return search(BOOLEAN, [args[0]], { pattern });
}

export const REGEX_FUNCTIONS: readonly SqlFunction[] = [
  {
    names: ['rlike', 'regexp', 'regexp_like'],
    arity: [2, 2],
    scripted: true,
    label: (args, name) => `${name.toUpperCase()}(${args.join(', ')})`,
    bind: bindSearch,
  },
  {
    names: ['regexp_replace'],
    arity: [3, 4],
    scripted: true,
    label: (args) => `regexp_replace(${[...args, '1'].slice(0, 4).join(', ')})`,
    bind: bindReplace,
  },
];
