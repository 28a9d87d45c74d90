// The values of number, string and binary tokens.
import {
  BIGINT,
  BINARY,
  type DataType,
  decimal,
  DOUBLE,
  FLOAT,
  INT,
  MAX_PRECISION,
  SMALLINT,
  TINYINT,
  widthOf,
} from '../../types/data-type.js';
import { FlintheadError } from '../../types/errors.js';
import type { Value } from '../../types/value.js';
import { parseFloatExactly } from '../casts/exact-floats.js';

export interface TypedValue {
  readonly type: DataType;
  readonly value: Value;
}

const SUFFIXED_INTEGERS: Record<string, DataType | undefined> = { y: TINYINT, s: SMALLINT, l: BIGINT };

function outOfRange(text: string): FlintheadError {
  return new FlintheadError(
    'INVALID_NUMERIC_LITERAL_RANGE',
    `The number ${text.slice(0, 60)} is outside the range of its type.`,
  );
}

function decimalLiteral(text: string): TypedValue {
  const [mantissa, exponent = '0'] = text.split('e');
  const [whole, fraction = ''] = mantissa.split('.');
  const digits = (whole + fraction).replace(/^-?0*/, '') || '0';
  const scale = fraction.length - Number(exponent);
  const precision = scale < 0 ? digits.length - scale : Math.max(digits.length, scale);
  if (precision > MAX_PRECISION) {
    throw new FlintheadError(
      'DECIMAL_PRECISION_EXCEEDS_MAX_PRECISION',
      `A decimal has at most ${MAX_PRECISION} digits. Add D to make this a double.`,
    );
  }
  const units = BigInt(digits) * 10n ** BigInt(Math.max(-scale, 0));
  return { type: decimal(precision, Math.max(scale, 0)), value: text.startsWith('-') ? -units : units };
}

function integerLiteral(text: string, candidates: readonly DataType[]): TypedValue | undefined {
  const value = BigInt(text);
  const type = candidates.find((candidate) => BigInt.asIntN(8 * widthOf(candidate), value) === value);
  return type && { type, value: type === BIGINT ? value : Number(value) };
}

/** The text may start with a minus, since the least integer has no positive twin. */
export function numberLiteral(written: string): TypedValue {
  const text = written.toLowerCase().replace(/(?:bd|[dflsy])$/, '');
  const suffix = written.slice(text.length).toLowerCase();
  const isWhole = /^-?\d+$/.test(text);
  const suffixed = SUFFIXED_INTEGERS[suffix];
  if (suffixed) {
    const literal = isWhole && integerLiteral(text, [suffixed]);
    if (!literal) throw outOfRange(written);
    return literal;
  }
  if (suffix === 'bd' || (!suffix && !text.includes('e')))
    return (!suffix && isWhole && integerLiteral(text, [INT, BIGINT])) || decimalLiteral(text);
  const value = parseFloatExactly(text, suffix === 'f');
  if (value === null || !Number.isFinite(value)) throw outOfRange(written);
  return { type: suffix === 'f' ? FLOAT : DOUBLE, value };
}

/** `\%` and `\_` keep their backslash, for LIKE. */
const ESCAPES: Record<string, string | undefined> = {
  0: '\0',
  b: '\b',
  n: '\n',
  r: '\r',
  t: '\t',
  Z: '\x1a',
  '%': '\\%',
  _: '\\_',
};

function unescape(sequence: string): string {
  if (sequence.length < 3) return ESCAPES[sequence] ?? sequence;
  const code = /^u/i.test(sequence) ? parseInt(sequence.slice(1), 16) : parseInt(sequence, 8);
  return code > 0x10ffff ? '\ufffd' : String.fromCodePoint(code);
}

export function stringLiteral(token: string): string {
  if (/^r/i.test(token)) return token.slice(2, -1);
  const quote = token[0];
  return token
    .slice(1, -1)
    .replace(/\\(u[\da-fA-F]{4}|U[\da-fA-F]{8}|[01][0-7]{2}|[^])|''|""/g, (match, sequence?: string) => {
      if (sequence !== undefined) return unescape(sequence);
      return match[0] === quote ? quote : match;
    });
}

export function binaryLiteral(hex: string): TypedValue {
  if (!/^[\da-f]*$/i.test(hex))
    throw new FlintheadError('INVALID_TYPED_LITERAL', 'A binary literal holds only hexadecimal digits.');
  const pairs = (hex.length % 2 ? `0${hex}` : hex).match(/../g) ?? [];
  return { type: BINARY, value: Uint8Array.from(pairs, (pair) => parseInt(pair, 16)) };
}
