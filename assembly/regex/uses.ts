// What the SQL functions do with matches. The text is well formed, and null wherever an argument is.
import { byteAt } from '../core/ascii';
import { copyOver } from '../core/bytes';
import { Column } from '../core/column';
import { TextWriter } from '../core/text-writer';
import { countCharacters, isContinuation } from '../core/utf8';
import { skipWideCharacters } from '../text/characters';
import { PieceWriter } from '../text/piece-writer';
import { findNext } from './matcher';
import { Search } from './state';
import { Fault } from './kinds';

/** As in src/sql/regex/replacement.ts: bytes that UTF-8 never uses. A group's number follows in two bytes. */
const GROUP: u32 = 0xff;
const BROKEN: u32 = 0xfe;

export function newRegexSearch(program: usize, text: Column): usize {
  return changetype<usize>(Search.create(program, text));
}

export function regexFault(handle: usize): i32 {
  return changetype<Search>(handle).fault;
}

export function regexFaultRow(handle: usize): i32 {
  return changetype<Search>(handle).row;
}

/**
 * Text cannot be cut between the halves of a character.
 * @inline
 */
function checkCut(search: Search, address: usize): void {
  if (address && address < search.end && isContinuation(byteAt(address))) search.fault = Fault.SplitsCharacter;
}

/** @inline */
function mayTakeGroup(search: Search, group: i32): bool {
  if (u32(group) > u32(search.program.groups)) search.fault = Fault.NoSuchGroup;
  else if (search.groupEnd(group) > search.groupStart(group)) checkCut(search, search.groupStart(group));
  return search.fault == Fault.None;
}

export function regexTest(handle: usize, text: Column): Column {
  const search = changetype<Search>(handle);
  const flags = Column.of<u8>(text.length);
  for (let row = 0; row < text.length; row++)
    flags.set<bool>(row, search.begin(text, row, text.start(row)) && findNext(search));
  return flags;
}

export function regexCount(handle: usize, text: Column): Column {
  const search = changetype<Search>(handle);
  const counts = Column.of<i32>(text.length);
  for (let row = 0; row < text.length; row++) {
    let count = 0;
    if (search.begin(text, row, text.start(row))) while (findNext(search)) count++;
    counts.set<i32>(row, count);
  }
  return counts;
}

/** The first match's position from 1, or 0. */
export function regexPosition(handle: usize, text: Column): Column {
  const search = changetype<Search>(handle);
  const positions = Column.of<i32>(text.length);
  for (let row = 0; row < text.length; row++) {
    const found = search.begin(text, row, text.start(row)) && findNext(search);
    positions.set<i32>(row, found ? countCharacters(text.start(row), search.groupStart(0)) + 1 : 0);
  }
  return positions;
}

/** A group of the first match. Without a match the row is empty, or else null. */
export function regexExtract(handle: usize, text: Column, groups: Column, orNull: bool): Column {
  const search = changetype<Search>(handle);
  const result = Column.text(text.length, text.totalSize);
  let cursor = result.values;
  for (let row = 0; row < text.length; row++) {
    const group = groups.get<i32>(row);
    if (search.begin(text, row, text.start(row)) && findNext(search) && mayTakeGroup(search, group)) {
      const size = search.groupEnd(group) - search.groupStart(group);
      copyOver(cursor, search.groupStart(group), size);
      cursor += size;
    } else if (orNull) result.setNull(row);
    result.endRow(row, cursor);
  }
  return result;
}

export function regexExtractAll(handle: usize, text: Column, groups: Column): Column {
  const search = changetype<Search>(handle);
  const writer = PieceWriter.create(text);
  for (let row = 0; row < text.length; row++) {
    const group = groups.get<i32>(row);
    if (search.begin(text, row, text.start(row))) {
      while (findNext(search) && mayTakeGroup(search, group))
        writer.add(search.groupStart(group), search.groupEnd(group));
    }
    writer.endRow(row);
  }
  return writer.finish();
}

export function regexSplit(handle: usize, text: Column, limits: Column): Column {
  const search = changetype<Search>(handle);
  const writer = PieceWriter.create(text);
  for (let row = 0; row < text.length; row++) {
    let start = text.start(row);
    if (search.begin(text, row, start)) {
      for (let left = limits.get<i32>(row); left != 1 && findNext(search);) {
        // An empty match at the very start makes no piece.
        if (search.groupEnd(0) == search.start) continue;
        checkCut(search, search.groupStart(0));
        writer.add(start, search.groupStart(0));
        start = search.groupEnd(0);
        left -= i32(left > 0);
      }
      writer.add(start, search.end);
    }
    writer.endRow(row);
  }
  return writer.finish();
}

/** @inline */
function writeReplacement(writer: TextWriter, search: Search, template: usize, end: usize): void {
  for (; template < end; template++) {
    const byte = byteAt(template);
    if (byte < BROKEN) writer.writeByte(byte);
    else if (byte == GROUP) {
      const group = i32(load<u16>(template + 1));
      if (mayTakeGroup(search, group))
        writer.write(search.groupStart(group), search.groupEnd(group) - search.groupStart(group));
      template += 2;
    } else search.fault = Fault.BadReplacement;
  }
}

/** Replaces each match after the first `skipped` characters. */
export function regexReplace(handle: usize, text: Column, templates: Column, skipped: i32): Column {
  const search = changetype<Search>(handle);
  const writer = TextWriter.create(text.length, text.totalSize + text.totalSize / 4);
  for (let row = 0; row < text.length; row++) {
    const end = text.end(row);
    let copied = text.start(row);
    const start = skipped ? skipWideCharacters(copied, end, skipped) : copied;
    if ((skipped == 0 || start < end) && search.begin(text, row, start)) {
      while (findNext(search)) {
        writer.write(copied, search.groupStart(0) - copied);
        const written = writer.cursor - writer.column.values;
        writeReplacement(writer, search, templates.start(row), templates.end(row));
        copied = search.groupEnd(0);
        // Nothing put in the place of nothing leaves a character whole.
        if (copied > search.groupStart(0) || writer.cursor - writer.column.values > written)
          checkCut(search, search.groupStart(0));
      }
    }
    writer.write(copied, end - copied);
    writer.endRow(row);
  }
  return writer.column;
}
