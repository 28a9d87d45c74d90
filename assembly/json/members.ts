// From containers to what they hold, a whole column at a time.
import { allocate, allocateArray, allocateRecord, checkedSize } from '../core/arena';
import { at, bytesEqual, fillOver, put } from '../core/bytes';
import { Column } from '../core/column';
import { hashBytes } from '../keys/hash';
import { ABSENT, Token, tokenAt } from './token';
import { Kind, Mark, Note } from './kinds';

function zeros(count: i32): usize {
  const address = allocateArray<i32>(count);
  fillOver(address, 0, usize(count) * 4);
  return address;
}

/** Numbers distinct keys in the order in which they are added. */
@unmanaged
class KeyTable {
  count: i32;
  mask: i32;
  /** One more than a key's number, or 0. */
  slots: usize;
  starts: usize;
  sizes: usize;

  static create(capacity: i32): KeyTable {
    const table = allocateRecord<KeyTable>();
    table.count = 0;
    table.mask = -1 >>> clz(2 * capacity + 1);
    table.slots = zeros(table.mask + 1);
    table.starts = allocateArray<usize>(capacity);
    table.sizes = allocateArray<usize>(capacity);
    return table;
  }

  @inline private holds(index: i32, start: usize, size: usize): bool {
    return at<usize>(this.sizes, index) == size && bytesEqual(at<usize>(this.starts, index), start, size);
  }

  private slotOf(start: usize, size: usize): i32 {
    let slot = i32(hashBytes(start, size) >> 32) & this.mask;
    while (at<i32>(this.slots, slot) && !this.holds(at<i32>(this.slots, slot) - 1, start, size))
      slot = (slot + 1) & this.mask;
    return slot;
  }

  /** A key's number, or -1. Objects mostly list their keys in one order, so `expected` is tried first. */
  @inline find(key: Token, expected: i32): i32 {
    if (expected < this.count && this.holds(expected, key.start, key.size)) return expected;
    return at<i32>(this.slots, this.slotOf(key.start, key.size)) - 1;
  }

  add(start: usize, size: usize): i32 {
    put<i32>(this.slots, this.slotOf(start, size), this.count + 1);
    put<usize>(this.starts, this.count, start);
    put<usize>(this.sizes, this.count, size);
    return this.count++;
  }
}

/**
 * The values of some fields in every row, one field after another. `indexes` has, for each of the
 * names, its index among those `wanted`, or `wanted` itself. Of repeated keys the last counts,
 * unless `takesFirst`. Repeated keys are marked and noted, and so are unknown ones if `isClosed`.
 */
export function jsonFields(
  objects: Column,
  names: Column,
  indexes: Column,
  wanted: i32,
  isClosed: bool,
  takesFirst: bool,
  notes: Column,
): Column {
  const rows = objects.length;
  const size = checkedSize(u64(wanted + 1) * u64(rows) * 4);
  const values = Column.create(wanted * rows, 4, allocate(size), 0);
  for (let done: usize = 0; done < size; done += 16) v128.store(values.values + done, i32x4.splat(i32(ABSENT)));
  const table = KeyTable.create(names.length);
  for (let index = 0; index < names.length; index++) table.add(names.start(index), names.size(index));
  const lastSeen = zeros(names.length);
  for (let row = 0; row < rows; row++) {
    const object = tokenAt(objects, row);
    if (object.kind != Kind.Object) continue;
    let expected = 0;
    for (let key = object.following, end = object.after; key != end; key = key.following.after) {
      const index = table.find(key, expected);
      if (index < 0) {
        if (isClosed) mark(key, Mark.Misfit, notes, Note.Misfits);
        continue;
      }
      expected = index + 1;
      if (at<i32>(lastSeen, index) == row + 1) {
        mark(key, Mark.Repeated, notes, Note.Repeats);
        if (takesFirst) continue;
      }
      put<i32>(lastSeen, index, row + 1);
      values.set<usize>(indexes.get<i32>(index) * rows + row, key.following.address);
    }
  }
  return values;
}

