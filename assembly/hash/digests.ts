// Each kernel gives every row's digest in lower-case hex.
import { allocate } from '../core/arena';
import { at, put } from '../core/bytes';
import { Column } from '../core/column';
import { Digest, digestInLanes } from './lanes';
import { SQUARE_ROOTS } from './sha2-constants';
import { sha512 } from './sha512';

/** MD5 starts from the first four words, and SHA-1 from all five. */
const COUNTING_STATE = memory.data<u32>([0x67452301, 0xefcdab89, 0x98badcfe, 0x10325476, 0xc3d2e1f0, 0, 0, 0]);

export function md5(text: Column): Column {
  return digestInLanes(Digest.Md5, text, COUNTING_STATE, 16);
}

export function sha1(text: Column): Column {
  return digestInLanes(Digest.Sha1, text, COUNTING_STATE, 20);
}

/** For 224, 256, 384 or 512 bits. */
export function sha2(text: Column, bits: i32): Column {
  const size = usize(bits / 8);
  if (bits > 256) return sha512(text, bits == 512 ? SQUARE_ROOTS : SQUARE_ROOTS + 64, size);
  const initial = allocate(32);
  for (let word = 0; word < 8; word++)
    put<u32>(initial, word, at<u32>(SQUARE_ROOTS, bits == 256 ? 2 * word + 1 : 2 * word + 16));
  return digestInLanes(Digest.Sha256, text, initial, size);
}
