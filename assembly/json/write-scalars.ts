// Strings and floats as Jackson writes them.
import { Shortest } from '../cast/shortest';
import { LONGEST_FLOAT, writeFloat } from '../cast/write-numbers';
import { byteAt, SPACE, UPPER_A, ZERO } from '../core/ascii';
import { lanesWithin } from '../core/bytes';
import { TextWriter } from '../core/text-writer';
import { BACKSLASH, LOWER_U, QUOTE, specialLanes } from './characters';

/** The letter for each control character that has a short escape: b, t, n, f and r. */
const SHORT_ESCAPES = memory.data<u8>([0, 0, 0, 0, 0, 0, 0, 0, 0x62, 0x74, 0x6e, 0, 0x66, 0x72, 0, 0]);
const FIRST_FOUR_BYTE_LEAD: u8 = 0xf0;

function writeUnitEscape(out: TextWriter, unit: u32): void {
  out.writeByte(BACKSLASH);
  out.writeByte(LOWER_U);
  for (let shift = 12; shift >= 0; shift -= 4) {
    const digit = (unit >> u32(shift)) & 15;
    out.writeByte(digit < 10 ? ZERO + digit : UPPER_A + digit - 10);
  }
}

/** Escapes one character, and returns the address after it. */
function writeEscape(out: TextWriter, source: usize, end: usize): usize {
  const byte = byteAt(source);
  if (byte >= FIRST_FOUR_BYTE_LEAD) {
    if (source + 4 > end) {
      out.writeByte(byte);
      return source + 1;
    }
    let point = byte & 7;
    for (let index: usize = 1; index < 4; index++) point = (point << 6) | (byteAt(source + index) & 0x3f);
    writeUnitEscape(out, 0xd800 + ((point - 0x10000) >> 10));
    writeUnitEscape(out, 0xdc00 + (point & 0x3ff));
    return source + 4;
  }
  const letter = byte >= SPACE ? byte : byte < 16 ? byteAt(SHORT_ESCAPES + byte) : 0;
  if (letter) {
    out.writeByte(BACKSLASH);
    out.writeByte(letter);
  } else {
    writeUnitEscape(out, byte);
  }
  return source + 1;
}

/** Jackson's byte writer, unlike its character writer, `escapesPairs`: characters past U+FFFF. */
export function writeString(out: TextWriter, source: usize, size: usize, escapesPairs: bool): void {
  const end = source + size;
  out.reserve(size + 2);
  let cursor = out.cursor;
  store<u8>(cursor++, QUOTE);
  while (source < end) {
    const bytes = v128.load(source);
    v128.store(cursor, bytes);
    let special = specialLanes(bytes);
    if (escapesPairs) special |= i8x16.bitmask(i8x16.ge_u(bytes, i8x16.splat(i8(FIRST_FOUR_BYTE_LEAD))));
    special &= lanesWithin(end - source);
    const plain = special ? usize(ctz(special)) : min<usize>(end - source, 16);
    cursor += plain;
    source += plain;
    if (!special) continue;
    out.cursor = cursor;
    source = writeEscape(out, source, end);
    out.reserve(end - source + 1);
    cursor = out.cursor;
  }
  store<u8>(cursor, QUOTE);
  out.cursor = cursor + 1;
}

/** JSON has no NaN or infinities, so they become strings. */
export function writeJsonFloat(out: TextWriter, value: f64, isSingle: bool, shortest: Shortest): void {
  if (!isFinite(value)) out.writeByte(QUOTE);
  out.reserve(LONGEST_FLOAT);
  out.cursor = writeFloat(out.cursor, value, isSingle, shortest);
  if (!isFinite(value)) out.writeByte(QUOTE);
}
