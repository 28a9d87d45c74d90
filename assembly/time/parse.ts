// Text to dates and timestamps, as Spark's casts read them. What cannot be read becomes null.
import { allocateRecord } from '../core/arena';
import {
  byteAt,
  COLON,
  DOT,
  dropControls,
  isDigit,
  isSign,
  MINUS,
  skipBlanks,
  skipControls,
  SPACE,
  UPPER_T,
  UPPER_Z,
  ZERO,
} from '../core/ascii';
import { lanesWithin } from '../core/bytes';
import { Column } from '../core/column';
import { powerOfTen, productOverflows } from '../math/integers';
import { daysOf, isDate, MICROS_PER_DAY, MICROS_PER_SECOND, SECONDS_PER_DAY } from './calendar';
import {
  DATE_SIZE,
  isoFields,
  lanesInIsoForm,
  LARGEST_OFFSET,
  parseOffsetTimestamps,
  parsePlainDates,
  parsePlainTimestamps,
  twoDigitsAt,
  Zone,
} from './parse-iso';

const UTC: u32 = 0x435455;

/** Reads fields one after another. A fault clears `valid`, and reading may go on harmlessly. */
@unmanaged
class TimeReader {
  cursor: usize;
  end: usize;
  valid: bool;
  /** How many of year, month and day were written. */
  dateFields: i32;

  @inline open(start: usize, end: usize): void {
    this.cursor = skipControls(start, end);
    this.end = dropControls(this.cursor, end);
    this.valid = true;
  }

  @inline get atEnd(): bool {
    return this.cursor >= this.end;
  }

  @inline take(byte: u32): bool {
    const found = !this.atEnd && byteAt(this.cursor) == byte;
    this.cursor += usize(found);
    return found;
  }

  @inline number(fewestDigits: usize, mostDigits: usize): i32 {
    const start = this.cursor;
    let cursor = start;
    let value = 0;
    for (; cursor < this.end && isDigit(byteAt(cursor)); cursor++) value = value * 10 + i32(byteAt(cursor) - ZERO);
    this.cursor = cursor;
    if (cursor - start < fewestDigits || cursor - start > mostDigits) this.valid = false;
    return this.valid ? value : 0;
  }

  /** A year, and perhaps a month and a day, as days since 1970. */
  date(mostYearDigits: usize): i64 {
    const negative = byteAt(this.cursor) == MINUS;
    if (isSign(byteAt(this.cursor))) this.cursor++;
    const year = this.number(4, mostYearDigits) * (negative ? -1 : 1);
    const hasMonth = this.take(MINUS);
    const month = hasMonth ? this.number(1, 2) : 1;
    const hasDay = hasMonth && this.take(MINUS);
    const day = hasDay ? this.number(1, 2) : 1;
    this.dateFields = 1 + i32(hasMonth) + i32(hasDay);
    if (!isDate(year, month, day)) this.valid = false;
    return daysOf(year, month, day);
  }

  /** Tells whether a time follows the date; anything else that does is a fault. */
  @inline startsTime(): bool {
    if (this.atEnd) return false;
    if (this.dateFields < 3 || !(this.take(SPACE) || this.take(UPPER_T))) this.valid = false;
    return this.valid;
  }

  /** An hour, and perhaps minutes, seconds and a fraction, in microseconds. Only seconds may have a zone after them. */
  time(): i64 {
    const hour = this.number(1, 2);
    return this.timeFrom(hour, this.take(COLON) ? this.number(1, 2) : 0);
  }

  /** The same, once the minutes have been read. */
  @inline timeFrom(hour: i32, minute: i32): i64 {
    const hasSecond = this.take(COLON);
    const second = hasSecond ? this.number(1, 2) : 0;
    if (hour > 23 || minute > 59 || second > 59 || !(hasSecond || this.atEnd)) this.valid = false;
    return i64(hour * 3600 + minute * 60 + second) * MICROS_PER_SECOND + this.fraction();
  }

  /** Digits past the sixth are cut off. */
  @inline fraction(): i64 {
    if (!this.take(DOT)) return 0;
    let micros: u64 = 0;
    for (let position = 5; !this.atEnd && isDigit(byteAt(this.cursor)); this.cursor++, position--) {
      if (position >= 0) micros += u64(byteAt(this.cursor) - ZERO) * powerOfTen(position);
    }
    return i64(micros);
  }

  /** Z, UTC, +hh, +hhmm or +hh:mm in seconds. Any other zone is left unread. */
  offset(): i32 {
    const start = skipBlanks(this.cursor, this.end);
    const size = this.end - start;
    let seconds = 0;
    if (isSign(byteAt(start)) && (size == 3 || size == 5 || (size == 6 && byteAt(start + 3) == COLON))) {
      const hours = twoDigits(start + 1);
      const minutes = size == 3 ? 0 : twoDigits(this.end - 2);
      seconds = hours * 3600 + minutes * 60;
      if (minutes > 59 || seconds > LARGEST_OFFSET) return 0;
    } else if (size == 1 ? byteAt(start) != UPPER_Z : size != 3 || (load<u32>(start) & 0xffffff) != UTC) {
      return 0;
    }
    this.cursor = this.end;
    return byteAt(start) == MINUS ? -seconds : seconds;
  }
}

