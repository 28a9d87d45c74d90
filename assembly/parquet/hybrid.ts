// Reads the hybrid of run-length encoding and bit packing, in which levels and dictionary codes are stored.
import { allocate } from '../core/arena';
import { at, fillOver, lanesWithin, put, spreadBits } from '../core/bytes';
import { Column } from '../core/column';
import { bitsAt, Cursor } from './cursor';

/** A code of up to this many bits lies within four bytes, wherever it starts. */
const MAX_VECTOR_BITS = 25;

/**
 * Four codes from the bytes at `start`. A lane takes its code's four bytes, and since lanes cannot shift by different
 * counts, it is multiplied so that all codes start at bit 7.
 * @inline
 */
function unpackFour(start: usize, bytes: v128, factors: v128, mask: v128): v128 {
  return v128.and(i32x4.shr_u(i32x4.mul(i8x16.swizzle(v128.load(start), bytes), factors), 7), mask);
}

/** @inline */
function laneBits(firstBit: i32, bits: i32): v128 {
  return i32x4.add(i32x4.splat(firstBit), i32x4.mul(i32x4(0, 1, 2, 3), i32x4.splat(bits)));
}

function bytesOfLanes(positions: v128): v128 {
  return i32x4.add(i32x4.mul(i32x4.shr_u(positions, 3), i32x4.splat(0x01010101)), i32x4.splat(0x03020100));
}

function factorsOfLanes(positions: v128): v128 {
  const factors = i8x16(-128, 64, 32, 16, 8, 4, 2, 1, 0, 0, 0, 0, 0, 0, 0, 0);
  return v128.and(i8x16.swizzle(factors, v128.and(positions, i32x4.splat(7))), i32x4.splat(0xff));
}

/** Unpacks whole groups of eight codes. */
function unpackCodes(source: usize, bits: i32, count: i32, out: usize): void {
  const low = laneBits(0, bits);
  const high = laneBits((4 * bits) & 7, bits);
  const lowBytes = bytesOfLanes(low);
  const highBytes = bytesOfLanes(high);
  const lowFactors = factorsOfLanes(low);
  const highFactors = factorsOfLanes(high);
  const mask = i32x4.splat((1 << bits) - 1);
  const half = usize(bits >> 1);
  for (const end = out + usize(count) * 4; out < end; out += 32, source += usize(bits)) {
    v128.store(out, unpackFour(source, lowBytes, lowFactors, mask));
    v128.store(out, unpackFour(source + half, highBytes, highFactors, mask), 16);
  }
}

function unpack<T>(source: usize, bits: i32, first: u64, count: i32, out: usize): void {
  const start = source + usize(first >> 3) * usize(bits);
  if (sizeof<T>() == 4 && bits <= MAX_VECTOR_BITS && !(first & 7)) return unpackCodes(start, bits, count, out);
  if (sizeof<T>() == 1 && bits == 1) {
    for (let done: usize = 0; done < usize(count); done += 16)
      v128.store(out + done, spreadBits(load<i32>(start + (done >> 3)) >> i32(first & 7)));
    return;
  }
  for (let index = 0; index < count; index++) put<T>(out, index, <T>bitsAt(source, (first + index) * bits, bits));
}

/** @inline */
function repeat<T>(value: u32, count: i32, out: usize): void {
  const vector = sizeof<T>() == 1 ? i8x16.splat(i8(value)) : i32x4.splat(value);
  for (const end = out + usize(count) * sizeof<T>(); out < end; out += 16) v128.store(out, vector);
}

function readRuns<T>(cursor: Cursor, bits: i32, skipped: u64, count: i32, out: usize): bool {
  while (skipped || count) {
    const header = cursor.varint();
    if (cursor.hasFailed || header >> 32) return false;
    const isPacked = header & 1;
    // Some writers leave out the bytes that pad the last group.
    const size = isPacked ? min<u64>((header >> 1) * bits, cursor.left) : u64(bits + 7) >> 3;
    const length = !isPacked ? header >> 1 : bits ? (size * 8) / bits : (header >> 1) * 8;
    const source = cursor.take(size);
    if (cursor.hasFailed) return false;
    const first = min(skipped, length);
    const taken = i32(min<u64>(length - first, count));
    if (isPacked) unpack<T>(source, bits, first, taken, out);
    else repeat<T>(u32(bitsAt(source, 0, bits)), taken, out);
    skipped -= first;
    count -= taken;
    out += usize(taken) * sizeof<T>();
  }
  return true;
}

/** Fills `target`, of 1 or 4 bytes a value, with the values after the `skipped` ones. False if there are too few. */
export function readHybrid(start: usize, size: usize, bits: i32, skipped: i32, target: Column): bool {
  const cursor = Cursor.over(start, size);
  if (target.width == 1) return readRuns<u8>(cursor, bits, skipped, target.length, target.values);
  return readRuns<u32>(cursor, bits, skipped, target.length, target.values);
}

/** Levels in the older packing, which fills each byte from its highest bit. */
export function readPackedLevels(start: usize, bits: i32, count: i32): Column {
  const levels = Column.create(count, 1, allocate(usize(count)), 0);
  fillOver(levels.values, 0, usize(count));
  for (let slot = 0, bit: u64 = 0; slot < count; slot++) {
    for (let left = bits; left; left--, bit++)
      levels.set<u8>(
        slot,
        (levels.get<u8>(slot) << 1) | ((load<u8>(start + usize(bit >> 3)) >> u8(7 - (bit & 7))) & 1),
      );
  }
  return levels;
}

export function areCodesBelow(codes: Column, bound: i32): bool {
  const source = codes.values;
  const whole = codes.length >> 2;
  let greatest = i32x4.splat(0);
  for (let index = 0; index < whole; index++) greatest = i32x4.max_u(greatest, at<v128>(source, index));
  const bounds = i32x4.splat(bound);
  const last = i32x4.bitmask(i32x4.ge_u(at<v128>(source, whole), bounds)) & lanesWithin(usize(codes.length & 3));
  return !last && (whole == 0 || i32x4.all_true(i32x4.lt_u(greatest, bounds)));
}
