// Arrow packs validity and booleans into bits; the kernels keep a byte for each.
import { allocate } from '../core/arena';
import { gatherBits, lanesWithin, spreadBits } from '../core/bytes';

export function unpackBits(bitmap: usize, firstBit: i32, length: i32): usize {
  const flags = allocate(usize(length));
  for (let row: usize = 0; row < usize(length); row += 16) {
    v128.store(flags + row, spreadBits(load<i32>(bitmap + (row >> 3)) >> firstBit));
  }
  return flags;
}

export function packBits(flags: usize, length: i32): usize {
  const bitmap = allocate(usize(length >> 3) + 8);
  let row: usize = 0;
  for (; row < usize(length); row += 16) {
    store<u16>(bitmap + (row >> 3), gatherBits(flags + row) & lanesWithin(usize(length) - row));
  }
  store<u64>(bitmap + (row >> 3), 0);
  return bitmap;
}
