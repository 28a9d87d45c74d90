// The operands that have units of time as keywords: interval literals, and timestampadd and its kin.
import { interval, intervalOver, STRING, typeName } from '../../types/data-type.js';
import { readIntervalEnd, takeIntervalUnit } from '../../types/ddl.js';
import { abridge } from '../../types/errors.js';
import { UNIT_SIZES } from '../../types/intervals.js';
import type { Tokens } from '../../types/tokens.js';
import { stringLiteral } from './literals.js';
import type { Syntax } from './syntax.js';
import { intervalValue, isSpelledUnit, parseIntervalFields, parseSpelledInterval } from '../time/interval-text.js';

/** How many tokens an amount has, its sign included, or 0 if none stands there. */
function amountLength(tokens: Tokens, ahead: number): number {
  const signs = Number(['+', '-'].includes(tokens.peek(ahead).key));
  return ['number', 'string'].includes(tokens.peek(ahead + signs).kind) ? signs + 1 : 0;
}

function seesTerm(tokens: Tokens, ahead: number): boolean {
  const length = amountLength(tokens, ahead);
  return length > 0 && isSpelledUnit(tokens.peek(ahead + length).key);
}

function readAmount(tokens: Tokens): string {
  const isNegated = tokens.takeAny('+', '-') === '-';
  const { kind, text } = tokens.next();
  const amount = kind === 'string' ? stringLiteral(text) : text;
  if (!isNegated) return amount;
  return amount.startsWith('-') ? amount.slice(1) : `-${amount}`;
}

function spelledLiteral(tokens: Tokens, text: string, position: number): Syntax {
  const invalid = (problem: string, code = 'INVALID_INTERVAL_FORMAT'): Error =>
    tokens.error(code, `The interval '${abridge(text)}' ${problem}.`, position);
  const spelled = parseSpelledInterval(text);
  if (!spelled) throw invalid("is not valid. Write whole amounts with units, such as '1 day 2 hours'");
  const { months, days, micros, units } = spelled;
  const type = intervalOver(units);
  if (units.some((unit) => interval(unit).kind !== type.kind))
    throw invalid('mixes years or months with shorter units. Use two intervals, or make_interval');
  const value = intervalValue(months + days * UNIT_SIZES.day + micros, type);
  if (value === undefined) throw invalid('is too long', 'ARITHMETIC_OVERFLOW');
  return { kind: 'literal', type, value, position };
}

/** Such as `'1 02' DAY TO HOUR`. */
function readRange(tokens: Tokens, position: number): Syntax {
  const text = readAmount(tokens);
  const start = takeIntervalUnit(tokens);
  if (!start) throw tokens.expected('a unit in the singular');
  const type = readIntervalEnd(tokens, start);
  const value = parseIntervalFields(text, type);
  if (value !== undefined) return { kind: 'literal', type, value, position };
  throw tokens.error('INVALID_INTERVAL_FORMAT', `'${abridge(text)}' is not a valid ${typeName(type)}.`, position);
}

function readInterval(tokens: Tokens): Syntax {
  const position = tokens.next().start;
  if (!seesTerm(tokens, 0)) return spelledLiteral(tokens, readAmount(tokens), position);
  if (tokens.peek(amountLength(tokens, 0) + 1).key === 'TO') return readRange(tokens, position);
  const terms: string[] = [];
  while (seesTerm(tokens, 0)) terms.push(readAmount(tokens), tokens.next().text);
  return spelledLiteral(tokens, terms.join(' '), position);
}

const UNIT_CALLS = new Map([
  ...['TIMESTAMPADD', 'DATEADD', 'DATE_ADD'].map((key) => [key, 'timestampadd'] as const),
  ...['TIMESTAMPDIFF', 'DATEDIFF', 'DATE_DIFF', 'TIMEDIFF'].map((key) => [key, 'timestampdiff'] as const),
]);

/** With three arguments the first is a unit; with two, `date_add(day, 1)` speaks of a column. */
function readUnitCall(tokens: Tokens, name: string, readValue: () => Syntax): Syntax {
  const { text, start: position } = tokens.next();
  tokens.expect('(');
  const first = tokens.next();
  tokens.expect(',');
  const rest = tokens.list(readValue);
  tokens.expect(')');
  if (rest.length !== 2) {
    const column: Syntax = { kind: 'name', name: first.text, position: first.start };
    return { kind: 'call', name: text.toLowerCase(), args: [column, ...rest], position };
  }
  const unit: Syntax = { kind: 'literal', type: STRING, value: first.text, position: first.start };
  return { kind: 'call', name, args: [unit, ...rest], position };
}

/** Reads such an operand, if one is next. */
export function readTimeOperand(tokens: Tokens, readValue: () => Syntax): Syntax | undefined {
  const { key } = tokens.peek();
  if (key === 'INTERVAL' && (seesTerm(tokens, 1) || tokens.peek(1).kind === 'string')) return readInterval(tokens);
  const name = UNIT_CALLS.get(key);
  const unit = tokens.peek(2).key;
  const hasUnit = ['QUARTER', 'DAYOFYEAR'].includes(unit) || (isSpelledUnit(unit) && !unit.endsWith('S'));
  if (!name || !hasUnit || tokens.peek(1).key !== '(' || tokens.peek(3).key !== ',') return undefined;
  return readUnitCall(tokens, name, readValue);
}
