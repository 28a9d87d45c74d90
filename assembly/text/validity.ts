// Well-formed UTF-8, by table 3-7 of the Unicode standard.
import { byteAt } from '../core/ascii';
import { at } from '../core/bytes';
import { Column } from '../core/column';
import { TextWriter } from '../core/text-writer';
import { characterSize, isContinuation, isUtf8 } from '../core/utf8';
import { codePointAt, writeCodePoint } from './characters';

const REPLACEMENT: u32 = 0xfffd;
const SURROGATE_LEAD: u32 = 0xed;

/** How many bytes of a character that is not ASCII are as they should be. */
function soundSize(address: usize, end: usize, allowsSurrogates: bool): usize {
  const lead = byteAt(address);
  const size = min(characterSize(lead), end - address);
  const least: u32 = lead == 0xe0 ? 0xa0 : lead == 0xf0 ? 0x90 : 0x80;
  const most: u32 = lead == SURROGATE_LEAD && !allowsSurrogates ? 0x9f : lead == 0xf4 ? 0x8f : 0xbf;
  if (size == 1 || byteAt(address + 1) < least || byteAt(address + 1) > most) return 1;
  let sound: usize = 2;
  while (sound < size && isContinuation(byteAt(address + sound))) sound++;
  return sound;
}

/** The address of the first malformed character, or `end`. */
function findMalformed(cursor: usize, end: usize): usize {
  while (cursor < end) {
    if (byteAt(cursor) < 0x80) {
      cursor += usize(ctz(i8x16.bitmask(v128.load(cursor)) | 0x10000));
      continue;
    }
    const size = soundSize(cursor, end, false);
    if (size == 1 || size != characterSize(byteAt(cursor))) return cursor;
    cursor += size;
  }
  return end;
}

export function wellFormedRows(text: Column): Column {
  const flags = Column.of<u8>(text.length);
  for (let row = 0; row < text.length; row++)
    flags.set<bool>(row, findMalformed(text.start(row), text.end(row)) == text.end(row));
  return flags;
}

/** Whether all stored rows are well formed: they are if their bytes together are, and none starts inside a character. */
export function isWellFormed(text: Column): bool {
  const end = text.end(text.length - 1);
  const offsets = text.offsets;
  const values = text.values;
  let splits = 0;
  for (let row = 1, length = text.length; row < length; row++) {
    const start = values + at<usize>(offsets, row);
    splits |= i32(start < end) & i32(isContinuation(byteAt(start)));
  }
  return splits == 0 && isUtf8(values, end);
}

/** Puts U+FFFD for each malformed part. Java takes an encoded surrogate as one part, and Spark as three. */
export function repairText(text: Column, asJava: bool): Column {
  const writer = TextWriter.create(text.length, text.totalSize);
  for (let row = 0; row < text.length; row++) {
    const end = text.end(row);
    for (let source = text.start(row); source < end;) {
      const malformed = findMalformed(source, end);
      writer.write(source, malformed - source);
      if (malformed == end) break;
      writer.reserve(3);
      writer.cursor = writeCodePoint(writer.cursor, REPLACEMENT);
      source = malformed + soundSize(malformed, end, asJava);
    }
    writer.endRow(row);
  }
  return writer.column;
}

/** Each row's first code point, or 0. */
export function firstCodePoints(text: Column): Column {
  const codes = Column.of<u32>(text.length);
  for (let row = 0; row < text.length; row++) {
    const start = text.start(row);
    const isSound = byteAt(start) < 0x80 || findMalformed(start, min(start + 4, text.end(row))) != start;
    codes.set<u32>(row, text.size(row) == 0 ? 0 : isSound ? codePointAt(start) : REPLACEMENT);
  }
  return codes;
}
