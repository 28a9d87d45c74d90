export const BACKSPACE: u32 = 0x08;
export const TAB: u32 = 0x09;
export const LINE_FEED: u32 = 0x0a;
export const FORM_FEED: u32 = 0x0c;
export const RETURN: u32 = 0x0d;
export const QUOTE: u32 = 0x22;
export const APOSTROPHE: u32 = 0x27;
export const STAR: u32 = 0x2a;
export const COMMA: u32 = 0x2c;
export const SLASH: u32 = 0x2f;
export const BACKSLASH: u32 = 0x5c;
export const OPEN_ARRAY: u32 = 0x5b;
export const CLOSE_ARRAY: u32 = 0x5d;
export const OPEN_OBJECT: u32 = 0x7b;
export const CLOSE_OBJECT: u32 = 0x7d;
export const LOWER_U: u32 = 0x75;

// Words as the number that their bytes spell, the first byte lowest.
export const NULL: u32 = 0x6c6c756e;
export const TRUE: u32 = 0x65757274;
export const FALSE: u64 = 0x65736c6166;

/**
 * The lanes that hold a byte, as all ones.
 * @inline
 */
export function lanesOf(bytes: v128, byte: u32): v128 {
  return i8x16.eq(bytes, i8x16.splat(i8(byte)));
}

/**
 * A bit for each byte that cannot stand as it is inside a string: a quote, a backslash or a control character.
 * @inline
 */
export function specialLanes(bytes: v128): i32 {
  const controls = i8x16.lt_u(bytes, i8x16.splat(0x20));
  return i8x16.bitmask(v128.or(controls, v128.or(lanesOf(bytes, QUOTE), lanesOf(bytes, BACKSLASH))));
}

/** @inline */
export function isLineEnd(byte: u32): bool {
  return byte == LINE_FEED || byte == RETURN;
}
