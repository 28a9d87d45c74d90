// Reads JSON's scalars. Each reader fills a token and returns the cursor after it, or 0 after noting a fault.
import { allocate } from '../core/arena';
import {
  byteAt,
  CASE_BIT,
  DOT,
  isDigit,
  isSign,
  LOWER_E,
  MINUS,
  nonDigitLanes,
  PLUS,
  SPACE,
  ZERO,
} from '../core/ascii';
import { findByte } from '../core/bytes';
import {
  BACKSLASH,
  FALSE,
  isLineEnd,
  lanesOf,
  LINE_FEED,
  LOWER_U,
  NULL,
  QUOTE,
  SLASH,
  specialLanes,
  STAR,
  TAB,
  TRUE,
} from './characters';
import { escapedByte, readUnit, writeCodePoint } from './escapes';
import { Token } from './token';
import { Kind, Leniency } from './kinds';

/** As in src/formats/json/faults.ts. */
export enum Fault {
  Value,
  Key,
  Colon,
  Comma,
  Number,
  Escape,
  Control,
  Depth,
  Trailing,
  Unfinished,
}

const NAN: u64 = 0x4e614e;
const INF: u64 = 0x464e49;
const INFINITY: u64 = 0x7974696e69666e49;
const QUESTION_MARK: u32 = 0x3f;
const REPLACEMENT: u32 = 0xfffd;
/** Jackson's limit. */
const MAX_DIGITS: usize = 1000;

/** Java's letters and digits, taking all of Unicode for letters. */
export function isNamePart(byte: u32): bool {
  return isDigit(byte) || (byte | CASE_BIT) - 0x61 < 26 || byte == 0x5f || byte == 0x24 || byte >= 0x80;
}

@unmanaged
export class Scanner {
  end: usize;
  leniency: i32;
  /** A line's end is not white space, and so ends the document. */
  byLine: bool;
  /** No byte above this starts white space or a comment. */
  lastBlank: u32;
  fault: Fault;
  faultPlace: usize;
  /** Where strings with escapes are spelled out. It is claimed for the first of them. */
  spare: usize;
  spareSize: usize;

  @inline allows(leniency: Leniency): bool {
    return (this.leniency & leniency) != 0;
  }

  @inline peek(cursor: usize): u32 {
    return select<u32>(byteAt(cursor), 0, cursor < this.end);
  }

  fail(fault: Fault, position: usize): usize {
    const hasEnded = position >= this.end || (this.byLine && isLineEnd(byteAt(position)));
    this.fault = hasEnded ? Fault.Unfinished : fault;
    this.faultPlace = min(position, this.end);
    return 0;
  }

  /** Passes white space. It may pass the end by one byte. */
  @inline skip(cursor: usize): usize {
    cursor += usize(byteAt(cursor) == SPACE);
    return byteAt(cursor) > this.lastBlank ? cursor : this.skipMore(cursor);
  }

  private skipMore(cursor: usize): usize {
    while (cursor < this.end) {
      const byte = byteAt(cursor);
      if (byte == SPACE) cursor += usize(ctz(~i8x16.bitmask(lanesOf(v128.load(cursor), SPACE))));
      else if (byte == TAB || (isLineEnd(byte) && !this.byLine)) cursor++;
      else if (byte != SLASH || !this.allows(Leniency.Comments)) break;
      else if (this.peek(cursor + 1) == SLASH) cursor = findByte(cursor, this.end, u8(LINE_FEED));
      else if (this.peek(cursor + 1) == STAR) cursor = this.afterComment(cursor + 2);
      else break;
    }
    return min(cursor, this.end);
  }

  private afterComment(cursor: usize): usize {
    while (cursor < this.end && !(byteAt(cursor) == STAR && this.peek(cursor + 1) == SLASH)) cursor++;
    return cursor + 2;
  }

  @inline string(token: Token, quote: usize): usize {
    let cursor = quote + 1;
    let special = specialLanes(v128.load(cursor));
    while (!special && cursor < this.end) special = specialLanes(v128.load((cursor += 16)));
    cursor += usize(ctz(special));
    if (this.peek(cursor) != QUOTE) return this.unusualString(token, quote);
    token.set(Kind.String, quote + 1, cursor - quote - 1);
    return cursor + 1;
  }

