// Reads the fields of a pattern from text, as Java's DateTimeFormatter does when strict and blind to case.
import { allocateArray, allocateRecord } from '../core/arena';
import { byteAt, CASE_BIT, COLON, isDigit, isSign, LOWER_A, MINUS, PLUS, SLASH, ZERO } from '../core/ascii';
import { at, put } from '../core/bytes';
import { powerOfTen } from '../math/integers';
import { Step, STEP_SIZE, wordSize } from './pattern';
import { Field, StepKind, Style } from './kinds';

const LOWER_Z: u32 = 0x7a;
const UNDERSCORE: u32 = 0x5f;
const UT: u32 = 0x7475;
const UTC: u32 = 0x637475;
const GMT: u32 = 0x746d67;
/** Larger numbers are read as this one, which no field allows. */
const TOO_LARGE: i64 = 1_000_000_000;
const NO_OFFSET = i32.MIN_VALUE;
/** The value of the field Zone when the zone has a name. Any other is an offset. */
export const NAMED_ZONE = i32.MAX_VALUE;

/** @inline */
function isLetter(byte: u32): bool {
  return (byte | CASE_BIT) - LOWER_A < 26;
}

@unmanaged
export class PatternReader {
  cursor: usize;
  end: usize;
  /** A bit for each field that was read. */
  present: i32;
  values: usize;
  nameStart: usize;
  nameEnd: usize;

  static create(): PatternReader {
    const reader = allocateRecord<PatternReader>();
    reader.values = allocateArray<i32>(Field.Zone + 1);
    return reader;
  }

  @inline has(field: Field): bool {
    return ((this.present >> field) & 1) != 0;
  }

  @inline valueOr(field: Field, otherwise: i32): i32 {
    return this.has(field) ? at<i32>(this.values, field) : otherwise;
  }

  /** Fails if the field has another value already. */
  @inline set(field: Field, value: i32): bool {
    if (this.valueOr(field, value) != value) return false;
    this.present |= 1 << field;
    put<i32>(this.values, field, value);
    return true;
  }

  /** Whether the steps match the whole text. */
  read(start: usize, end: usize, steps: usize, stepsEnd: usize): bool {
    this.cursor = start;
    this.end = end;
    this.present = 0;
    return this.readSteps(steps, stepsEnd) && this.cursor == end;
  }

  private readSteps(steps: usize, stepsEnd: usize): bool {
    for (; steps < stepsEnd; steps += STEP_SIZE) {
      const step = changetype<Step>(steps);
      if (step.kind == StepKind.Word) {
        if (!this.readWord(step)) return false;
      } else if (step.kind <= StepKind.Fraction) {
        if (!this.readNumber(step)) return false;
      } else if (step.kind == StepKind.Optional) {
        const last = steps + usize(step.extra) * STEP_SIZE;
        this.readOptional(steps + STEP_SIZE, last + STEP_SIZE);
        steps = last;
      } else if (!(step.kind == StepKind.Offset ? this.readOffset(step) : this.readZone())) {
        return false;
      }
    }
    return true;
  }

  private readOptional(steps: usize, stepsEnd: usize): void {
    const cursor = this.cursor;
    const present = this.present;
    if (this.readSteps(steps, stepsEnd)) return;
    this.cursor = cursor;
    this.present = present;
  }

  @inline private peek(): u32 {
    return this.cursor < this.end ? byteAt(this.cursor) : 0;
  }

  @inline private countDigits(start: usize, most: i32): i32 {
    const limit = min(start + usize(most), this.end);
    let cursor = start;
    while (cursor < limit && isDigit(byteAt(cursor))) cursor++;
    return i32(cursor - start);
  }

  private takeDigits(count: i32): i32 {
    let value: i64 = 0;
    for (let index = 0; index < count; index++)
      value = min(value * 10 + i64(byteAt(this.cursor + usize(index)) - ZERO), TOO_LARGE);
    this.cursor += usize(count);
    return i32(value);
  }

