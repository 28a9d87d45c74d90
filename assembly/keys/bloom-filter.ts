// A bit for each range of hashes. A key whose bit is clear is surely not among those that were added.
import { at, put } from '../core/bytes';
import { Column } from '../core/column';

/** @inline */
function shiftFor(sieve: Column): u32 {
  return u32(32 - 5 - ctz(sieve.length));
}

/** `sieve` is a power of two of 32-bit words. Threads may add at the same time. */
export function addToBloomFilter(sieve: Column, hashes: Column): void {
  const shift = shiftFor(sieve);
  for (let row = 0; row < hashes.length; row++) {
    const bit = hashes.get<u32>(row) >> shift;
    atomic.or<u32>(sieve.values + usize(bit >> 5) * 4, 1 << bit);
  }
}

export function probeBloomFilter(sieve: Column, hashes: Column): Column {
  const result = Column.of<u8>(hashes.length);
  const shift = shiftFor(sieve);
  const words = sieve.values;
  const source = hashes.values;
  const flags = result.values;
  for (let row = 0, length = hashes.length; row < length; row++) {
    const bit = at<u32>(source, row) >> shift;
    put<u8>(flags, row, u8((at<u32>(words, bit >> 5) >> bit) & 1));
  }
  return result;
}
