// The flags and the width of a specifier of `format_string`.
import { byteAt, MINUS, SPACE, ZERO } from '../core/ascii';
import { fillOver } from '../core/bytes';
import { Column } from '../core/column';
import { TextWriter } from '../core/text-writer';
import { isContinuation } from '../core/utf8';
import { Padding } from './kinds';

const OPENING: u32 = 0x28;
const CLOSING: u32 = 0x29;
const FIRST_OF_NAN: u32 = 0x4e;
const FIRST_OF_INFINITY: u32 = 0x49;

/** The length that Java sees, in which a character of four bytes counts twice. */
function javaLength(start: usize, end: usize): i32 {
  let length = 0;
  for (let cursor = start; cursor < end; cursor++)
    length += i32(!isContinuation(byteAt(cursor))) + i32(byteAt(cursor) >= 0xf0);
  return length;
}

function writeRun(writer: TextWriter, byte: u32, count: i32): void {
  if (count <= 0) return;
  writer.reserve(usize(count));
  fillOver(writer.cursor, u8(byte), usize(count));
  writer.cursor += usize(count);
}

/**
 * Pads each text to `width`. The rest is for numbers: `prefix` goes before those that are not negative,
 * and `parenthesized` puts the others in parentheses. NaN gets no prefix, and neither it nor infinity zeros.
 */
export function layOutFields(text: Column, width: i32, padding: Padding, prefix: Column, parenthesized: bool): Column {
  const writer = TextWriter.create(text.length, text.totalSize + u64(text.length) * u64(width));
  for (let row = 0; row < text.length; row++) {
    const end = text.end(row);
    const negative = text.size(row) > 0 && byteAt(text.start(row)) == MINUS;
    const start = text.start(row) + usize(negative);
    const isWord = byteAt(start) == FIRST_OF_NAN || byteAt(start) == FIRST_OF_INFINITY;
    const prefixSize: usize = negative || byteAt(start) == FIRST_OF_NAN ? 0 : prefix.size(row);
    const missing = width - javaLength(start, end) - i32(prefixSize) - (negative ? 1 + i32(parenthesized) : 0);
    const padded = padding == Padding.Zeros && isWord ? Padding.SpacesBefore : padding;
    if (padded == Padding.SpacesBefore) writeRun(writer, SPACE, missing);
    if (negative) writer.writeByte(parenthesized ? OPENING : MINUS);
    else writer.write(prefix.start(row), prefixSize);
    if (padded == Padding.Zeros) writeRun(writer, ZERO, missing);
    writer.write(start, end - start);
    if (negative && parenthesized) writer.writeByte(CLOSING);
    if (padded == Padding.SpacesAfter) writeRun(writer, SPACE, missing);
    writer.endRow(row);
  }
  return writer.column;
}
