// Between well-formed UTF-8 and the other charsets that Spark knows. A row fails if it cannot be converted.
import { byteAt } from '../core/ascii';
import { Column } from '../core/column';
import { characterSize } from '../core/utf8';
import { codePointAt, writeCodePoint } from './characters';

const BYTE_ORDER_MARK: u32 = 0xfeff;
const HIGH_SURROGATES: u32 = 0xd800;
const LOW_SURROGATES: u32 = 0xdc00;
const SURROGATES_EACH: u32 = 0x400;
const SUPPLEMENTARY: u32 = 0x10000;

function writeUnit(cursor: usize, unit: u32, width: usize, bigEndian: bool): usize {
  store<u32>(cursor, bigEndian ? bswap(unit) >> (32 - 8 * u32(width)) : unit);
  return cursor + width;
}

function readUnit(address: usize, width: usize, bigEndian: bool): u32 {
  const unused = 32 - 8 * u32(width);
  return (bigEndian ? bswap(load<u32>(address)) : load<u32>(address) << unused) >> unused;
}

/** `width` is the bytes of a code unit, and `most` the charset's last code point. */
export function encodeText(text: Column, width: usize, most: u32, bigEndian: bool, marksOrder: bool): Column {
  const result = Column.text(text.length, u64(width) * (text.totalSize + u64(text.length)));
  let cursor = result.values;
  for (let row = 0; row < text.length; row++) {
    if (marksOrder && text.size(row)) cursor = writeUnit(cursor, BYTE_ORDER_MARK, width, bigEndian);
    for (let source = text.start(row); source < text.end(row); source += characterSize(byteAt(source))) {
      let code = codePointAt(source);
      if (code > most) result.setNull(row);
      if (width == 2 && code >= SUPPLEMENTARY) {
        cursor = writeUnit(cursor, HIGH_SURROGATES + (code - SUPPLEMENTARY) / SURROGATES_EACH, width, bigEndian);
        code = LOW_SURROGATES + (code % SURROGATES_EACH);
      }
      cursor = writeUnit(cursor, code, width, bigEndian);
    }
    result.endRow(row, cursor);
  }
  return result;
}

export function decodeText(bytes: Column, width: usize, most: u32, bigEndian: bool, readsOrder: bool): Column {
  const result = Column.text(bytes.length, 2 * bytes.totalSize);
  let cursor = result.values;
  for (let row = 0; row < bytes.length; row++) {
    const end = bytes.end(row);
    let source = bytes.start(row);
    let big = bigEndian;
    if (readsOrder && source + width <= end) {
      big = readUnit(source, width, false) != BYTE_ORDER_MARK;
      if (readUnit(source, width, big) == BYTE_ORDER_MARK) source += width;
    }
    for (; source + width <= end; source += width) {
      let code = readUnit(source, width, big);
      if (width == 2 && code - HIGH_SURROGATES < SURROGATES_EACH && source + 4 <= end) {
        const low = readUnit(source + 2, width, big) - LOW_SURROGATES;
        if (low >= SURROGATES_EACH) break;
        code = SUPPLEMENTARY + (code - HIGH_SURROGATES) * SURROGATES_EACH + low;
        source += 2;
      }
      if (code > most || code - HIGH_SURROGATES < 2 * SURROGATES_EACH) break;
      cursor = writeCodePoint(cursor, code);
    }
    if (source != end) result.setNull(row);
    result.endRow(row, cursor);
  }
  return result;
}

/** The Latin-1 character of each number's low byte, or nothing for a negative one. */
export function latinCharacters(codes: Column): Column {
  const result = Column.text(codes.length, 2 * u64(codes.length));
  let cursor = result.values;
  for (let row = 0; row < codes.length; row++) {
    if (codes.get<i64>(row) >= 0) cursor = writeCodePoint(cursor, u32(codes.get<i64>(row)) & 0xff);
    result.endRow(row, cursor);
  }
  return result;
}
