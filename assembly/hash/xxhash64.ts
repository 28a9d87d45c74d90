// XXH64.

const PRIME_1: u64 = 0x9e3779b185ebca87;
const PRIME_2: u64 = 0xc2b2ae3d27d4eb4f;
const PRIME_3: u64 = 0x165667b19e3779f9;
const PRIME_4: u64 = 0x85ebca77c2b2ae63;
const PRIME_5: u64 = 0x27d4eb2f165667c5;
const STRIPE_SIZE: usize = 32;

/** @inline */
function accumulate(sum: u64, value: u64): u64 {
  return rotl<u64>(sum + value * PRIME_2, 31) * PRIME_1;
}

/** @inline */
function absorbLong(hash: u64, value: u64): u64 {
  return rotl<u64>(hash ^ accumulate(0, value), 27) * PRIME_1 + PRIME_4;
}

/** @inline */
function absorbInt(hash: u64, value: u32): u64 {
  return rotl<u64>(hash ^ (u64(value) * PRIME_1), 23) * PRIME_2 + PRIME_3;
}

function merge(hash: u64, sum: u64): u64 {
  return (hash ^ accumulate(0, sum)) * PRIME_1 + PRIME_4;
}

/** @inline */
function finish(hash: u64): u64 {
  hash = (hash ^ (hash >> 33)) * PRIME_2;
  hash = (hash ^ (hash >> 29)) * PRIME_3;
  return hash ^ (hash >> 32);
}

function hashStripes(start: usize, end: usize, seed: u64): u64 {
  let a = seed + PRIME_1 + PRIME_2;
  let b = seed + PRIME_2;
  let c = seed;
  let d = seed - PRIME_1;
  for (let stripe = start; stripe < end; stripe += STRIPE_SIZE) {
    a = accumulate(a, load<u64>(stripe));
    b = accumulate(b, load<u64>(stripe, 8));
    c = accumulate(c, load<u64>(stripe, 16));
    d = accumulate(d, load<u64>(stripe, 24));
  }
  const hash = rotl<u64>(a, 1) + rotl<u64>(b, 7) + rotl<u64>(c, 12) + rotl<u64>(d, 18);
  return merge(merge(merge(merge(hash, a), b), c), d);
}

export function xxInt(value: u32, seed: u64): u64 {
  return finish(absorbInt(seed + PRIME_5 + 4, value));
}

export function xxLong(value: u64, seed: u64): u64 {
  return finish(absorbLong(seed + PRIME_5 + 8, value));
}

export function xxBytes(start: usize, end: usize, seed: u64): u64 {
  let cursor = end - ((end - start) % STRIPE_SIZE);
  let hash = (cursor > start ? hashStripes(start, cursor, seed) : seed + PRIME_5) + u64(end - start);
  for (; end - cursor >= 8; cursor += 8) hash = absorbLong(hash, load<u64>(cursor));
  for (; end - cursor >= 4; cursor += 4) hash = absorbInt(hash, load<u32>(cursor));
  for (; cursor < end; cursor++) hash = rotl<u64>(hash ^ (u64(load<u8>(cursor)) * PRIME_5), 11) * PRIME_1;
  return finish(hash);
}
