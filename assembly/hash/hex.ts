/**
 * Sixteen bytes as thirty-two digits.
 * @inline
 */
export function writeHex(cursor: usize, bytes: v128, isUpper: bool = false): void {
  const digits = isUpper
    ? i8x16(48, 49, 50, 51, 52, 53, 54, 55, 56, 57, 65, 66, 67, 68, 69, 70)
    : i8x16(48, 49, 50, 51, 52, 53, 54, 55, 56, 57, 97, 98, 99, 100, 101, 102);
  const high = i8x16.swizzle(digits, v128.and(i16x8.shr_u(bytes, 4), i8x16.splat(0x0f)));
  const low = i8x16.swizzle(digits, v128.and(bytes, i8x16.splat(0x0f)));
  v128.store(cursor, i8x16.shuffle(high, low, 0, 16, 1, 17, 2, 18, 3, 19, 4, 20, 5, 21, 6, 22, 7, 23));
  v128.store(cursor, i8x16.shuffle(high, low, 8, 24, 9, 25, 10, 26, 11, 27, 12, 28, 13, 29, 14, 30, 15, 31), 16);
}
