// Reads the encodings of values, other than dictionary codes. A result of length -1 means that the bytes are damaged.
import { at, copyOver, put } from '../core/bytes';
import { Column } from '../core/column';
import { bitsAt, Cursor } from './cursor';

function damaged(): Column {
  return Column.create(-1, 1, 0, 0);
}

/** Strings that each stand after their size. */
export function readPlainText(source: usize, size: usize, skipped: i32, count: i32): Column {
  if (u64(skipped + count) * 4 > u64(size)) return damaged();
  const end = source + size;
  for (; skipped; skipped--) {
    if (u64(load<u32>(source)) + 4 > u64(end - source)) return damaged();
    source += 4 + load<usize>(source);
  }
  const text = Column.text(count, end - source);
  const values = text.values;
  const ends = text.offsets + 4;
  let written: usize = 0;
  for (let row = 0; row < count; row++) {
    const length = load<usize>(source);
    if (u64(length) + 4 > u64(end - source)) return damaged();
    copyOver(values + written, source + 4, length);
    source += 4 + length;
    written += length;
    put<usize>(ends, row, written);
  }
  return text;
}

/** @inline */
function wideBitsAt(start: usize, bit: u64, bits: i32): u64 {
  return bits <= 32 ? bitsAt(start, bit, bits) : bitsAt(start, bit, 32) | (bitsAt(start, bit + 32, bits - 32) << 32);
}

/** All integers of a DELTA_BINARY_PACKED stream, which may hold up to `limit`. */
function readDeltas(cursor: Cursor, width: i32, limit: i32): Column {
  const blockLength = cursor.varint();
  const miniblocks = cursor.varint();
  const count = cursor.varint();
  let value = cursor.zigzag();
  if (cursor.hasFailed || count > u64(limit) || !miniblocks || blockLength >> 31) return damaged();
  const miniblockLength = blockLength / miniblocks;
  if (!miniblockLength || miniblockLength & 7) return damaged();
  const integers = Column.ofWidth(i32(count), width);
  integers.setInteger(0, value);
  for (let row = 1; row < integers.length;) {
    const leastDelta = cursor.zigzag();
    const widths = cursor.take(miniblocks);
    if (cursor.hasFailed) return damaged();
    for (let miniblock = 0; u64(miniblock) < miniblocks && row < integers.length; miniblock++) {
      const bits = i32(at<u8>(widths, miniblock));
      const taken = min<u64>(miniblockLength, integers.length - row);
      if (bits > 64 || taken * bits > u64(cursor.left) * 8) return damaged();
      const packed = cursor.take(min<u64>((miniblockLength * bits) >> 3, cursor.left));
      for (let index: u64 = 0; index < taken; index++) {
        value += leastDelta + i64(wideBitsAt(packed, index * bits, bits));
        integers.setInteger(row++, value);
      }
    }
  }
  return integers;
}

export function readDeltaIntegers(source: usize, size: usize, width: i32, limit: i32): Column {
  return readDeltas(Cursor.over(source, size), width, limit);
}

/** Sizes as deltas, and then all bytes. They are not copied. */
function readSizedText(cursor: Cursor, limit: i32): Column {
  const sizes = readDeltas(cursor, 4, limit);
  if (sizes.length < 0) return sizes;
  const text = Column.text(sizes.length, 0);
  text.values = cursor.address;
  for (let row = 0; row < sizes.length; row++) {
    cursor.take(sizes.get<u32>(row));
    text.endRow(row, cursor.address);
  }
  return cursor.hasFailed ? damaged() : text;
}

export function readDeltaLengthText(source: usize, size: usize, limit: i32): Column {
  return readSizedText(Cursor.over(source, size), limit);
}

/** Each string starts with some bytes of the one before, and goes on with a suffix of its own. */
export function readDeltaText(source: usize, size: usize, limit: i32): Column {
  const cursor = Cursor.over(source, size);
  const prefixes = readDeltas(cursor, 4, limit);
  const suffixes = readSizedText(cursor, limit);
  if (prefixes.length < 0 || suffixes.length != prefixes.length) return damaged();
  let total: u64 = 0;
  for (let row = 0, previous: u64 = 0; row < prefixes.length; row++) {
    if (u64(prefixes.get<u32>(row)) > previous) return damaged();
    previous = u64(prefixes.get<u32>(row)) + u64(suffixes.size(row));
    total += previous;
  }
  const text = Column.text(prefixes.length, total);
  for (let row = 0, previous = text.values, out = previous; row < text.length; row++) {
    const shared = prefixes.get<usize>(row);
    copyOver(out, previous, shared);
    copyOver(out + shared, suffixes.start(row), suffixes.size(row));
    previous = out;
    out += shared + suffixes.size(row);
    text.endRow(row, out);
  }
  return text;
}

/** BYTE_STREAM_SPLIT stores the first bytes of all `total` values, then their second bytes, and so on. */
export function readSplitBytes(source: usize, total: i32, width: i32, skipped: i32, count: i32): Column {
  const values = Column.ofWidth(count, width);
  for (let byte = 0; byte < width; byte++) {
    const stream = source + usize(byte * total + skipped);
    for (let row = 0, out = values.values + usize(byte); row < count; row++, out += usize(width))
      store<u8>(out, at<u8>(stream, row));
  }
  return values;
}
