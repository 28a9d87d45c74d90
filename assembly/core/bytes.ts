// Loops over raw bytes. They read, and where noted write, whole vectors past the end.

/** @inline */
export function at<T>(array: usize, index: i32): T {
  return load<T>(array + (usize(index) << alignof<T>()));
}

/** @inline */
export function put<T>(array: usize, index: i32, value: T): void {
  store<T>(array + (usize(index) << alignof<T>()), value);
}

/**
 * Copies, and may write up to 32 bytes too many. Most strings fit the first two vectors, so the
 * loop's branch is rarely taken and rarely mispredicted.
 * @inline
 */
export function copyOver(target: usize, source: usize, size: usize): void {
  v128.store(target, v128.load(source));
  v128.store(target, v128.load(source, 16), 16);
  if (size > 32) {
    let done: usize = 32;
    do {
      v128.store(target + done, v128.load(source + done));
      v128.store(target + done, v128.load(source + done, 16), 16);
    } while ((done += 32) < size);
  }
}

/** Fills, and may write up to 15 bytes too many. */
export function fillOver(target: usize, byte: u8, size: usize): void {
  const bytes = i8x16.splat(byte);
  for (let done: usize = 0; done < size; done += 16) v128.store(target + done, bytes);
}

/**
 * A bit for each of a vector's lanes that lies within `size` bytes.
 * @inline
 */
export function lanesWithin(size: usize): i32 {
  const lanes = i32(min<usize>(size, 16));
  return (1 << lanes) - 1;
}

/** A window onto these zeros, ones and zeros is a mask of any first or last lanes. */
const LANE_MASKS = memory.data<i64>([0, 0, -1, -1, 0, 0]);

/**
 * All ones in the first `count` lanes, for a count up to 16.
 * @inline
 */
export function firstLanes(count: usize): v128 {
  return v128.load(32 - count, LANE_MASKS);
}

/** @inline */
export function lastLanes(count: usize): v128 {
  return v128.load(count, LANE_MASKS);
}

/**
 * The first `size` bytes at an address, and zeros after them.
 * @inline
 */
export function loadPrefix(address: usize, size: usize): v128 {
  return v128.and(v128.load(address), firstLanes(min<usize>(size, 16)));
}

/**
 * The first eight of `size` bytes, as a number that sorts as they do.
 * @inline
 */
export function orderedPrefix(address: usize, size: usize): u64 {
  const backwards = i8x16(7, 6, 5, 4, 3, 2, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0);
  return i64x2.extract_lane(i8x16.swizzle(loadPrefix(address, size), backwards), 0);
}

/** @inline */
export function differingLanes(a: usize, b: usize): i32 {
  return i8x16.bitmask(i8x16.eq(v128.load(a), v128.load(b))) ^ 0xffff;
}

/** @inline */
export function bytesEqual(a: usize, b: usize, size: usize): bool {
  let done: usize = 0;
  for (; done + 16 < size; done += 16) if (differingLanes(a + done, b + done)) return false;
  return (differingLanes(a + done, b + done) & lanesWithin(size - done)) == 0;
}

/** Negative, zero or positive, in the order of unsigned bytes. */
export function compareBytes(a: usize, aSize: usize, b: usize, bSize: usize): i32 {
  const shared = min(aSize, bSize);
  for (let done: usize = 0; done < shared; done += 16) {
    const differing = differingLanes(a + done, b + done) & lanesWithin(shared - done);
    if (differing) {
      const position = done + usize(ctz(differing));
      return i32(load<u8>(a + position)) - i32(load<u8>(b + position));
    }
  }
  return i32(aSize) - i32(bSize);
}

/** The address of the first such byte, or `end`. */
export function findByte(start: usize, end: usize, byte: u8): usize {
  const wanted = i8x16.splat(byte);
  for (let cursor = start; cursor < end; cursor += 16) {
    const found = i8x16.bitmask(i8x16.eq(v128.load(cursor), wanted));
    if (found) return min(cursor + usize(ctz(found)), end);
  }
  return end;
}

/** The address of the first occurrence of a needle that is not empty, or `end`. */
export function findBytes(start: usize, end: usize, needle: usize, size: usize): usize {
  // Testing the first and the last byte together leaves few false candidates.
  const first = v128.load8_splat(needle);
  const last = v128.load8_splat(needle + size - 1);
  for (let cursor = start; cursor + size <= end; cursor += 16) {
    const firsts = i8x16.eq(v128.load(cursor), first);
    const lasts = i8x16.eq(v128.load(cursor + size - 1), last);
    for (let found = i8x16.bitmask(v128.and(firsts, lasts)); found; found &= found - 1) {
      const candidate = cursor + usize(ctz(found));
      if (candidate + size > end) return end;
      if (bytesEqual(candidate, needle, size)) return candidate;
    }
  }
  return end;
}

/**
 * Sixteen bits as sixteen bytes of 0 or 1.
 * @inline
 */
export function spreadBits(bits: i32): v128 {
  const halves = i8x16(0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, 1, 1, 1, 1, 1);
  const ownBit = i8x16(1, 2, 4, 8, 16, 32, 64, -128, 1, 2, 4, 8, 16, 32, 64, -128);
  const spread = i8x16.swizzle(i16x8.splat(i16(bits)), halves);
  return i8x16.min_u(v128.and(spread, ownBit), i8x16.splat(1));
}

/**
 * Sixteen bytes of 0 or 1 as sixteen bits.
 * @inline
 */
export function gatherBits(flags: usize): i32 {
  return i8x16.bitmask(i16x8.shl(v128.load(flags), 7));
}

/**
 * A bit for each of sixteen flags from `first` on that is 0, among `length` flags.
 * @inline
 */
export function clearFlags(flags: usize, first: i32, length: i32): i32 {
  return ~gatherBits(flags + usize(first)) & lanesWithin(usize(length - first));
}
