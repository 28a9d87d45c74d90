// What JSON's numbers are worth, and which types hold them without loss.
import { nearestDouble, nearestDoubleAbove } from '../cast/nearest-double';
import { Numeral } from '../cast/numeral';
import { Shortest } from '../cast/shortest';
import { allocateRecord } from '../core/arena';
import { byteAt, DOT, MINUS, ZERO } from '../core/ascii';
import { Column } from '../core/column';
import { exactDouble } from '../core/host';
import { digitCount, powerOfTen } from '../math/integers';
import { Token, tokenAt } from './token';
import { Kind, Trait } from './kinds';

const UPPER_N: u32 = 0x4e;
/** Every number of this many digits comes back from a double. */
const DOUBLE_DIGITS = 15;

/**
 * Whether it is plain without reading it that a double holds the number.
 * @inline
 */
function isShort(token: Token): bool {
  return (token.size <= usize(DOUBLE_DIGITS) && token.kind != Kind.Scientific) || token.kind == Kind.NotFinite;
}

@unmanaged
export class NumberReader {
  numeral: Numeral;
  shortest: Shortest;

  static create(): NumberReader {
    const reader = allocateRecord<NumberReader>();
    reader.numeral = Numeral.create();
    reader.shortest = Shortest.create();
    return reader;
  }

  read(token: Token): Numeral {
    this.numeral.read(token.start, token.start + token.size);
    return this.numeral;
  }

  double(token: Token): f64 {
    if (token.kind == Kind.NotFinite)
      return byteAt(token.start) == UPPER_N ? NaN : byteAt(token.start) == MINUS ? -Infinity : Infinity;
    const numeral = this.read(token);
    const magnitude = numeral.dropped
      ? nearestDoubleAbove(numeral.digits, numeral.exponent)
      : nearestDouble(numeral.digits, numeral.exponent);
    if (isNaN(magnitude)) return exactDouble(token.start, token.size);
    return numeral.negative ? -magnitude : magnitude;
  }

  /** Whether the double that was just read is written with the same digits. */
  comesBack(value: f64): bool {
    const numeral = this.numeral;
    let digits = numeral.digits;
    if (digits == 0) return true;
    if (value == 0 || !isFinite(value)) return false;
    for (let cursor = numeral.firstDropped, left = numeral.dropped; left > 0; cursor++) {
      if (byteAt(cursor) == DOT) continue;
      if (byteAt(cursor) != ZERO) return false;
      left--;
    }
    while (digits % 10 == 0) digits /= 10;
    if (digits < powerOfTen(abs(value) < f64.MIN_NORMAL_VALUE ? 1 : DOUBLE_DIGITS)) return true;
    this.shortest.ofDouble(value);
    return this.shortest.digits == digits;
  }
}

export const NUMBERS = (1 << Kind.Integer) | (1 << Kind.Fraction) | (1 << Kind.Scientific);

/** Numbers as doubles, and null for any other kind. If `exact`, also for a number that would be rounded. */
export function jsonDoubles(tokens: Column, exact: bool): Column {
  const doubles = Column.of<f64>(tokens.length);
  const reader = NumberReader.create();
  for (let row = 0; row < tokens.length; row++) {
    const token = tokenAt(tokens, row);
    if (!token.isAmong(NUMBERS | (1 << Kind.NotFinite))) {
      doubles.set<f64>(row, 0);
      doubles.setNull(row);
      continue;
    }
    const value = reader.double(token);
    // An integer has no negative zero.
    doubles.set<f64>(row, token.kind == Kind.Integer ? value + 0 : value);
    if (exact && !isShort(token) && !reader.comesBack(value)) doubles.setNull(row);
  }
  return doubles;
}

/** Three numbers: the kinds and traits among the tokens, and the most digits before and after a number's point. */
export function surveyJson(tokens: Column): Column {
  const reader = NumberReader.create();
  let seen = 0;
  let whole = 0;
  let scale = 0;
  for (let row = 0; row < tokens.length; row++) {
    const token = tokenAt(tokens, row);
    let traits = token.kind == Kind.String && token.size == 0 ? Trait.Empty : 1 << token.kind;
    if (token.isAmong(NUMBERS)) {
      const numeral = reader.read(token);
      if (numeral.digits) whole = max(whole, digitCount(numeral.digits) + numeral.exponent);
      scale = max(scale, numeral.dropped - numeral.exponent);
      const isWide = numeral.dropped > 0 || numeral.digits > u64(i64.MAX_VALUE) + u64(numeral.negative);
      if (token.kind == Kind.Integer && isWide) traits = Trait.Wide;
      if (!(seen & Trait.Long) && !isShort(token) && !reader.comesBack(reader.double(token))) traits |= Trait.Long;
    }
    seen |= traits;
  }
  const facts = Column.of<i32>(3);
  facts.set<i32>(0, seen);
  facts.set<i32>(1, whole);
  facts.set<i32>(2, scale);
  return facts;
}

/** Set for the numbers that have no more places than this. */
export function jsonFitsScale(tokens: Column, scale: i32): Column {
  const flags = Column.of<u8>(tokens.length);
  const reader = NumberReader.create();
  for (let row = 0; row < tokens.length; row++) {
    const token = tokenAt(tokens, row);
    const isNumber = token.isAmong(NUMBERS);
    if (isNumber) reader.read(token);
    flags.set<u8>(row, u8(isNumber && reader.numeral.dropped - reader.numeral.exponent <= scale));
  }
  return flags;
}
