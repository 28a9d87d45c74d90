// Changing well-formed text character by character. A character is packed in a word: its bytes, then their count.
import { allocateArray } from '../core/arena';
import { byteAt } from '../core/ascii';
import { at, findBytes, put } from '../core/bytes';
import { Column, Columns } from '../core/column';
import { TextWriter } from '../core/text-writer';
import { characterSize, countCharacters } from '../core/utf8';
import { hasCodePoint } from './character-set';
import { codePointAt, skipWideCharacters } from './characters';

const ASCII_CODES = 128;

/** @inline */
function packed(address: usize): u64 {
  return (u64(characterSize(byteAt(address))) << 32) | u64(load<u32>(address));
}

/** @inline */
function writePacked(cursor: usize, character: u64): usize {
  store<u32>(cursor, u32(character));
  return cursor + usize(character >> 32);
}

/** What a character's first place in `from` holds in `to`, which may be nothing. */
function translated(character: usize, from: Column, to: Column, row: i32): u64 {
  const found = findBytes(from.start(row), from.end(row), character, characterSize(byteAt(character)));
  if (found == from.end(row)) return packed(character);
  const twin = skipWideCharacters(to.start(row), to.end(row), countCharacters(from.start(row), found));
  return twin == to.end(row) ? 0 : packed(twin);
}

/** A table with each ASCII character as itself. */
function asciiTable(): usize {
  const table = allocateArray<u64>(ASCII_CODES);
  for (let code = 0; code < ASCII_CODES; code++) put<u64>(table, code, (u64(1) << 32) | u64(code));
  return table;
}

export function translateText(text: Column, from: Column, to: Column): Column {
  const writer = TextWriter.create(text.length, text.totalSize + 1024);
  const tabled: u32 = from.isConstant && to.isConstant ? ASCII_CODES : 0;
  const table = asciiTable();
  for (let code = 0; code < i32(tabled); code++) put<u64>(table, code, translated(table + 8 * code, from, to, 0));
  for (let row = 0; row < text.length; row++) {
    writer.reserve(4 * text.size(row));
    let cursor = writer.cursor;
    for (let source = text.start(row), end = text.end(row); source < end;) {
      const lead = byteAt(source);
      cursor = writePacked(cursor, lead < tabled ? at<u64>(table, lead) : translated(source, from, to, row));
      source += characterSize(lead);
    }
    writer.cursor = cursor;
    writer.endRow(row);
  }
  return writer.column;
}

function masked(character: usize, sets: Columns, masks: Columns): u64 {
  const code = codePointAt(character);
  let kind = 0;
  while (kind < sets.count && !hasCodePoint(sets.at(kind).values, code)) kind++;
  return packed(masks.at(kind).isValid(0) ? masks.at(kind).values : character);
}

/** Puts the constant mask of the first set that holds a character, or else the last mask. A null mask keeps it. */
export function maskText(text: Column, sets: Columns, masks: Columns): Column {
  const writer = TextWriter.create(text.length, text.totalSize + 1024);
  const table = asciiTable();
  for (let code = 0; code < ASCII_CODES; code++) put<u64>(table, code, masked(table + 8 * code, sets, masks));
  for (let row = 0; row < text.length; row++) {
    writer.reserve(4 * text.size(row));
    let cursor = writer.cursor;
    for (let source = text.start(row), end = text.end(row); source < end;) {
      const lead = byteAt(source);
      cursor = writePacked(cursor, lead < 0x80 ? at<u64>(table, lead) : masked(source, sets, masks));
      source += characterSize(lead);
    }
    writer.cursor = cursor;
    writer.endRow(row);
  }
  return writer.column;
}
