// Makes row groups of a stream's morsels. Large ones are encoded by their own tasks, and small ones are joined first.
import { decodedBytes } from '../../../columns/column.js';
import type { RowStream } from '../../../exec/pipeline/sink.js';
import { type Assignment, type Done, runTasks } from '../../../exec/scheduler/schedule.js';
import type { Reservation } from '../../../memory/pool.js';
import {
  GROUP_BYTES,
  GROUP_ROWS,
  type GroupEncoding,
  type GroupPiece,
  groupTask,
  parquetConsumer,
  type WaitingRows,
  type WrittenGroup,
} from './tasks.js';

type Ready = Done<WrittenGroup> | Assignment<readonly GroupPiece[], WrittenGroup, WrittenGroup>;

/** Fills groups to exactly their size, so that they do not depend on how the rows arrive. */
class Regrouper {
  private pieces: GroupPiece[] = [];
  /** The memory of morsels whose last rows are among the pieces. */
  private ending: Reservation[] = [];
  private rows = 0;
  private bytes = 0;

  *add({ length: total, columns }: WaitingRows, memory: Reservation): Generator<Ready> {
    const rowBytes = columns.reduce((sum, column) => sum + decodedBytes(column), 0) / total;
    for (let start = 0; start < total;) {
      const length = Math.min(total - start, GROUP_ROWS - this.rows, Math.ceil((GROUP_BYTES - this.bytes) / rowBytes));
      this.pieces.push({ columns, start, length });
      [start, this.rows, this.bytes] = [start + length, this.rows + length, this.bytes + length * rowBytes];
      if (start === total) this.ending.push(memory);
      if (this.rows === GROUP_ROWS || this.bytes >= GROUP_BYTES || this.pieces.length === MAX_PIECES)
        yield* this.flush();
    }
  }

  *flush(): Generator<Ready> {
    const { pieces, ending } = this;
    [this.pieces, this.ending, this.rows, this.bytes] = [[], [], 0, 0];
    const finish = (group: WrittenGroup): WrittenGroup => {
      for (const memory of ending) memory.release();
      return group;
    };
    if (pieces.length) yield { input: () => pieces, finish };
  }
}

/** Each piece holds pages of its own, however few its rows. */
const MAX_PIECES = 2048;

export function rowGroupsOf(
  { ids, job, into, inMemory }: RowStream,
  encoding: GroupEncoding,
): AsyncGenerator<WrittenGroup> {
  const regrouper = new Regrouper();
  const ready = into<WrittenGroup | WaitingRows, Ready>({
    passes: ids,
    // The morsels of a table in memory follow its batches, which must not show in the file.
    consume: parquetConsumer({ ...encoding, ids, minRows: inMemory ? Infinity : GROUP_ROWS / 2 }),
    keepsMemory: true,
    *combine(part, { memory }) {
      if ('columns' in part) return yield* regrouper.add(part, memory);
      memory.release();
      yield* regrouper.flush();
      yield { result: part };
    },
    finalize: () => regrouper.flush(),
  });
  return runTasks(groupTask(encoding), ready, job);
}
