// The checksum of zlib, eight bytes a step: table n holds what a byte adds when n more bytes follow it.
import { byteAt } from '../core/ascii';
import { at, put } from '../core/bytes';
import { Column } from '../core/column';
import { claimForever } from '../core/host';

const POLYNOMIAL: u32 = 0xedb88320;
const ENTRIES = 8 * 256;

let tables: usize = 0;

function buildTables(): void {
  tables = claimForever(ENTRIES * 4);
  for (let index = 0; index < ENTRIES; index++) {
    let sum = index < 256 ? u32(index) : at<u32>(tables, index - 256);
    for (let bit = 0; bit < 8; bit++) sum = (sum >> 1) ^ (sum & 1 ? POLYNOMIAL : 0);
    put<u32>(tables, index, sum);
  }
}

/** @inline */
function share(byte: u32, following: i32): u32 {
  return at<u32>(tables, 256 * following + i32(byte & 0xff));
}

/** @inline */
function wordShare(word: u32, following: i32): u32 {
  const early = share(word, following + 3) ^ share(word >> 8, following + 2);
  return early ^ share(word >> 16, following + 1) ^ share(word >> 24, following);
}

export function checksumOf(start: usize, size: usize): u32 {
  if (!tables) buildTables();
  const end = start + size;
  let sum = u32.MAX_VALUE;
  for (; end - start >= 8; start += 8) sum = wordShare(load<u32>(start) ^ sum, 4) ^ wordShare(load<u32>(start, 4), 0);
  for (; start < end; start++) sum = (sum >> 8) ^ share(sum ^ byteAt(start), 0);
  return ~sum;
}

export function crc32(text: Column): Column {
  const result = Column.of<u64>(text.length);
  for (let row = 0; row < text.length; row++) result.set<u64>(row, u64(checksumOf(text.start(row), text.size(row))));
  return result;
}
