export const SPACE: u32 = 0x20;
export const PLUS: u32 = 0x2b;
export const MINUS: u32 = 0x2d;
export const DOT: u32 = 0x2e;
export const ZERO: u32 = 0x30;
export const COLON: u32 = 0x3a;
export const DELETE: u32 = 0x7f;
/** The bit in which an ASCII letter's two cases differ. */
export const CASE_BIT: u32 = 0x20;
export const UPPER_T: u32 = 0x54;
export const UPPER_Z: u32 = 0x5a;
export const LOWER_A: u32 = 0x61;
export const LOWER_E: u32 = 0x65;
export const LOWER_F: u32 = 0x66;
export const COMMA: u32 = 0x2c;
export const SLASH: u32 = 0x2f;
export const UPPER_A: u32 = 0x41;

/** @inline */
export function byteAt(address: usize): u32 {
  return u32(load<u8>(address));
}

/** @inline */
export function isDigit(byte: u32): bool {
  return byte - ZERO < 10;
}

/** @inline */
export function isSign(byte: u32): bool {
  return byte == PLUS || byte == MINUS;
}

/**
 * Skips bytes up to the space, as Java's `trim` does.
 * @inline
 */
export function skipBlanks(start: usize, end: usize): usize {
  while (start < end && byteAt(start) <= SPACE) start++;
  return start;
}

/** @inline */
export function dropBlanks(start: usize, end: usize): usize {
  while (end > start && byteAt(end - 1) <= SPACE) end--;
  return end;
}

/** @inline */
function isControl(byte: u32): bool {
  return byte <= SPACE || byte == DELETE;
}

/**
 * Skips white space and control characters, as most of Spark's casts do.
 * @inline
 */
export function skipControls(start: usize, end: usize): usize {
  while (start < end && isControl(byteAt(start))) start++;
  return start;
}

/** @inline */
export function dropControls(start: usize, end: usize): usize {
  while (end > start && isControl(byteAt(end - 1))) end--;
  return end;
}

/**
 * A bit for each of the sixteen bytes at an address that is not a digit.
 * @inline
 */
export function nonDigitLanes(address: usize): i32 {
  const values = i8x16.sub(v128.load(address), i8x16.splat(i8(ZERO)));
  return i8x16.bitmask(i8x16.gt_u(values, i8x16.splat(9)));
}

/**
 * The value of one to eight digits, worked out pairwise inside one word.
 * @inline
 */
export function readShortDigits(address: usize, count: i32): u64 {
  let word = (load<u64>(address) & 0x0f0f0f0f0f0f0f0f) << u64(64 - 8 * count);
  word = (word * 10 + (word >> 8)) & 0x00ff00ff00ff00ff;
  word = (word * 100 + (word >> 16)) & 0x0000ffff0000ffff;
  return (word * 10000 + (word >> 32)) & 0xffffffff;
}

/**
 * The value of one to sixteen digits.
 * @inline
 */
export function readDigits(address: usize, count: i32): u64 {
  if (count <= 8) return readShortDigits(address, count);
  const last = readShortDigits(address + usize(count - 8), 8);
  return readShortDigits(address, count - 8) * 100_000_000 + last;
}

/** @inline */
export function skipDigits(start: usize, end: usize): usize {
  let run: usize;
  do start += run = usize(ctz(nonDigitLanes(start) | 0x10000));
  while (run == 16 && start < end);
  return min(start, end);
}

/**
 * The value of one to nineteen digits.
 * @inline
 */
export function readManyDigits(address: usize, count: i32): u64 {
  const extra = max(count - 16, 0);
  const last = readDigits(address + usize(extra), count - extra);
  return extra ? readShortDigits(address, extra) * 10_000_000_000_000_000 + last : last;
}
