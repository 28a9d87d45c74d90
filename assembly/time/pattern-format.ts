// Writes dates and times by a pattern, as Java's DateTimeFormatter does.
import { eightDigits, writeDigits } from '../cast/write-numbers';
import { COLON, MINUS, PLUS } from '../core/ascii';
import { Column } from '../core/column';
import { digitCount, floorDivide } from '../math/integers';
import { civilDate, dayOf, MICROS_PER_DAY, MICROS_PER_SECOND, monthOf, yearOf } from './calendar';
import { clockField, dateField } from './fields';
import { Layout, pickBytes, Step, STEP_SIZE, wordSize } from './pattern';
import { Field, StepKind, Style } from './kinds';

const EIGHT_ZEROS: u64 = 0x3030303030303030;
/** The years 0 to 9999, which have four digits and no sign. */
const FIRST_PLAIN_DAY: i64 = -719_528;
const LAST_PLAIN_DAY: i64 = 2_932_896;

/** @inline */
function writeWord(cursor: usize, word: usize): usize {
  v128.store(cursor, v128.load(word));
  return cursor + wordSize(word);
}

function writeNumber(cursor: usize, step: Step, value: i32): usize {
  if (step.style == Style.Reduced) value = abs(value) % 100;
  const digits = digitCount(u64(abs(value)));
  if (value < 0) store<u8>(cursor++, MINUS);
  else if (step.style == Style.Padded && digits > step.fewest) store<u8>(cursor++, PLUS);
  return writeDigits(cursor, u64(abs(value)), max(digits, step.fewest));
}

function writeOffset(cursor: usize, step: Step, offset: i32): usize {
  const hours = abs(offset) / 3600;
  const minutes = (abs(offset) / 60) % 60;
  const seconds = step.most == 3 ? abs(offset) % 60 : 0;
  if ((hours | minutes | seconds) == 0) return writeWord(cursor, step.word(0));
  store<u8>(cursor, offset < 0 ? MINUS : PLUS);
  cursor = writeDigits(cursor + 1, u64(hours), step.style == Style.Short && hours < 10 ? 1 : 2);
  const parts = seconds ? 3 : minutes ? 2 : step.fewest;
  for (let part = 1; part < parts; part++) {
    if (step.style != Style.Plain) store<u8>(cursor++, COLON);
    cursor = writeDigits(cursor, u64(part == 1 ? minutes : seconds), 2);
  }
  return cursor;
}

/** @inline */
function writeByLayout(cursor: usize, layout: usize, date: i64, seconds: u32, micros: u32): void {
  const year = u32(yearOf(date));
  const datePairs = u64(year / 100) | (u64(year % 100) << 16) | (u64(monthOf(date)) << 32) | (u64(dayOf(date)) << 48);
  const clockPairs = u64(seconds / 3600) | (u64((seconds / 60) % 60) << 16) | (u64(seconds % 60) << 32);
  const pairs = i64x2.replace_lane(i64x2.splat(datePairs), 1, clockPairs);
  const tens = i16x8.shr_u(i16x8.mul(pairs, i16x8.splat(103)), 10);
  const digits = v128.or(tens, i16x8.shl(i16x8.sub(pairs, i16x8.mul(tens, i16x8.splat(10))), 8));
  const fraction = i64x2.splat(eightDigits(micros * 100));
  for (let half: usize = 0; half < 32; half += 16) {
    const picked = pickBytes(digits, fraction, v128.load(layout + half, Layout.Picks));
    v128.store(cursor + half, v128.or(picked, v128.load(layout + half, Layout.Template)));
  }
}

function writeBySteps(
  cursor: usize,
  steps: usize,
  end: usize,
  days: i32,
  seconds: u32,
  micros: u32,
  offset: i32,
): usize {
  const date = civilDate(days);
  for (; steps < end; steps += STEP_SIZE) {
    const step = changetype<Step>(steps);
    const field = step.field;
    if (field == Field.None) {
      cursor = writeWord(cursor, step.word(0));
    } else if (step.kind == StepKind.Fraction) {
      store<u64>(cursor, eightDigits(micros * 100));
      store<u64>(cursor, EIGHT_ZEROS, 8);
      cursor += usize(step.most);
    } else if (step.kind == StepKind.Offset) {
      cursor = writeOffset(cursor, step, offset);
    } else {
      const value = field < Field.Hour ? dateField(field, days, date) : i32(clockField(field, seconds, micros));
      if (step.kind == StepKind.Word) cursor = writeWord(cursor, step.word(value - step.fewest));
      else cursor = writeNumber(cursor, step, value);
    }
  }
  return cursor;
}

/**
 * `locals` are dates or times on the wall, and `instants` the same moments in UTC. No row's text is
 * longer than `longest`. A pattern without a layout has a `layoutSize` of -1.
 */
export function formatByPattern(
  locals: Column,
  instants: Column,
  steps: usize,
  stepCount: i32,
  longest: i32,
  layout: usize,
  layoutSize: i32,
): Column {
  const text = Column.text(locals.length, u64(locals.length) * u64(longest));
  const end = steps + usize(stepCount) * STEP_SIZE;
  const isTime = locals.width == 8;
  let cursor = text.values;
  for (let row = 0; row < locals.length; row++) {
    if (locals.isValid(row)) {
      const value = locals.integer(row);
      const days = isTime ? floorDivide(value, MICROS_PER_DAY) : value;
      const time = isTime ? u64(value - days * MICROS_PER_DAY) : 0;
      const seconds = u32(time / u64(MICROS_PER_SECOND));
      const micros = u32(time) - seconds * u32(MICROS_PER_SECOND);
      if (layoutSize >= 0 && days >= FIRST_PLAIN_DAY && days <= LAST_PLAIN_DAY) {
        writeByLayout(cursor, layout, civilDate(i32(days)), seconds, micros);
        cursor += usize(layoutSize);
      } else {
        const offset = i32((value - instants.integer(row)) / MICROS_PER_SECOND);
        cursor = writeBySteps(cursor, steps, end, i32(days), seconds, micros, offset);
      }
    }
    text.endRow(row, cursor);
  }
  return text;
}
