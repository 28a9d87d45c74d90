// MurmurHash3 with 32 bits.

/** @inline */
function absorb(hash: u32, word: u32): u32 {
  return rotl<u32>(hash ^ (rotl<u32>(word * 0xcc9e2d51, 15) * 0x1b873593), 13) * 5 + 0xe6546b64;
}

/** @inline */
function finish(hash: u32, size: u32): u32 {
  hash ^= size;
  hash = (hash ^ (hash >> 16)) * 0x85ebca6b;
  hash = (hash ^ (hash >> 13)) * 0xc2b2ae35;
  return hash ^ (hash >> 16);
}

export function murmurInt(value: u32, seed: u32): u32 {
  return finish(absorb(seed, value), 4);
}

export function murmurLong(value: u64, seed: u32): u32 {
  return finish(absorb(absorb(seed, u32(value)), u32(value >> 32)), 8);
}

/** Unlike the published hash, Spark takes each of the last one to three bytes as a signed word. */
export function murmurBytes(start: usize, end: usize, seed: u32): u32 {
  let hash = seed;
  let cursor = start;
  for (; end - cursor >= 4; cursor += 4) hash = absorb(hash, load<u32>(cursor));
  for (; cursor < end; cursor++) hash = absorb(hash, u32(i32(load<i8>(cursor))));
  return finish(hash, u32(end - start));
}
