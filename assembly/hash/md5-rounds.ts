// MD5's compression (RFC 1321) on eight messages at once: two sets of four lanes, interleaved so
// that one set computes while the other waits for its last result.

/** A state or a block is stored word by word: 32 bytes hold one word of all eight lanes. */
export const WORD_SIZE: usize = 32;

// prettier-ignore
const SINES = memory.data<u32>([
  0xd76aa478, 0xe8c7b756, 0x242070db, 0xc1bdceee, 0xf57c0faf, 0x4787c62a, 0xa8304613, 0xfd469501,
  0x698098d8, 0x8b44f7af, 0xffff5bb1, 0x895cd7be, 0x6b901122, 0xfd987193, 0xa679438e, 0x49b40821,
  0xf61e2562, 0xc040b340, 0x265e5a51, 0xe9b6c7aa, 0xd62f105d, 0x02441453, 0xd8a1e681, 0xe7d3fbc8,
  0x21e1cde6, 0xc33707d6, 0xf4d50d87, 0x455a14ed, 0xa9e3e905, 0xfcefa3f8, 0x676f02d9, 0x8d2a4c8a,
  0xfffa3942, 0x8771f681, 0x6d9d6122, 0xfde5380c, 0xa4beea44, 0x4bdecfa9, 0xf6bb4b60, 0xbebfbc70,
  0x289b7ec6, 0xeaa127fa, 0xd4ef3085, 0x04881d05, 0xd9d4d039, 0xe6db99e5, 0x1fa27cf8, 0xc4ac5665,
  0xf4292244, 0x432aff97, 0xab9423a7, 0xfc93a039, 0x655b59c3, 0x8f0ccc92, 0xffeff47d, 0x85845dd1,
  0x6fa87e4f, 0xfe2ce6e0, 0xa3014314, 0x4e0811a1, 0xf7537e82, 0xbd3af235, 0x2ad7d2bb, 0xeb86d391,
]);

/** @inline */
function mix(round: i32, b: v128, c: v128, d: v128): v128 {
  if (round == 0) return v128.xor(d, v128.and(b, v128.xor(c, d)));
  if (round == 1) return v128.or(v128.and(b, d), v128.andnot(c, d));
  if (round == 2) return v128.xor(b, v128.xor(c, d));
  return v128.xor(c, v128.or(b, v128.not(d)));
}

/** @inline */
function wordOf(round: i32, step: i32): usize {
  if (round == 0) return usize(step);
  return usize(round == 1 ? 5 * step + 1 : round == 2 ? 3 * step + 5 : 7 * step) & 15;
}

/** @inline */
function advance(round: i32, step: i32, shift: i32, block: usize, a: v128, b: v128, c: v128, d: v128): v128 {
  const word = v128.load(block + wordOf(round, step) * WORD_SIZE);
  const input = i32x4.add(word, v128.load32_splat(SINES + usize(16 * round + step) * 4));
  const sum = i32x4.add(i32x4.add(a, input), mix(round, b, c, d));
  return i32x4.add(b, v128.or(i32x4.shl(sum, shift), i32x4.shr_u(sum, 32 - shift)));
}

/** @inline */
function runRound(round: i32, first: i32, second: i32, third: i32, fourth: i32, state: usize, block: usize): void {
  let a = v128.load(state);
  let e = v128.load(state, 16);
  let b = v128.load(state, 32);
  let f = v128.load(state, 48);
  let c = v128.load(state, 64);
  let g = v128.load(state, 80);
  let d = v128.load(state, 96);
  let h = v128.load(state, 112);
  // Written out, so that the address of every word is a constant.
  a = advance(round, 0, first, block, a, b, c, d);
  e = advance(round, 0, first, block + 16, e, f, g, h);
  d = advance(round, 1, second, block, d, a, b, c);
  h = advance(round, 1, second, block + 16, h, e, f, g);
  c = advance(round, 2, third, block, c, d, a, b);
  g = advance(round, 2, third, block + 16, g, h, e, f);
  b = advance(round, 3, fourth, block, b, c, d, a);
  f = advance(round, 3, fourth, block + 16, f, g, h, e);
  a = advance(round, 4, first, block, a, b, c, d);
  e = advance(round, 4, first, block + 16, e, f, g, h);
  d = advance(round, 5, second, block, d, a, b, c);
  h = advance(round, 5, second, block + 16, h, e, f, g);
  c = advance(round, 6, third, block, c, d, a, b);
  g = advance(round, 6, third, block + 16, g, h, e, f);
  b = advance(round, 7, fourth, block, b, c, d, a);
  f = advance(round, 7, fourth, block + 16, f, g, h, e);
  a = advance(round, 8, first, block, a, b, c, d);
  e = advance(round, 8, first, block + 16, e, f, g, h);
  d = advance(round, 9, second, block, d, a, b, c);
  h = advance(round, 9, second, block + 16, h, e, f, g);
  c = advance(round, 10, third, block, c, d, a, b);
  g = advance(round, 10, third, block + 16, g, h, e, f);
  b = advance(round, 11, fourth, block, b, c, d, a);
  f = advance(round, 11, fourth, block + 16, f, g, h, e);
  a = advance(round, 12, first, block, a, b, c, d);
  e = advance(round, 12, first, block + 16, e, f, g, h);
  d = advance(round, 13, second, block, d, a, b, c);
  h = advance(round, 13, second, block + 16, h, e, f, g);
  c = advance(round, 14, third, block, c, d, a, b);
  g = advance(round, 14, third, block + 16, g, h, e, f);
  b = advance(round, 15, fourth, block, b, c, d, a);
  f = advance(round, 15, fourth, block + 16, f, g, h, e);
  v128.store(state, a);
  v128.store(state, e, 16);
  v128.store(state, b, 32);
  v128.store(state, f, 48);
  v128.store(state, c, 64);
  v128.store(state, g, 80);
  v128.store(state, d, 96);
  v128.store(state, h, 112);
}

/** Adds a block to the state. `working` has room for a copy of the state. */
export function compressMd5(state: usize, working: usize, block: usize): void {
  for (let offset: usize = 0; offset < 4 * WORD_SIZE; offset += 16)
    v128.store(working + offset, v128.load(state + offset));
  runRound(0, 7, 12, 17, 22, working, block);
  runRound(1, 5, 9, 14, 20, working, block);
  runRound(2, 4, 11, 16, 23, working, block);
  runRound(3, 6, 10, 15, 21, working, block);
  for (let offset: usize = 0; offset < 4 * WORD_SIZE; offset += 16) {
    v128.store(state + offset, i32x4.add(v128.load(state + offset), v128.load(working + offset)));
  }
}
