import { allocateArray, allocateRecord } from '../core/arena';
import { at, fillOver, put } from '../core/bytes';
import { Column } from '../core/column';
import { Entry } from './entry';
import { Run } from './run';

/** The entries of one partition, in row order, each with its leader: the first entry of its key. */
@unmanaged
export class Partition {
  count: i32;
  entries: usize;
  leaders: usize;

  @inline entry(index: i32): Entry {
    return changetype<Entry>(at<usize>(this.entries, index));
  }

  @inline leader(index: i32): i32 {
    return at<i32>(this.leaders, index);
  }

  /** `runs` holds the address of each run. */
  static group(runs: Column, number: i32, ordered: bool): Partition {
    const partition = Partition.collect(runs, number, Entry.size(ordered));
    partition.findLeaders();
    return partition;
  }

  private static collect(runs: Column, number: i32, entrySize: usize): Partition {
    let size: usize = 0;
    for (let index = 0; index < runs.length; index++) {
      const run = changetype<Run>(runs.get<usize>(index));
      size += run.start(number + 1) - run.start(number);
    }
    const partition = allocateRecord<Partition>();
    partition.count = i32(size / entrySize);
    partition.entries = allocateArray<usize>(partition.count);
    partition.leaders = allocateArray<i32>(partition.count);
    let cursor = partition.entries;
    for (let index = 0; index < runs.length; index++) {
      const run = changetype<Run>(runs.get<usize>(index));
      for (let entry = run.start(number), end = run.start(number + 1); entry < end; entry += entrySize) {
        store<usize>(cursor, entry);
        cursor += 4;
      }
    }
    return partition;
  }

  /** An open-addressed table, at most a quarter full, whose slots hold an entry's index plus one. */
  private findLeaders(): void {
    const capacity = 4 << (32 - clz(max(this.count, 2) - 1));
    const table = allocateArray<i32>(capacity);
    fillOver(table, 0, usize(capacity) * 4);
    for (let index = 0, count = this.count; index < count; index++) {
      const entry = this.entry(index);
      let slot = i32(entry.hash >> 24) & (capacity - 1);
      let occupant = at<i32>(table, slot);
      while (occupant && !entry.hasKeyOf(this.entry(occupant - 1))) {
        slot = (slot + 1) & (capacity - 1);
        occupant = at<i32>(table, slot);
      }
      const leader = occupant ? occupant - 1 : index;
      put<i32>(table, slot, leader + 1);
      put<i32>(this.leaders, index, leader);
    }
  }
}
