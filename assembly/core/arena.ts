// A bump allocator. Globals belong to the instance, so each thread has its own.
import { claimBlock, refuseSize } from './host';

/** Every allocation is followed by this much slack, so kernels may write whole vectors past the end. */
const PADDING: usize = 64;
const LARGEST_ALLOCATION: u64 = 0x7fff_0000;

let cursor: usize = 0;
let limit: usize = 0;

export function useBlock(start: usize, end: usize): void {
  cursor = start;
  limit = end;
}

export function arenaCursor(): usize {
  return cursor;
}

/** Uninitialised memory, aligned to 16 bytes. */
export function allocate(bytes: usize): usize {
  if (u64(bytes) > LARGEST_ALLOCATION) refuseSize();
  const size = (bytes + PADDING + 15) & ~15;
  if (size > limit - cursor) claimBlock(size);
  const start = cursor;
  cursor += size;
  return start;
}

/** Narrows a size that was added up in 64 bits. */
export function checkedSize(bytes: u64): usize {
  if (bytes > LARGEST_ALLOCATION) refuseSize();
  return usize(bytes);
}

export function allocateArray<T>(count: i32): usize {
  return allocate(checkedSize(u64(count) * sizeof<T>()));
}

/** A record of an `@unmanaged` class, with its fields unset. */
export function allocateRecord<T>(): T {
  return changetype<T>(allocate(offsetof<T>()));
}
