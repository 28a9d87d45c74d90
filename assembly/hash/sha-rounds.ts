// The compressions of SHA-1 and SHA-256 (FIPS 180-4) on eight messages, four lanes at a time.
// Each extends its block, which needs room for a word for every round.
import { WORD_SIZE } from './md5-rounds';
import { CUBE_ROOTS } from './sha2-constants';

export const MAX_ROUNDS: usize = 80;

/** @inline */
function rotate(words: v128, right: i32): v128 {
  return v128.or(i32x4.shr_u(words, right), i32x4.shl(words, 32 - right));
}

/** @inline */
function parity(a: v128, b: v128, c: v128): v128 {
  return v128.xor(a, v128.xor(b, c));
}

/** @inline */
function choice(chooser: v128, set: v128, clear: v128): v128 {
  return v128.xor(clear, v128.and(chooser, v128.xor(set, clear)));
}

/** @inline */
function majority(a: v128, b: v128, c: v128): v128 {
  return v128.or(v128.and(a, b), v128.and(c, v128.or(a, b)));
}

/** @inline */
function sum(a: v128, b: v128, c: v128, d: v128): v128 {
  return i32x4.add(i32x4.add(a, b), i32x4.add(c, d));
}

/** @inline */
function word(words: usize, index: i32): v128 {
  return v128.load(words + usize(index) * WORD_SIZE);
}

/** @inline */
function addToWord(words: usize, index: i32, value: v128): void {
  v128.store(words + usize(index) * WORD_SIZE, i32x4.add(word(words, index), value));
}

/** @inline */
function sha1Mix(round: i32, b: v128, c: v128, d: v128): v128 {
  if (round < 20) return i32x4.add(choice(b, c, d), i32x4.splat(0x5a827999));
  if (round < 40) return i32x4.add(parity(b, c, d), i32x4.splat(0x6ed9eba1));
  if (round < 60) return i32x4.add(majority(b, c, d), i32x4.splat(0x8f1bbcdc));
  return i32x4.add(parity(b, c, d), i32x4.splat(0xca62c1d6));
}

function sha1Rounds(state: usize, block: usize): void {
  let a = word(state, 0);
  let b = word(state, 1);
  let c = word(state, 2);
  let d = word(state, 3);
  let e = word(state, 4);
  for (let round = 0; round < 80; round++) {
    const next = sum(rotate(a, 27), sha1Mix(round, b, c, d), e, word(block, round));
    e = d;
    d = c;
    c = rotate(b, 2);
    b = a;
    a = next;
  }
  addToWord(state, 0, a);
  addToWord(state, 1, b);
  addToWord(state, 2, c);
  addToWord(state, 3, d);
  addToWord(state, 4, e);
}

export function compressSha1(state: usize, block: usize): void {
  for (let next = block + 16 * WORD_SIZE; next < block + 80 * WORD_SIZE; next += 16) {
    const mixed = v128.xor(parity(word(next, -16), word(next, -14), word(next, -8)), word(next, -3));
    v128.store(next, rotate(mixed, 31));
  }
  sha1Rounds(state, block);
  sha1Rounds(state + 16, block + 16);
}

function sha256Rounds(state: usize, block: usize): void {
  let a = word(state, 0);
  let b = word(state, 1);
  let c = word(state, 2);
  let d = word(state, 3);
  let e = word(state, 4);
  let f = word(state, 5);
  let g = word(state, 6);
  let h = word(state, 7);
  for (let round = 0; round < 64; round++) {
    const input = i32x4.add(word(block, round), v128.load32_splat(CUBE_ROOTS + usize(round) * 8, 4));
    const first = sum(input, h, choice(e, f, g), parity(rotate(e, 6), rotate(e, 11), rotate(e, 25)));
    const second = i32x4.add(majority(a, b, c), parity(rotate(a, 2), rotate(a, 13), rotate(a, 22)));
    h = g;
    g = f;
    f = e;
    e = i32x4.add(d, first);
    d = c;
    c = b;
    b = a;
    a = i32x4.add(first, second);
  }
  addToWord(state, 0, a);
  addToWord(state, 1, b);
  addToWord(state, 2, c);
  addToWord(state, 3, d);
  addToWord(state, 4, e);
  addToWord(state, 5, f);
  addToWord(state, 6, g);
  addToWord(state, 7, h);
}

export function compressSha256(state: usize, block: usize): void {
  for (let next = block + 16 * WORD_SIZE; next < block + 64 * WORD_SIZE; next += 16) {
    const early = word(next, -15);
    const late = word(next, -2);
    const earlyMix = parity(rotate(early, 7), rotate(early, 18), i32x4.shr_u(early, 3));
    const lateMix = parity(rotate(late, 17), rotate(late, 19), i32x4.shr_u(late, 10));
    v128.store(next, sum(word(next, -16), earlyMix, word(next, -7), lateMix));
  }
  sha256Rounds(state, block);
  sha256Rounds(state + 16, block + 16);
}
