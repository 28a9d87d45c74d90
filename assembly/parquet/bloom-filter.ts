// Parquet's split block Bloom filter: a hash picks a block of eight words, and one bit in each.
import { at } from '../core/bytes';
import { xxBytes } from '../hash/xxhash64';

const SALTS = memory.data<u32>([
  0x47b6137b, 0x44974d91, 0x8824ad5b, 0xa2b7289d, 0x705495c7, 0x2df1424b, 0x9efc4947, 0x5c6bfb31,
]);

export function bloomFilterHash(value: usize, size: usize): u64 {
  return xxBytes(value, value + size, 0);
}

export function bloomBlockHolds(block: usize, hash: u64): bool {
  for (let word = 0; word < 8; word++)
    if (!((at<u32>(block, word) >> ((u32(hash) * at<u32>(SALTS, word)) >> 27)) & 1)) return false;
  return true;
}
