import { allocateArray, allocateRecord } from '../core/arena';
import { at, fillOver, put } from '../core/bytes';
import { Column } from '../core/column';
import { Entry } from './entry';
import { Scattered } from './scatter';

/** The entries of one partition, in row order, each with its group id: the first entry of its key. */
@unmanaged
export class Partition {
  count: i32;
  entries: usize;
  groupIds: usize;
  /** The indexes of the entries that are not their own group ids. */
  duplicates: usize;
  duplicateCount: i32;

  @inline entry(index: i32): Entry {
    return changetype<Entry>(at<usize>(this.entries, index));
  }

  @inline groupId(index: i32): i32 {
    return at<i32>(this.groupIds, index);
  }

  @inline duplicate(position: i32): i32 {
    return at<i32>(this.duplicates, position);
  }

  /** `morsels` holds the address of each morsel's scattered entries. */
  static group(morsels: Column, number: i32, ordered: bool): Partition {
    const partition = Partition.collect(morsels, number, Entry.size(ordered));
    partition.findGroupIds();
    return partition;
  }

  private static collect(morsels: Column, number: i32, entrySize: usize): Partition {
    let size: usize = 0;
    for (let index = 0; index < morsels.length; index++) {
      const scattered = changetype<Scattered>(morsels.get<usize>(index));
      size += scattered.start(number + 1) - scattered.start(number);
    }
    const partition = allocateRecord<Partition>();
    partition.count = i32(size / entrySize);
    partition.entries = allocateArray<usize>(partition.count);
    partition.groupIds = allocateArray<i32>(partition.count);
    partition.duplicates = allocateArray<i32>(partition.count);
    let cursor = partition.entries;
    for (let index = 0; index < morsels.length; index++) {
      const scattered = changetype<Scattered>(morsels.get<usize>(index));
      for (let entry = scattered.start(number), end = scattered.start(number + 1); entry < end; entry += entrySize) {
        store<usize>(cursor, entry);
        cursor += 4;
      }
    }
    return partition;
  }

  /** An open-addressed table, at most a quarter full, whose slots hold an entry's index or all ones. */
  private findGroupIds(): void {
    const capacity = 4 << (32 - clz(max(this.count, 2) - 1));
    const table = allocateArray<i32>(capacity);
    fillOver(table, 0xff, usize(capacity) * 4);
    const entries = this.entries;
    const groupIds = this.groupIds;
    let duplicate = this.duplicates;
    for (let index = 0, count = this.count; index < count; index++) {
      const entry = changetype<Entry>(at<usize>(entries, index));
      let slot = i32(entry.hash >> 24);
      let groupId: i32;
      while (true) {
        slot &= capacity - 1;
        // An empty slot makes the entry meet itself, so that only a collision needs a branch.
        groupId = i32(min<u32>(at<u32>(table, slot), u32(index)));
        const other = changetype<Entry>(at<usize>(entries, groupId));
        if (entry.hasHeadOf(other)) break;
        if (entry.hasLongKeyOf(other)) break;
        slot++;
      }
      put<i32>(table, slot, groupId);
      put<i32>(groupIds, index, groupId);
      store<i32>(duplicate, index);
      duplicate += usize(groupId != index) * 4;
    }
    this.duplicateCount = i32((duplicate - this.duplicates) >> 2);
  }
}
