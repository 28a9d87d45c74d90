// The operands of the grammar: literals, names, calls, CASE, CAST, and functions with keywords inside.
import { BOOLEAN, type DataType, DATE, INT, STRING, TIMESTAMP, TIMESTAMP_NTZ, VOID } from '../../types/data-type.js';
import { readType } from '../../types/ddl.js';
import { FlintheadError } from '../../types/errors.js';
import type { Tokens } from '../../types/tokens.js';
import { readClauses, readExcept, readQuantifier } from './clauses.js';
import { binaryLiteral, numberLiteral, stringLiteral, type TypedValue } from './literals.js';
import type { Syntax } from './syntax.js';
import { readTimeOperand } from './datetime.js';

/** What an operand needs of the parser. */
export interface Grammar {
  readonly tokens: Tokens;
  expression(): Syntax;
  /** An expression without AND, OR, NOT or a predicate. */
  value(): Syntax;
  /** An expression, and perhaps an alias. */
  named(): Syntax;
}

const KEYWORD_VALUES = new Map<string, TypedValue>([
  ['NULL', { type: VOID, value: null }],
  ['TRUE', { type: BOOLEAN, value: true }],
  ['FALSE', { type: BOOLEAN, value: false }],
]);
const TEXT_TYPES = new Map<string, DataType>([
  ['DATE', DATE],
  ['TIMESTAMP', TIMESTAMP],
  ['TIMESTAMP_LTZ', TIMESTAMP],
  ['TIMESTAMP_NTZ', TIMESTAMP_NTZ],
]);

function literalAt(tokens: Tokens, position: number, read: () => TypedValue): Syntax {
  try {
    return { kind: 'literal', ...read(), position };
  } catch (error) {
    throw error instanceof FlintheadError ? tokens.error(error.code, error.message, position) : error;
  }
}

/** Strings that stand side by side are one. */
function readString(tokens: Tokens): string {
  let text = '';
  while (tokens.peek().kind === 'string') text += stringLiteral(tokens.next().text);
  return text;
}

function readPrefixedText(tokens: Tokens): Syntax {
  const { key, start: position } = tokens.next();
  const text = readString(tokens);
  const type = TEXT_TYPES.get(key);
  if (type) return { kind: 'typed-text', type, text, position };
  if (key === 'X') return literalAt(tokens, position, () => binaryLiteral(text));
  throw tokens.error('UNSUPPORTED_FEATURE', `${key} literals are not supported.`, position);
}

/** A call of `case` with conditions and results in turn, and last the ELSE if there is one. */
function readCase(grammar: Grammar, position: number): Syntax {
  const { tokens } = grammar;
  const subject = tokens.sees('WHEN') ? undefined : grammar.expression();
  const args: Syntax[] = [];
  do {
    tokens.expect('WHEN');
    const condition = grammar.expression();
    tokens.expect('THEN');
    args.push(
      subject ? { kind: 'call', name: '=', args: [subject, condition], position: condition.position } : condition,
      grammar.expression(),
    );
  } while (tokens.sees('WHEN'));
  if (tokens.take('ELSE')) args.push(grammar.expression());
  tokens.expect('END');
  return { kind: 'call', name: 'case', args, position };
}

function readCast(grammar: Grammar, isTry: boolean, position: number): Syntax {
  const { tokens } = grammar;
  const operand = grammar.expression();
  tokens.expect('AS');
  const type = readType(tokens);
  tokens.expect(')');
  return { kind: 'cast', operand, type, isTry, position };
}

function seesLambda(tokens: Tokens): boolean {
  if (!tokens.sees('(')) return tokens.seesName() && tokens.peek(1).key === '->';
  let ahead = 1;
  while (tokens.seesName(ahead) && tokens.peek(ahead + 1).key === ',') ahead += 2;
  return tokens.seesName(ahead) && tokens.peek(ahead + 1).key === ')' && tokens.peek(ahead + 2).key === '->';
}

function readLambda(grammar: Grammar, position: number): Syntax {
  const { tokens } = grammar;
  const parameters = tokens.take('(') ? tokens.list(() => tokens.name()) : [tokens.name()];
  tokens.take(')');
  tokens.expect('->');
  return { kind: 'lambda', parameters, body: grammar.expression(), position };
}

interface Invocation {
  readonly name: string;
  readonly args: readonly Syntax[];
}

/** The arguments that follow the first, each after its keyword or a comma. */
function readKeyworded(grammar: Grammar, name: string, ...keywords: string[]): Invocation {
  const args = [grammar.value()];
  for (const keyword of keywords) if (grammar.tokens.takeAny(keyword, ',')) args.push(grammar.value());
  return { name, args };
}

