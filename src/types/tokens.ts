// Spark SQL's tokens, for expressions and for the types within and without them.
import { FlintheadError } from './errors.js';

export interface Token {
  readonly kind: 'word' | 'quoted' | 'string' | 'number' | 'symbol' | 'end';
  /** As written; for a quoted name, without its quotes. */
  readonly text: string;
  /** Words in upper case, symbols as they are, and empty for the rest: what the grammar matches on. */
  readonly key: string;
  readonly start: number;
  readonly end: number;
}

const NUMBER = String.raw`(?:\d+\.?\d*|\.\d+)(?:[eE][+-]?\d+)?(?:[bB][dD]|[dflsyDFLSY])?`;
const SYMBOL = /<=>|>>>|<<|>>|<=|>=|<>|!=|!<|!>|==|=>|->|::|\|\||[-+*/%~&|^<>=!(),.:;[\]]/y;
const BLANK = /\s+|--[^\r\n]*/y;
const EXCERPT_REACH = 60;

type Patterns = readonly (readonly [Token['kind'], RegExp])[];

const patternsWith = (letters: string): Patterns => [
  ['number', RegExp(`${NUMBER}(?![${letters}\\d_])`, 'uy')],
  ['word', RegExp(`[${letters}\\d_]+`, 'uy')],
  ['symbol', SYMBOL],
];
const ASCII_PATTERNS = patternsWith('A-Za-z');
let unicodePatterns: Patterns | undefined;

/** All of Unicode's letters take milliseconds to compile, which most texts can be spared. */
const patternsFor = (source: string): Patterns =>
  /[^\0-\x7f]/.test(source) ? (unicodePatterns ??= patternsWith('\\p{L}')) : ASCII_PATTERNS;

/** An error that shows its place in the text, with a caret under it. */
export function errorAt(code: string, message: string, source: string, position: number): FlintheadError {
  const lineStart = position ? source.lastIndexOf('\n', position - 1) + 1 : 0;
  const from = Math.max(lineStart, position - EXCERPT_REACH);
  const excerpt = source
    .slice(from, position + EXCERPT_REACH)
    .split('\n', 1)[0]
    .replace(/\s/g, ' ');
  const line = lineStart ? `line ${source.slice(0, position).split('\n').length}, ` : '';
  return new FlintheadError(
    code,
    `${message}\nAt ${line}position ${position - lineStart + 1}:\n  ${excerpt}\n  ${' '.repeat(position - from)}^`,
  );
}

function matchEnd(pattern: RegExp, source: string, position: number): number | undefined {
  pattern.lastIndex = position;
  return pattern.test(source) ? pattern.lastIndex : undefined;
}

/** Comments in slashes and stars may nest. */
function commentEnd(source: string, start: number): number {
  let depth = 0;
  for (let position = start; position < source.length; position++) {
    if (source.startsWith('/*', position)) [depth, position] = [depth + 1, position + 1];
    else if (source.startsWith('*/', position)) [depth, position] = [depth - 1, position + 1];
    if (depth === 0) return position + 1;
  }
  throw errorAt('UNCLOSED_BRACKETED_COMMENT', 'This comment is never closed.', source, start);
}

function quotedEnd(source: string, start: number, escapes: boolean, doubling: boolean): number {
  const quote = source[start];
  for (let position = start + 1; position < source.length; position++) {
    if (escapes && source[position] === '\\') position++;
    else if (source[position] === quote && (!doubling || source[++position] !== quote))
      return doubling ? position : position + 1;
  }
  throw errorAt('PARSE_SYNTAX_ERROR', `This ${quote} is never closed.`, source, start);
}

