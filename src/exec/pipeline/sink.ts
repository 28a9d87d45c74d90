// A sink ends a pipeline. It consumes morsels on any thread, and combines their parts in order on the calling one.
import type { Schema } from 'apache-arrow';
import type { Owner } from '../../memory/pages.js';
import type { Reservation } from '../../memory/pool.js';
import type { Portable } from '../../platform/portable.js';
import type { ColumnId, Expression } from '../../sql/expressions/expression.js';
import type { UnreadColumns } from './chunk.js';
import type { Job } from './job.js';
import type { Morsel } from './morsel.js';

export interface ConsumeContext {
  /** For what a part leaves in shared memory. */
  readonly owner: Owner;
  /** Those of the passed columns that the sink may leave where they are. */
  readonly inPlace: ReadonlySet<ColumnId>;
}

/** It is given no empty morsel. The part must be plain data. */
export type Consumer<Part> = (morsel: Morsel, context: ConsumeContext) => Part;

export interface CombineContext {
  readonly length: number;
  /** What the consumer allocated with its owner. */
  readonly memory: Reservation;
  /** Where the columns that were left in place lie, under the sink's ids. Their `rows` do not heed the operators. */
  readonly inPlace: readonly UnreadColumns[];
}

type Results<Result> = Iterable<Result> | AsyncIterable<Result>;

/** For a sink that can do without reading the columns that no operator has computed. */
export interface InPlace<Part> {
  accepts(unread: UnreadColumns, index: number): boolean;
  /** It need not read them even if rows are filtered out. */
  readonly survivesFilters: boolean;
  /** The part of a chunk whose columns all stay in place, which then needs no task. */
  readonly untouched: Part;
}

export interface Sink<Part, Result> {
  /** The columns that it takes as they are stored, and the expressions that it works out. */
  readonly passes: readonly ColumnId[];
  readonly reads?: readonly Expression[];
  readonly consume: Portable<Consumer<Part>>;
  readonly inPlace?: InPlace<Part>;
  /** It releases each part's memory itself. Otherwise that is done after `combine`. */
  readonly keepsMemory?: boolean;
  combine(part: Part, context: CombineContext): Results<Result> | void;
  finalize?(): Results<Result>;
}

/** The rows that a writer gets. They can be read once. */
export interface RowStream {
  readonly schema: Schema;
  /** The id of each field. */
  readonly ids: readonly ColumnId[];
  readonly job: Job;
  /** They come from tables in memory alone. */
  readonly inMemory: boolean;
  into<Part, Result>(sink: Sink<Part, Result>): AsyncGenerator<Result>;
}
