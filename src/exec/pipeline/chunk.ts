// Between pipelines, rows are chunks: each says where the columns of one morsel lie.
import type { Column } from '../../columns/column.js';
import type { Rows } from '../../columns/select.js';
import type { Split } from '../../plan/table-provider.js';
import type { ColumnId } from '../../sql/expressions/expression.js';

/** Columns that have not been read from a split. */
export interface UnreadColumns {
  readonly split: Split;
  /** Each column's index in the split. */
  readonly indexes: ReadonlyMap<ColumnId, number>;
  /** The split's rows that are left, in rising order. Without it, all. */
  readonly rows?: Rows | undefined;
}

export interface Chunk {
  /** Undefined for text that has yet to be parsed. */
  readonly length: number | undefined;
  /** Columns in shared memory. */
  readonly resident: ReadonlyMap<ColumnId, Column>;
  readonly unread: readonly UnreadColumns[];
  /** Among the rows that an operator holds, the number of the first. */
  readonly firstRow?: number;
  /** Called once the chunk's task is done. */
  readonly release?: (() => void) | undefined;
}

export interface SizedChunk extends Chunk {
  readonly length: number;
}

/** Enough rows to make a task's overhead small, and few enough for a column to stay in the cache. */
export const MORSEL_ROWS = 65_536;
export const MORSEL_BYTES = 16 * 2 ** 20;

export const rowsPerMorsel = (rowBytes: number): number =>
  Math.min(Math.ceil(MORSEL_BYTES / (rowBytes || 1)), MORSEL_ROWS);

/** The split's columns have these ids. */
export function splitChunk(split: Split, indexes: ReadonlyMap<ColumnId, number>): Chunk {
  return { length: split.length, resident: new Map(), unread: [{ split, indexes }], release: () => split.release?.() };
}

export const indexesOf = (ids: readonly ColumnId[]): Map<ColumnId, number> =>
  new Map(ids.map((id, index) => [id, index]));

/** The starts and lengths of the pieces of `size` in which so many rows fall. */
export function* rangesOf(length: number, size: number): Generator<{ start: number; length: number }> {
  for (let start = 0; start < length; start += size) yield { start, length: Math.min(size, length - start) };
}
