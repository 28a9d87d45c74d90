// URLs by the rules of java.net.URI, and the encoding of HTML forms.
import { byteAt, CASE_BIT, COLON, MINUS, PLUS, SLASH, SPACE, ZERO } from '../core/ascii';
import { copyOver, findByte } from '../core/bytes';
import { Column, Columns } from '../core/column';
import { characterSize } from '../core/utf8';
import { hasAscii, hasCodePoint, lanesOutside } from './character-set';
import { codePointAt } from './characters';
import { hexValue, hostEnd, isPort } from './url-host';

/** Both as in src/sql/functions/strings/url.ts. */
const enum Part {
  Protocol,
  Authority,
  UserInfo,
  Host,
  Path,
  Query,
  File,
  Ref,
}
const enum Allowed {
  Scheme,
  UserInfo,
  Authority,
  Path,
  Anywhere,
}

const HASH: u8 = 0x23;
const PERCENT: u32 = 0x25;
const QUESTION_MARK: u8 = 0x3f;
const AT: u8 = 0x40;

/** The part that is asked for, and where it was found in the current URL. */
let wantedPart = 0;
let partStart: usize = 0;
let partEnd: usize = 0;

/** @inline */
function found(part: Part, start: usize, end: usize): void {
  if (part != wantedPart) return;
  partStart = start;
  partEnd = end;
}

/** @inline */
function isEscape(address: usize, end: usize): bool {
  return address + 2 < end && (hexValue(byteAt(address + 1)) | hexValue(byteAt(address + 2))) >= 0;
}

/** Whether the text has only the set's characters and escapes such as %20. */
function isAllowed(set: Column, cursor: usize, end: usize): bool {
  while (cursor < end) {
    const ascii = usize(ctz(lanesOutside(set.values, v128.load(cursor)) | 0x10000));
    cursor += ascii;
    if (ascii == 16 || cursor >= end) continue;
    if (byteAt(cursor) == PERCENT ? !isEscape(cursor, end) : !hasCodePoint(set.values, codePointAt(cursor)))
      return false;
    cursor += characterSize(byteAt(cursor));
  }
  return true;
}

/** An authority that is not `user@host:port` may still be a plain name, without a host. */
function readAuthority(sets: Columns, start: usize, end: usize): bool {
  found(Part.Authority, start, end);
  const at = findByte(start, end, AT);
  const host = at < end ? at + 1 : start;
  const port = hostEnd(host, end);
  if (port == 0 || !isPort(port, end) || (at < end && !isAllowed(sets.at(Allowed.UserInfo), start, at)))
    return isAllowed(sets.at(Allowed.Authority), start, end);
  if (at < end) found(Part.UserInfo, start, at);
  found(Part.Host, host, port);
  return true;
}

function readUrl(sets: Columns, start: usize, end: usize): bool {
  const hash = findByte(start, end, HASH);
  const question = findByte(start, hash, QUESTION_MARK);
  const colon = findByte(start, question, u8(COLON));
  if (hash < end) found(Part.Ref, hash + 1, end);
  if (!isAllowed(sets.at(Allowed.Anywhere), hash + 1, end)) return false;
  if (colon < findByte(start, question, u8(SLASH))) {
    if ((byteAt(start) | CASE_BIT) - 0x61 >= 26 || colon + 1 == hash) return false;
    found(Part.Protocol, start, colon);
    for (; start < colon; start++) if (!hasAscii(sets.at(Allowed.Scheme).values, byteAt(start))) return false;
    if (byteAt(++start) != SLASH) return isAllowed(sets.at(Allowed.Anywhere), start, hash);
  }
  if (start + 2 <= question && byteAt(start) == SLASH && byteAt(start + 1) == SLASH) {
    const authority = start + 2;
    start = findByte(authority, question, u8(SLASH));
    if (start > authority ? !readAuthority(sets, authority, start) : start == end) return false;
  }
  found(Part.Path, start, question);
  found(Part.File, start, hash);
  if (question < hash) found(Part.Query, question + 1, hash);
  return isAllowed(sets.at(Allowed.Path), start, question) && isAllowed(sets.at(Allowed.Anywhere), question, hash);
}

/** A part of each URL, or null if it has none. `sound` is set for the rows that are URLs. */
export function urlParts(urls: Column, part: i32, sets: Columns, sound: Column): Column {
  const result = Column.text(urls.length, urls.totalSize);
  let cursor = result.values;
  wantedPart = part;
  for (let row = 0; row < urls.length; row++) {
    partStart = 0;
    sound.set<bool>(row, readUrl(sets, urls.start(row), urls.end(row)));
    if (partStart && sound.get<bool>(row)) {
      copyOver(cursor, partStart, partEnd - partStart);
      cursor += partEnd - partStart;
    } else result.setNull(row);
    result.endRow(row, cursor);
  }
  return result;
}

/** @inline */
function hexDigit(value: u32): u32 {
  return value + (value < 10 ? ZERO : 0x41 - 10);
}

/** Escapes all but the characters of a set. */
export function encodeUrls(text: Column, kept: Column): Column {
  const result = Column.text(text.length, 3 * text.totalSize);
  const set = kept.values;
  let cursor = result.values;
  for (let row = 0; row < text.length; row++) {
    for (let source = text.start(row), end = text.end(row); source < end; source++) {
      const byte = byteAt(source);
      if (byte == SPACE || hasAscii(set, byte)) store<u8>(cursor++, byte == SPACE ? PLUS : byte);
      else {
        store<u32>(cursor, PERCENT | (hexDigit(byte >> 4) << 8) | (hexDigit(byte & 15) << 16));
        cursor += 3;
      }
    }
    result.endRow(row, cursor);
  }
  return result;
}

/** Negative if it is no escape. Java reads it as a signed number, so %+1 and %-0 pass. */
function escapedByte(address: usize, end: usize): i32 {
  if (address + 2 >= end) return -1;
  const high = byteAt(address + 1);
  const low = hexValue(byteAt(address + 2));
  return high == PLUS || (high == MINUS && low == 0) ? low : (hexValue(high) << 4) | low;
}

/** A row with a broken escape fails. The result may not be well formed. */
export function decodeUrls(text: Column): Column {
  const result = Column.text(text.length, text.totalSize);
  let cursor = result.values;
  for (let row = 0; row < text.length; row++) {
    for (let source = text.start(row), end = text.end(row); source < end; source++) {
      let byte = i32(byteAt(source));
      if (byte == PLUS) byte = SPACE;
      else if (byte == PERCENT) {
        byte = escapedByte(source, end);
        if (byte < 0) result.setNull(row);
        source += 2;
      }
      store<u8>(cursor++, byte);
    }
    result.endRow(row, cursor);
  }
  return result;
}