/** The value of two digits, or 100 for anything else. */
function twoDigits(address: usize): i32 {
  const both = isDigit(byteAt(address)) && isDigit(byteAt(address + 1));
  return both ? twoDigitsAt(address) : 100;
}

/** @inline */
function isoDays(reader: TimeReader, fields: v128): i64 {
  const year = i32(i16x8.extract_lane_u(fields, 0)) * 100 + i32(i16x8.extract_lane_u(fields, 1));
  const month = i32(i16x8.extract_lane_u(fields, 2));
  const day = i32(i16x8.extract_lane_u(fields, 3));
  if (!isDate(year, month, day)) reader.valid = false;
  return daysOf(year, month, day);
}

export function parseDates(text: Column): Column {
  const dates = Column.of<i32>(text.length);
  const reader = allocateRecord<TimeReader>();
  for (let row = 0; row < text.length; row++) {
    row = parsePlainDates(text, dates.values, row);
    if (row == text.length) break;
    reader.open(text.start(row), text.end(row));
    const days = reader.date(7);
    reader.startsTime();
    dates.set<i32>(row, i32(days));
    if (!reader.valid || !dates.holds(days)) dates.setNull(row);
  }
  return dates;
}

/** Seconds and microseconds as one number; clears `valid` if that overflows. */
function toMicros(reader: TimeReader, days: i64, time: i64): i64 {
  const seconds = days * SECONDS_PER_DAY + time / MICROS_PER_SECOND;
  // Rounding towards zero keeps the least timestamp from overflowing on the way.
  const whole = seconds + i64(seconds < 0);
  const micros = seconds * MICROS_PER_SECOND + (time % MICROS_PER_SECOND);
  if (productOverflows(whole, MICROS_PER_SECOND) || (abs(seconds) > 1 && (micros ^ seconds) < 0)) reader.valid = false;
  return micros;
}

/** @inline */
function readIsoTime(reader: TimeReader, fields: v128, hasMinutes: bool): i64 {
  const midnight = isoDays(reader, fields) * MICROS_PER_DAY;
  reader.cursor += hasMinutes ? 16 : DATE_SIZE;
  if (!hasMinutes) return midnight;
  return midnight + reader.timeFrom(i16x8.extract_lane_u(fields, 4), i16x8.extract_lane_u(fields, 5));
}

/** Any form, up to its zone. A time alone falls on `today`, if that is allowed. */
function readLocalTime(reader: TimeReader, start: usize, end: usize, today: i32, allowsTimeAlone: bool): i64 {
  reader.open(start, end);
  const first = reader.cursor;
  const bytes = v128.load(first);
  const fitting = lanesInIsoForm(bytes) & lanesWithin(reader.end - first);
  if (fitting == 0xffff || (fitting == lanesWithin(DATE_SIZE) && reader.end - first == DATE_SIZE))
    return readIsoTime(reader, isoFields(bytes), fitting == 0xffff);
  const colon = first + (byteAt(first + 1) == COLON ? 1 : 2);
  if ((first == start && reader.take(UPPER_T)) || (colon < reader.end && byteAt(colon) == COLON)) {
    reader.valid = allowsTimeAlone;
    return toMicros(reader, i64(today), reader.time());
  }
  const days = reader.date(6);
  return toMicros(reader, days, reader.startsTime() ? reader.time() : 0);
}

/**
 * Fills `zones` with a Zone for each row, and defers the rows that name theirs. Unless `zoned`,
 * offsets are checked but not applied.
 */
export function parseTimestamps(text: Column, zones: Column, today: i32, zoned: bool): Column {
  const timestamps = Column.of<i64>(text.length);
  const reader = allocateRecord<TimeReader>();
  for (let row = 0; row < text.length; row++) {
    row = parsePlainTimestamps(text, timestamps.values, zones.values, row);
    if (zoned) row = parseOffsetTimestamps(text, timestamps.values, zones.values, row);
    if (row == text.length) break;
    const start = text.start(row);
    let micros = readLocalTime(reader, start, text.end(row), today, zoned);
    let zone = Zone.Absent;
    if (reader.valid && !reader.atEnd) {
      const offset = reader.offset();
      if (zoned) micros -= i64(offset) * MICROS_PER_SECOND;
      zone = reader.atEnd ? Zone.Applied : i32(reader.cursor - start) + 1;
    }
    timestamps.set<i64>(row, micros);
    zones.set<i32>(row, zone);
    if (!reader.valid) timestamps.setNull(row);
    else if (zone > 0) timestamps.defer(row);
  }
  return timestamps;
}
