// SHA-512 (FIPS 180-4), one row at a time: vectors have no rotation, so two lanes would gain nothing.
import { allocate } from '../core/arena';
import { at, copyOver, fillOver, put } from '../core/bytes';
import { Column } from '../core/column';
import { writeHex } from './hex';
import { CUBE_ROOTS } from './sha2-constants';

const ROUNDS = 80;
const BLOCK_SIZE: usize = 128;
const STATE_SIZE: usize = 64;
/** The end mark and the length take this much of the last block. */
const TRAILER_SIZE: usize = 17;

function extend(words: usize, block: usize): void {
  for (let index = 0; index < 16; index++) put<u64>(words, index, bswap<u64>(at<u64>(block, index)));
  for (let index = 16; index < ROUNDS; index++) {
    const early = at<u64>(words, index - 15);
    const late = at<u64>(words, index - 2);
    const earlyMix = rotr<u64>(early, 1) ^ rotr<u64>(early, 8) ^ (early >> 7);
    const lateMix = rotr<u64>(late, 19) ^ rotr<u64>(late, 61) ^ (late >> 6);
    put<u64>(words, index, at<u64>(words, index - 16) + earlyMix + at<u64>(words, index - 7) + lateMix);
  }
}

/** @inline */
function addToPair(state: usize, index: i32, first: u64, second: u64): void {
  put<v128>(state, index, i64x2.add(at<v128>(state, index), i64x2(first, second)));
}

function compress(state: usize, words: usize, block: usize): void {
  extend(words, block);
  let a = at<u64>(state, 0);
  let b = at<u64>(state, 1);
  let c = at<u64>(state, 2);
  let d = at<u64>(state, 3);
  let e = at<u64>(state, 4);
  let f = at<u64>(state, 5);
  let g = at<u64>(state, 6);
  let h = at<u64>(state, 7);
  for (let round = 0; round < ROUNDS; round++) {
    const input = at<u64>(words, round) + at<u64>(CUBE_ROOTS, round);
    const first = input + h + (g ^ (e & (f ^ g))) + (rotr<u64>(e, 14) ^ rotr<u64>(e, 18) ^ rotr<u64>(e, 41));
    const second = ((a & b) | (c & (a | b))) + (rotr<u64>(a, 28) ^ rotr<u64>(a, 34) ^ rotr<u64>(a, 39));
    h = g;
    g = f;
    f = e;
    e = d + first;
    d = c;
    c = b;
    b = a;
    a = first + second;
  }
  addToPair(state, 0, a, b);
  addToPair(state, 1, c, d);
  addToPair(state, 2, e, f);
  addToPair(state, 3, g, h);
}

/** Writes the one or two blocks that end a message, and returns their size. */
function writeLastBlocks(target: usize, end: usize, size: usize): usize {
  const left = size % BLOCK_SIZE;
  const padded: usize = left + TRAILER_SIZE > BLOCK_SIZE ? 2 * BLOCK_SIZE : BLOCK_SIZE;
  copyOver(target, end - left, left);
  fillOver(target + left, 0, padded - left);
  store<u8>(target + left, 0x80);
  store<u64>(target + padded - 8, bswap<u64>(u64(size) * 8));
  return padded;
}

/** The first `size` bytes of each row's digest, in hex. `initial` holds the state to start from. */
export function sha512(text: Column, initial: usize, size: usize): Column {
  const result = Column.text(text.length, u64(text.length) * 2 * u64(size));
  const state = allocate(STATE_SIZE);
  const words = allocate(ROUNDS * 8);
  const last = allocate(2 * BLOCK_SIZE);
  let cursor = result.values;
  for (let row = 0; row < text.length; row++) {
    copyOver(state, initial, STATE_SIZE);
    const end = text.end(row);
    for (let block = text.start(row); end - block >= BLOCK_SIZE; block += BLOCK_SIZE) compress(state, words, block);
    const padded = writeLastBlocks(last, end, text.size(row));
    for (let block = last; block < last + padded; block += BLOCK_SIZE) compress(state, words, block);
    for (let pair = state; pair < state + size; pair += 16, cursor += 32)
      writeHex(cursor, i64x2(bswap<u64>(load<u64>(pair)), bswap<u64>(load<u64>(pair, 8))));
    result.endRow(row, cursor);
  }
  return result;
}
