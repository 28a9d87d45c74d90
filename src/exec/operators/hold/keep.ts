// Ends a pipeline by keeping its rows as chunks. Columns that can be read again cheaply are not copied: only the numbers
// of the rows that are left are kept.
import { type Column, storedBytes } from '../../../columns/column.js';
import { spillColumn } from '../../../columns/spill.js';
import type { Reservation } from '../../../memory/pool.js';
import type { ColumnId } from '../../../sql/expressions/expression.js';
import type { SizedChunk, UnreadColumns } from '../../pipeline/chunk.js';
import type { Job } from '../../pipeline/job.js';
import type { Sink } from '../../pipeline/sink.js';
import { type HeldColumns, keeping, type KeptColumns } from './tasks.js';

export interface KeptChunk extends SizedChunk {
  /** What the chunk points into. Releasing the chunk releases it. */
  readonly memory: Reservation;
}

/** With `copiesAll`, every column is resident. */
export function keepSink(given: readonly { readonly id: ColumnId }[], copiesAll = false): Sink<KeptColumns, KeptChunk> {
  const passes = [...new Set(given.map(({ id }) => id))];
  const accepts = ({ split, rows }: UnreadColumns): boolean => !copiesAll && split.isRereadable && !rows;
  return {
    passes,
    consume: keeping(passes),
    inPlace: { accepts, survivesFilters: true, untouched: { columns: new Map() } },
    keepsMemory: true,
    combine({ columns, rows }, { length, memory, inPlace }) {
      const unread = inPlace.filter(({ indexes }) => indexes.size).map((left) => ({ ...left, rows }));
      return [{ length, resident: columns, unread, memory, release: () => memory.release() }];
    },
  };
}

/** The columns as they are if the pool has room for them. Otherwise they go to disk, and their memory may be released. */
export function holdOrSpill(columns: readonly Column[], memory: Reservation, { memory: pool }: Job): HeldColumns {
  const fits = memory.tryGrow(columns.reduce((total, column) => total + storedBytes(column), 0));
  const file = fits || columns.length === 0 ? undefined : pool.spillFile();
  return file
    ? { spilled: columns.map((column) => spillColumn(column, file)), file: file.local }
    : { resident: columns };
}
