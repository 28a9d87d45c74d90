// A hash table that numbers distinct keys from 0. A slot holds a key's hash above its number plus one, so most
// misses never touch the key. `members` holds the head of each key, by its number.
import { allocate } from '../core/arena';
import { at, copyOver, put } from '../core/bytes';
import { Column } from '../core/column';
import { Entry } from './entry';

/** The slots of this many keys are loaded together, so that their cache misses overlap. */
const PREFETCHED_ROWS = 64;

/** @inline */
function headAt(heads: usize, index: i32): Entry {
  return changetype<Entry>(heads + usize(index) * 16);
}

/** A key's first slot comes from the top bits of its hash. */
function shiftOf(slots: Column): u32 {
  return u32(32 - ctz(slots.length));
}

function prefetch(slots: usize, shift: u32, hashes: usize, first: i32, end: i32, scratch: usize): void {
  for (let row = first; row < end; row++)
    put<u32>(scratch, row, load<u32>(slots + usize(at<u32>(hashes, row) >> shift) * 8));
}

/**
 * The slot that holds the key, or the empty one where it belongs.
 * @inline
 */
function findSlot(slots: usize, shift: u32, members: usize, head: Entry, hash: u32): i32 {
  let slot = hash >> shift;
  for (let found = at<u64>(slots, slot); found; found = at<u64>(slots, slot)) {
    if (u32(found >> 32) == hash) {
      const member = headAt(members, i32(found) - 1);
      if (head.hasHeadOf(member) || head.hasLongKeyOf(member)) break;
    }
    slot = (slot + 1) & (u32.MAX_VALUE >> shift);
  }
  return i32(slot);
}

function adoptLongKey(member: Entry): void {
  const copy = allocate(member.longSize);
  copyOver(copy, member.longKey, member.longSize);
  store<usize>(changetype<usize>(member), copy, offsetof<Entry>('high'));
}

/**
 * Writes each key's number into `ids`, and gives the new count of members. There must be room for all keys to be new.
 * New long keys are copied into the current arena.
 */
export function insertKeys(slots: Column, members: Column, heads: Column, hashes: Column, ids: Column): i32 {
  const table = slots.values;
  const shift = shiftOf(slots);
  const stored = members.values;
  let count = members.length;
  for (let first = 0; first < heads.length; first += PREFETCHED_ROWS) {
    const end = min(first + PREFETCHED_ROWS, heads.length);
    prefetch(table, shift, hashes.values, first, end, ids.values);
    for (let row = first; row < end; row++) {
      const head = headAt(heads.values, row);
      const hash = at<u32>(hashes.values, row);
      const slot = findSlot(table, shift, stored, head, hash);
      if (!at<u64>(table, slot)) {
        put<v128>(stored, count, v128.load(changetype<usize>(head)));
        if (head.isLong) adoptLongKey(headAt(stored, count));
        put<u64>(table, slot, (u64(hash) << 32) | u64(++count));
      }
      ids.set<i32>(row, i32(at<u64>(table, slot)) - 1);
    }
  }
  return count;
}

/** Each key's number, or the count of members for a key that is not among them. */
export function findKeys(slots: Column, members: Column, heads: Column, hashes: Column): Column {
  const ids = Column.of<u32>(heads.length);
  const table = slots.values;
  const shift = shiftOf(slots);
  for (let first = 0; first < heads.length; first += PREFETCHED_ROWS) {
    const end = min(first + PREFETCHED_ROWS, heads.length);
    prefetch(table, shift, hashes.values, first, end, ids.values);
    for (let row = first; row < end; row++) {
      const slot = findSlot(table, shift, members.values, headAt(heads.values, row), at<u32>(hashes.values, row));
      ids.set<u32>(row, min<u32>(u32(at<u64>(table, slot)) - 1, u32(members.length)));
    }
  }
  return ids;
}

/** Moves all keys into a larger table, which must be empty. */
export function rehashKeys(old: Column, slots: Column): void {
  const shift = shiftOf(slots);
  for (let index = 0; index < old.length; index++) {
    const moved = old.get<u64>(index);
    if (!moved) continue;
    let slot = i32(u32(moved >> 32) >> shift);
    while (slots.get<u64>(slot)) slot = (slot + 1) & (slots.length - 1);
    slots.set<u64>(slot, moved);
  }
}

/** The partition of each row, among a power of two of them. It rests on other bits than a slot does. */
export function hashPartitions(hashes: Column, count: i32): Column {
  const partitions = Column.of<u32>(hashes.length);
  for (let offset: usize = 0; offset < usize(hashes.length) * 4; offset += 16)
    v128.store(partitions.values + offset, v128.and(hashes.vector(offset), i32x4.splat(count - 1)));
  return partitions;
}