  private readNumber(step: Step): bool {
    const sign = this.peek();
    if (isSign(sign)) {
      if (step.style != Style.Padded && (step.style != Style.Marked || sign == PLUS)) return false;
      this.cursor++;
    }
    const available = this.countDigits(this.cursor, step.most + step.extra);
    if (available < step.fewest) return false;
    const count = max(available - step.extra, step.fewest);
    const value = this.takeDigits(count);
    if (sign == MINUS) return value != 0 && this.set(step.field, -value);
    if (step.style == Style.Padded && count > step.fewest != (sign == PLUS)) return false;
    if (step.kind == StepKind.Fraction) return this.set(step.field, value * i32(powerOfTen(9 - count)));
    return this.set(step.field, step.style == Style.Reduced ? 2000 + value : value);
  }

  @inline private takeWord(word: usize): bool {
    const size = wordSize(word);
    if (size > this.end - this.cursor) return false;
    for (let index: usize = 0; index < size; index++) {
      const wanted = byteAt(word + index);
      const difference = byteAt(this.cursor + index) ^ wanted;
      if (difference && !(difference == CASE_BIT && isLetter(wanted))) return false;
    }
    this.cursor += size;
    return true;
  }

  private readWord(step: Step): bool {
    for (let index = 0; index < step.most; index++) {
      if (this.takeWord(step.word(index))) return step.field == Field.None || this.set(step.field, step.fewest + index);
    }
    return false;
  }

  /** In seconds. If there is none, nothing is taken. */
  private takeOffset(fewestParts: i32, mostParts: i32, style: Style): i32 {
    const start = this.cursor;
    if (!isSign(this.peek())) return NO_OFFSET;
    let seconds = 0;
    let parts = 0;
    for (let unit = 3600; parts < mostParts; parts++, unit /= 60) {
      const hasColon = parts > 0 && style != Style.Plain;
      const digits = this.cursor + usize(parts == 0 || hasColon);
      if (digits >= this.end || (hasColon && this.peek() != COLON)) break;
      const count = this.countDigits(digits, 2);
      if (count < (parts == 0 && style == Style.Short ? 1 : 2)) break;
      // Only the forms that start with GMT may have 60 minutes or more.
      if (count == 2 && byteAt(digits) > ZERO + 5 && style != Style.Short) break;
      this.cursor = digits;
      seconds += this.takeDigits(count) * unit;
    }
    if (parts >= fewestParts) return byteAt(start) == MINUS ? -seconds : seconds;
    this.cursor = start;
    return NO_OFFSET;
  }

  private readOffset(step: Step): bool {
    const zero = step.word(0);
    const isZero = wordSize(zero) ? this.takeWord(zero) : !isSign(this.peek());
    const offset = isZero ? 0 : this.takeOffset(step.fewest, step.most, step.style);
    return offset != NO_OFFSET && this.set(Field.Offset, offset);
  }

  /** An offset, perhaps after UTC or GMT, or else a name for TypeScript to look up. */
  private readZone(): bool {
    const start = this.cursor;
    while (isLetter(this.peek())) this.cursor++;
    const size = u32(this.cursor - start);
    const letters = size > 3 ? 1 : (load<u32>(start) | 0x202020) & ((1 << (8 * size)) - 1);
    if (letters == LOWER_Z) return this.set(Field.Zone, 0);
    if (letters == GMT && this.peek() == ZERO) this.cursor++;
    if (size == 0 || letters == UT || letters == UTC || letters == GMT) {
      const offset = this.takeOffset(2, 3, Style.Marked);
      return offset == NO_OFFSET ? size > 0 && this.set(Field.Zone, 0) : this.set(Field.Zone, offset);
    }
    // A region goes on as Europe/Paris, NZ-CHAT or EST5EDT do.
    const joint = this.peek();
    const isJoined = (joint == SLASH || joint == MINUS || isDigit(joint)) && this.cursor + 1 < this.end;
    if (isJoined && isLetter(byteAt(this.cursor + 1))) this.skipRegion();
    this.nameStart = start;
    this.nameEnd = this.cursor;
    return this.set(Field.Zone, NAMED_ZONE);
  }

  private skipRegion(): void {
    for (; ; this.cursor++) {
      const byte = this.peek();
      if (!(isLetter(byte) || isDigit(byte) || isSign(byte) || byte == SLASH || byte == UNDERSCORE)) return;
    }
  }
}