function readToken(source: string, start: number, patterns: Patterns): Token {
  const token = (kind: Token['kind'], end: number): Token => {
    const text = source.slice(start, end);
    if (kind === 'quoted') return { kind, text: text.slice(1, -1).replaceAll('``', '`'), key: '', start, end };
    return { kind, text, key: kind === 'word' || kind === 'symbol' ? text.toUpperCase() : '', start, end };
  };
  const first = source[start];
  if (first === '`') return token('quoted', quotedEnd(source, start, false, true));
  if (first === "'" || first === '"') return token('string', quotedEnd(source, start, true, true));
  if (/^r['"]/i.test(source.slice(start, start + 2)))
    return token('string', quotedEnd(source, start + 1, false, false));
  for (const [kind, pattern] of patterns) {
    const end = matchEnd(pattern, source, start);
    if (end) return token(kind, end);
  }
  const character = String.fromCodePoint(source.codePointAt(start) ?? 0);
  throw errorAt(
    'PARSE_SYNTAX_ERROR',
    `${JSON.stringify(character)} has no meaning here. Put a name that holds it in backticks.`,
    source,
    start,
  );
}

/** The longest text of one expression or schema. */
export const MAX_SOURCE_LENGTH = 4_000_000;

export class Tokens {
  private readonly tokens: Token[] = [];
  private index = 0;

  constructor(readonly source: string) {
    if (source.length > MAX_SOURCE_LENGTH) {
      throw new FlintheadError(
        'LIMIT_EXCEEDED',
        `SQL text may have ${MAX_SOURCE_LENGTH} characters; this has ${source.length}.`,
      );
    }
    const patterns = patternsFor(source);
    for (let position = 0; position < source.length;) {
      const skipped = source.startsWith('/*', position)
        ? commentEnd(source, position)
        : matchEnd(BLANK, source, position);
      position = skipped ?? this.tokens[this.tokens.push(readToken(source, position, patterns)) - 1].end;
    }
    this.tokens.push({ kind: 'end', text: '', key: '', start: source.length, end: source.length });
  }

  peek(ahead = 0): Token {
    return this.tokens[Math.min(this.index + ahead, this.tokens.length - 1)];
  }

  next(): Token {
    const token = this.peek();
    if (token.kind !== 'end') this.index++;
    return token;
  }

  sees(...keys: string[]): boolean {
    return keys.every((key, ahead) => this.peek(ahead).key === key);
  }

  /** Takes this sequence of words or symbols, if it is next. */
  take(...keys: string[]): boolean {
    if (!this.sees(...keys)) return false;
    this.index += keys.length;
    return true;
  }

  /** Takes one of these, if it is next. */
  takeAny<Key extends string>(...keys: Key[]): Key | undefined {
    return keys.find((key) => this.take(key));
  }

  expect(...keys: string[]): void {
    if (!this.take(...keys)) throw this.expected(`"${keys.join(' ')}"`);
  }

  /** Takes one character of a symbol: the `>>` that closes two types is not a shift. */
  expectCharacter(character: string): void {
    const token = this.peek();
    if (token.key === character || token.kind !== 'symbol' || !token.key.startsWith(character))
      return this.expect(character);
    this.tokens[this.index] = { ...token, text: token.text.slice(1), key: token.key.slice(1), start: token.start + 1 };
  }

  expectEnd(): void {
    if (this.peek().kind !== 'end') throw this.expected('the end');
  }

  seesName(ahead = 0): boolean {
    return ['word', 'quoted'].includes(this.peek(ahead).kind);
  }

  name(): string {
    if (!this.seesName()) throw this.expected('a name');
    return this.next().text;
  }

  /** One or more items with commas between. */
  list<T>(item: () => T): T[] {
    const items = [item()];
    while (this.take(',')) items.push(item());
    return items;
  }

  expected(what: string): FlintheadError {
    const { kind, text } = this.peek();
    return this.error(
      'PARSE_SYNTAX_ERROR',
      `Expected ${what}, but found ${kind === 'end' ? 'the end' : `"${text.slice(0, 40)}"`}.`,
    );
  }

  error(code: string, message: string, position = this.peek().start): FlintheadError {
    return errorAt(code, message, this.source, position);
  }
}
