// Base64 as Java's MIME coders write and read it.
import { allocate } from '../core/arena';
import { byteAt, SPACE } from '../core/ascii';
import { fillOver, loadPrefix, put } from '../core/bytes';
import { Column } from '../core/column';

const PAD: u32 = 0x3d;
const LINE_BREAK: u16 = 0x0a0d;
/** The bytes that make a line of 76 digits. */
const LINE_BYTES: usize = 57;
const NO_DIGIT: u8 = 0xff;

/**
 * Sixteen values from 0 to 63 as their digits. Each of the alphabet's runs has its own distance from its values.
 * @inline
 */
function digitsOf(values: v128): v128 {
  const distances = i8x16(65, 71, -4, -4, -4, -4, -4, -4, -4, -4, -4, -4, -19, -16, 0, 0);
  const run = i8x16.sub(i8x16.sub_sat_u(values, i8x16.splat(51)), i8x16.gt_u(values, i8x16.splat(25)));
  return i8x16.add(values, i8x16.swizzle(distances, run));
}

/**
 * The first twelve bytes as sixteen values of six bits.
 * @inline
 */
function sextetsOf(bytes: v128): v128 {
  const triples = i8x16.shuffle(bytes, bytes, 2, 1, 0, 0, 5, 4, 3, 3, 8, 7, 6, 6, 11, 10, 9, 9);
  const first = v128.and(i32x4.shr_u(triples, 18), i32x4.splat(0x3f));
  const second = v128.and(i32x4.shr_u(triples, 4), i32x4.splat(0x3f00));
  const third = v128.and(i32x4.shl(triples, 10), i32x4.splat(0x3f0000));
  const fourth = v128.and(i32x4.shl(triples, 24), i32x4.splat(0x3f000000));
  return v128.or(v128.or(first, second), v128.or(third, fourth));
}

function writeLine(cursor: usize, source: usize, size: usize): usize {
  const end = cursor + ((size + 2) / 3) * 4;
  for (let done: usize = 0; done < size; done += 12, cursor += 16)
    v128.store(cursor, digitsOf(sextetsOf(loadPrefix(source + done, size - done))));
  if (size % 3) store<u8>(end - 1, PAD);
  if (size % 3 == 1) store<u8>(end - 2, PAD);
  return end;
}

export function encodeBase64(bytes: Column): Column {
  const result = Column.text(bytes.length, (bytes.totalSize * 78) / 57 + 4 * u64(bytes.length));
  let cursor = result.values;
  for (let row = 0; row < bytes.length; row++) {
    const end = bytes.end(row);
    let source = bytes.start(row);
    for (; end - source > LINE_BYTES; source += LINE_BYTES, cursor += 2) {
      cursor = writeLine(cursor, source, LINE_BYTES);
      store<u16>(cursor, LINE_BREAK);
    }
    cursor = writeLine(cursor, source, end - source);
    result.endRow(row, cursor);
  }
  return result;
}

/** The value of each byte as a digit. */
function digitTable(): usize {
  const table = allocate(256);
  fillOver(table, NO_DIGIT, 256);
  for (let value = 0; value < 64; value++)
    put<u8>(table, i8x16.extract_lane_u(digitsOf(i8x16.splat(i8(value))), 0), u8(value));
  return table;
}

/** The size of the character at an address if Java calls it white space, else 0. */
function whitespaceSize(address: usize, end: usize): usize {
  const lead = byteAt(address);
  if (lead <= SPACE) return usize(lead - 9 <= 4 || lead >= 0x1c);
  if (lead >> 4 != 0xe || end - address < 3) return 0;
  const code = ((lead & 0xf) << 12) | ((byteAt(address + 1) & 0x3f) << 6) | (byteAt(address + 2) & 0x3f);
  const isSpace = code == 0x1680 || (code - 0x2000 <= 0xa && code != 0x2007) || code == 0x205f || code == 0x3000;
  return isSpace || code == 0x2028 || code == 0x2029 ? 3 : 0;
}

/** Whether there are only digits, white space and no more padding than the digits call for. */
function isTidy(start: usize, end: usize, table: usize): bool {
  let digits = 0;
  let pads = 0;
  for (let cursor = start; cursor < end; cursor++) {
    if (load<u8>(table + byteAt(cursor)) != NO_DIGIT) digits++;
    else if (byteAt(cursor) == PAD) pads++;
    else if (whitespaceSize(cursor, end)) cursor += whitespaceSize(cursor, end) - 1;
    else return false;
  }
  return pads == 0 || pads == (-digits & 3);
}

/** Whether the rest of a text, from its first padding on, may follow a last group of so many digits. */
function endsWell(rest: usize, end: usize, digits: i32, table: usize): bool {
  if (digits == 1) return false;
  if (rest == end) return true;
  if (digits == 0 || (digits == 2 && (rest + 1 == end || byteAt(rest + 1) != PAD))) return false;
  while (rest < end && load<u8>(table + byteAt(rest)) == NO_DIGIT) rest++;
  return rest == end;
}

/** Bytes outside the alphabet are skipped, unless `strict`. Null where the text ends badly. */
export function decodeBase64(text: Column, strict: bool): Column {
  const result = Column.text(text.length, (text.totalSize * 3) / 4);
  const table = digitTable();
  let cursor = result.values;
  for (let row = 0; row < text.length; row++) {
    const end = text.end(row);
    let source = text.start(row);
    let group: u32 = 0;
    let digits = 0;
    for (; source < end && byteAt(source) != PAD; source++) {
      const value = load<u8>(table + byteAt(source));
      if (value == NO_DIGIT) continue;
      group = (group << 6) | value;
      if (++digits < 4) continue;
      store<u32>(cursor, bswap<u32>(group << 8));
      cursor += 3;
      digits = 0;
    }
    store<u32>(cursor, bswap<u32>(group << u32(32 - 6 * digits)));
    cursor += usize(max(digits - 1, 0));
    if (!endsWell(source, end, digits, table) || (strict && !isTidy(text.start(row), end, table))) result.setNull(row);
    result.endRow(row, cursor);
  }
  return result;
}
