/** @inline */
export function isContinuation(byte: u32): bool {
  return (byte & 0xc0) == 0x80;
}

/**
 * The size of the character that a byte starts. As in Spark, a byte that starts none stands alone.
 * @inline
 */
export function characterSize(lead: u32): usize {
  if (lead < 0xc2 || lead > 0xf4) return 1;
  return lead < 0xe0 ? 2 : lead < 0xf0 ? 3 : 4;
}

export function isAscii(start: usize, end: usize): bool {
  for (let cursor = start; cursor < end; cursor += 16) {
    const high = i8x16.bitmask(v128.load(cursor));
    if (high) return cursor + usize(ctz(high)) >= end;
  }
  return true;
}

export function countCharacters(start: usize, end: usize): i32 {
  if (isAscii(start, end)) return i32(end - start);
  let count = 0;
  for (let cursor = start; cursor < end; cursor += characterSize(load<u8>(cursor))) count++;
  return count;
}
