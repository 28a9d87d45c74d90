import { loadPrefix } from '../core/bytes';

/** The factor of Fibonacci hashing. */
export const GOLDEN_RATIO: u64 = 0x9e3779b97f4a7c15;
const MIXING_FACTOR: u64 = 0xd6e8feb86659fd93;

/**
 * Every bit of the words reaches the upper half of the result.
 * @inline
 */
export function mixWords(low: u64, high: u64): u64 {
  const first = (low ^ (low >> 29)) * GOLDEN_RATIO + high;
  const second = (first ^ (first >> 32)) * MIXING_FACTOR;
  return (second ^ (second >> 32)) * GOLDEN_RATIO;
}

export function hashBytes(start: usize, size: usize): u64 {
  // Two independent chains keep the multiplier busy.
  let even = u64(size);
  let odd: u64 = 0;
  let done: usize = 0;
  for (; done + 16 < size; done += 16) {
    even = (even ^ load<u64>(start + done)) * GOLDEN_RATIO;
    odd = (odd ^ load<u64>(start + done, 8)) * MIXING_FACTOR;
    even ^= even >> 32;
    odd ^= odd >> 32;
  }
  const last = loadPrefix(start + done, size - done);
  return mixWords(even ^ u64(i64x2.extract_lane(last, 0)), odd ^ u64(i64x2.extract_lane(last, 1)));
}