  /** A string with escapes, control characters or single quotes. */
  unusualString(token: Token, opening: usize): usize {
    if (!this.spare) this.spare = allocate(this.spareSize);
    const quote = byteAt(opening);
    const start = this.spare;
    let cursor = opening + 1;
    while (cursor < this.end) {
      const bytes = v128.load(cursor);
      v128.store(this.spare, bytes);
      const run = min(
        usize(ctz(specialLanes(bytes) | i8x16.bitmask(lanesOf(bytes, quote)) | 0x10000)),
        this.end - cursor,
      );
      this.spare += run;
      cursor += run;
      if (run == 16 || cursor == this.end) continue;
      const byte = byteAt(cursor);
      if (byte == quote) {
        token.set(Kind.String, start, this.spare - start);
        return cursor + 1;
      }
      if (byte < SPACE && !this.allows(Leniency.ControlCharacters)) return this.fail(Fault.Control, cursor);
      if (byte != BACKSLASH) store<u8>(this.spare++, byteAt(cursor++));
      else if (!(cursor = this.escape(cursor))) return 0;
    }
    return this.fail(Fault.Unfinished, cursor);
  }

  private escape(backslash: usize): usize {
    const letter = this.peek(backslash + 1);
    if (letter != LOWER_U) {
      const byte = escapedByte(letter, this.allows(Leniency.SingleQuotes));
      if (!byte && !this.allows(Leniency.AnyEscape)) return this.fail(Fault.Escape, backslash + 1);
      store<u8>(this.spare++, byte ? byte : letter);
      return backslash + 2;
    }
    let point = readUnit(backslash, this.end);
    if (point < 0) return this.fail(Fault.Escape, backslash + 1);
    let cursor = backslash + 6;
    if ((point & 0xf800) == 0xd800) {
      const low = readUnit(cursor, this.end);
      const isPair = point < 0xdc00 && low >> 10 == 0xdc00 >> 10;
      if (isPair) cursor += 6;
      if (isPair) point = 0x10000 + ((point & 0x3ff) << 10) + (low & 0x3ff);
      else point = this.allows(Leniency.File) ? REPLACEMENT : QUESTION_MARK;
    }
    this.spare = writeCodePoint(this.spare, point);
    return cursor;
  }

  @inline private afterDigits(cursor: usize): usize {
    let others = nonDigitLanes(cursor);
    while (!others && cursor < this.end) others = nonDigitLanes((cursor += 16));
    return min(cursor + usize(ctz(others)), this.end);
  }

  /** `digits` is where the first of them stands, after any minus. */
  @inline number(token: Token, start: usize, digits: usize): usize {
    let kind = Kind.Integer;
    let cursor = this.afterDigits(digits);
    let signs = digits - start;
    if (byteAt(digits) == ZERO && cursor - digits > 1 && !this.allows(Leniency.LeadingZeros))
      return this.fail(Fault.Number, digits);
    if (this.peek(cursor) == DOT) {
      if (!isDigit(this.peek(cursor + 1))) return this.fail(Fault.Number, cursor + 1);
      kind = Kind.Fraction;
      signs++;
      cursor = this.afterDigits(cursor + 1);
    }
    if ((this.peek(cursor) | CASE_BIT) == LOWER_E) {
      const exponent = cursor + 1 + usize(isSign(this.peek(cursor + 1)));
      if (!isDigit(this.peek(exponent))) return this.fail(Fault.Number, exponent);
      kind = Kind.Scientific;
      signs += exponent - cursor;
      cursor = this.afterDigits(exponent);
    }
    if (cursor - start - signs > MAX_DIGITS && !this.allows(Leniency.File)) return this.fail(Fault.Number, start);
    token.set(kind, start, cursor - start);
    return cursor;
  }

  @inline private spells(cursor: usize, word: u64, size: usize): bool {
    return (load<u64>(cursor) ^ word) << u64(64 - 8 * size) == 0 && cursor + size <= this.end;
  }

  word(token: Token, start: usize): usize {
    if (this.spells(start, NULL, 4)) token.set(Kind.Null, start, 4);
    else if (this.spells(start, TRUE, 4)) token.set(Kind.True, start, 4);
    else if (this.spells(start, FALSE, 5)) token.set(Kind.False, start, 5);
    else if (!this.allows(Leniency.NotFinite)) return this.fail(Fault.Value, start);
    else return this.notFinite(token, start);
    return start + token.size;
  }

  private notFinite(token: Token, start: usize): usize {
    const sign = usize(byteAt(start) == MINUS || byteAt(start) == PLUS);
    if (this.spells(start + sign, INFINITY, 8)) token.set(Kind.NotFinite, start, sign + 8);
    else if (this.spells(start + sign, sign ? INF : NAN, 3)) token.set(Kind.NotFinite, start, sign + 3);
    else return this.fail(Fault.Value, start);
    return start + token.size;
  }
}