/** Spark's two-argument `trim`, `ltrim` and `rtrim` take the characters first. */
function readTrim(grammar: Grammar): Invocation {
  const { tokens } = grammar;
  const side = ![')', ','].includes(tokens.peek(1).key) && tokens.takeAny('BOTH', 'LEADING', 'TRAILING');
  const name = side === 'LEADING' ? 'ltrim' : side === 'TRAILING' ? 'rtrim' : 'trim';
  return tokens.take('FROM') ? { name, args: [grammar.value()] } : readKeyworded(grammar, name, 'FROM');
}

function readExtract(grammar: Grammar): Invocation {
  const { tokens } = grammar;
  const position = tokens.peek().start;
  const field: Syntax = tokens.seesName()
    ? { kind: 'literal', type: STRING, value: tokens.name(), position }
    : grammar.value();
  if (!tokens.take(',')) tokens.expect('FROM');
  return { name: 'extract', args: [field, grammar.value()] };
}

const KEYWORDED_CALLS = new Map<string, (grammar: Grammar) => Invocation>([
  ['substring', (grammar) => readKeyworded(grammar, 'substring', 'FROM', 'FOR')],
  ['substr', (grammar) => readKeyworded(grammar, 'substr', 'FROM', 'FOR')],
  ['overlay', (grammar) => readKeyworded(grammar, 'overlay', 'PLACING', 'FROM', 'FOR')],
  ['position', (grammar) => readKeyworded(grammar, 'position', 'IN', ',')],
  ['trim', readTrim],
  ['extract', readExtract],
]);

function readArgument(grammar: Grammar): Syntax {
  const { tokens } = grammar;
  if (tokens.peek(1).key === '=>') throw tokens.error('UNSUPPORTED_FEATURE', 'Named arguments are not supported here.');
  const operand = grammar.expression();
  return tokens.take('AS') ? { kind: 'alias', operand, names: [tokens.name()], position: operand.position } : operand;
}

function readCall(grammar: Grammar, name: string, position: number): Syntax {
  const { tokens } = grammar;
  if (name === 'cast' || name === 'try_cast') return readCast(grammar, name === 'try_cast', position);
  const distinct = readQuantifier(tokens);
  if (name === 'count' && !distinct && tokens.sees('*', ')')) {
    const one: Syntax = { kind: 'literal', type: INT, value: 1, position: tokens.next().start };
    return { kind: 'call', name, args: [one], clauses: readClauses(grammar, distinct), position };
  }
  const keyworded = tokens.sees(')') ? { name, args: [] } : KEYWORDED_CALLS.get(name)?.(grammar);
  const invocation = keyworded ?? { name, args: tokens.list(() => readArgument(grammar)) };
  return { kind: 'call', ...invocation, clauses: readClauses(grammar, distinct), position };
}

/** One expression in parentheses is itself; several are a struct. */
function readParenthesised(grammar: Grammar, position: number): Syntax {
  const args = grammar.tokens.list(() => readArgument(grammar));
  grammar.tokens.expect(')');
  return args.length === 1 ? args[0] : { kind: 'call', name: 'struct', args, position };
}

export function readPrimary(grammar: Grammar): Syntax {
  const { tokens } = grammar;
  const { kind, key, start: position } = tokens.peek();
  const following = tokens.peek(1);
  if (kind === 'number' || key === '-') {
    const sign = tokens.take('-') ? '-' : '';
    return literalAt(tokens, position, () => numberLiteral(sign + tokens.next().text));
  }
  if (kind === 'string') return { kind: 'literal', type: STRING, value: readString(tokens), position };
  if (seesLambda(tokens)) return readLambda(grammar, position);
  if (tokens.take('*')) return { kind: 'star', except: readExcept(tokens), position };
  if (tokens.take('(')) return readParenthesised(grammar, position);
  if (!tokens.seesName()) throw tokens.expected('an expression');
  if (key === 'SELECT' && (following.kind !== 'symbol' || following.key === '*') && following.kind !== 'end') {
    throw tokens.error('UNSUPPORTED_FEATURE', 'Subqueries are not supported.');
  }
  const timeOperand = readTimeOperand(tokens, () => grammar.expression());
  if (timeOperand) return timeOperand;
  if (kind === 'word' && following.kind === 'string') return readPrefixedText(tokens);
  const name = tokens.name();
  const keywordValue = KEYWORD_VALUES.get(key);
  if (keywordValue) return { kind: 'literal', ...keywordValue, position };
  const startsOperand =
    following.kind === 'symbol'
      ? ['(', '-'].includes(following.key)
      : following.kind !== 'end' && following.key !== 'AS';
  if (key === 'CASE' && startsOperand) return readCase(grammar, position);
  return tokens.take('(') ? readCall(grammar, name.toLowerCase(), position) : { kind: 'name', name, position };
}