function mark(token: Token, kind: Mark, notes: Column, note: Note): void {
  token.info |= kind;
  notes.set<i32>(note, notes.get<i32>(note) + 1);
}

/** No fewer than the children of all the containers. */
function mostChildren(containers: Column): i32 {
  let count: u32 = 0;
  for (let row = 0; row < containers.length; row++) count += tokenAt(containers, row).extent;
  return i32(count);
}

/**
 * Lists of the elements of arrays, or of the values of objects; null for any other kind. If
 * `wrapsObjects`, an object counts as an array that holds it.
 */
export function jsonChildren(containers: Column, kind: i32, wrapsObjects: bool): Column {
  const children = Column.of<usize>(mostChildren(containers));
  const lists = Column.create(containers.length, 0, 0, allocateArray<i32>(containers.length + 1));
  let count = 0;
  put<i32>(lists.offsets, 0, 0);
  for (let row = 0; row < containers.length; row++) {
    const container = tokenAt(containers, row);
    if (container.kind == kind) {
      for (let child = container.following, end = container.after; child != end; child = child.after) {
        if (kind == Kind.Object) child = child.following;
        children.set<usize>(count++, child.address);
      }
    } else if (wrapsObjects && container.kind == Kind.Object) {
      children.set<usize>(count++, container.address);
    } else {
      lists.setNull(row);
    }
    put<i32>(lists.offsets, row + 1, count);
  }
  children.length = count;
  lists.child = children;
  return lists;
}

/** The keys of members, given their values. */
export function jsonKeys(values: Column): Column {
  const keys = Column.of<usize>(values.length);
  for (let row = 0; row < values.length; row++) keys.set<usize>(row, tokenAt(values, row).preceding.address);
  return keys;
}

/** For each distinct key, in order of appearance, a list of its values. With more than `mostKeys` there are no lists. */
export function groupJsonMembers(values: Column, mostKeys: i32): Column {
  const capacity = min(values.length, mostKeys);
  const table = KeyTable.create(capacity);
  const groups = allocateArray<i32>(values.length);
  const lists = Column.create(0, 0, 0, zeros(capacity + 2));
  const grouped = Column.of<usize>(values.length);
  lists.child = grouped;
  // Counts lie two places on, so that summing and then filling leaves the offsets.
  const ends = lists.offsets + 4;
  for (let row = 0, group = -1; row < values.length; row++) {
    const key = tokenAt(values, row).preceding;
    group = table.find(key, group + 1);
    if (group < 0 && table.count == capacity) return lists;
    if (group < 0) group = table.add(key.start, key.size);
    put<i32>(groups, row, group);
    put<i32>(ends, group + 1, at<i32>(ends, group + 1) + 1);
  }
  for (let group = 1; group < table.count; group++)
    put<i32>(ends, group, at<i32>(ends, group) + at<i32>(ends, group - 1));
  for (let row = 0; row < values.length; row++) {
    const group = at<i32>(groups, row);
    grouped.set<usize>(at<i32>(ends, group), values.get<usize>(row));
    put<i32>(ends, group, at<i32>(ends, group) + 1);
  }
  lists.length = table.count;
  return lists;
}

/** The last value that is not null under each row's name, as json_tuple finds it. */
export function jsonMember(objects: Column, names: Column): Column {
  const values = Column.of<usize>(objects.length);
  for (let row = 0; row < objects.length; row++) {
    const object = tokenAt(objects, row);
    const size = names.size(row);
    values.set<usize>(row, ABSENT);
    if (object.kind != Kind.Object || !names.isValid(row)) continue;
    for (let key = object.following, end = object.after; key != end; key = key.following.after) {
      if (key.size == size && key.following.kind != Kind.Null && bytesEqual(key.start, names.start(row), size))
        values.set<usize>(row, key.following.address);
    }
  }
  return values;
}
