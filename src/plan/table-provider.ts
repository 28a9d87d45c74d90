// What the engine needs of anything that it reads rows from.
import type { DataType as ArrowType, Field } from 'apache-arrow';
import type { Column } from '../columns/column.js';
import type { Data, Dictionary } from '../columns/from-arrow.js';
import type { Rows } from '../columns/select.js';
import type { MemoryPool } from '../memory/pool.js';
import type { DictionaryEncoding } from '../memory/record.js';
import { type Portable, revive } from '../platform/portable.js';
import type { ColumnId, Expression } from '../sql/expressions/expression.js';

export interface ArrowBatch {
  readonly length: number;
  readonly columns: readonly Data[];
}

/** How work may be run. */
export interface Execution {
  readonly threads: number;
  readonly signal?: AbortSignal | undefined;
}

/** A task's way to the columns of a split. Columns go by their index among the provider's fields. */
export interface SplitReader {
  readonly length: number;
  /** All rows, or those at `rows`, which ascend. The column may be in any encoding. */
  read(column: number, rows?: Rows): Column;
  /** Plain data for the split's `onRead`, such as malformed records. */
  readonly findings?: unknown;
}

/** For a worker it must be portable. */
export type SplitInput = Portable<SplitReader> | SplitReader;

export const openSplit = (input: SplitInput): SplitReader => ('read' in input ? input : revive(input));

export interface StagingContext {
  readonly forWorker: boolean;
  /** For an Arrow dictionary that serves so many rows. A `lasting` one stays in memory anyway. */
  loadDictionary(dictionary: Dictionary, rows: number, lasting: boolean): DictionaryEncoding;
}

/** Runs on the calling thread, in an arena that lasts until the task is done. */
export type Staging = (context: StagingContext) => SplitInput;

/** The rows of one task, not yet read. */
export interface Split {
  /** Undefined for text that has yet to be parsed. */
  readonly length: number | undefined;
  /** It holds no memory, and can be read again at little cost. An operator then keeps the split, not its rows. */
  readonly isRereadable: boolean;
  /** Fetches whatever a task cannot get by itself, for some of the scan's columns. */
  prepare(columns: readonly number[]): Staging | Promise<Staging>;
  /** A column that is Arrow data of its declared type already, and so need not be copied. */
  arrow?(column: number): readonly Data[] | undefined;
  /** For a split of unknown length. It is called in the order of the splits, and may throw. */
  onRead?(length: number, findings: unknown): void;
  release?(): void;
}

/** A condition on a table's columns. `ids` gives each field's id, where the condition may be applied to it. */
export interface PushedFilter {
  readonly condition: Expression;
  readonly ids: readonly (ColumnId | undefined)[];
}

/** What a filter spared a scan from reading. */
export interface Skipped {
  readonly rows: number;
  readonly rowGroups: number;
  /** Of the columns that were wanted, in the other row groups. */
  readonly pages: number;
}

export interface ScanRequest {
  /** Indexes of fields, in rising order. */
  readonly columns: readonly number[];
  /** Rows that surely fail it may be left out. The others are still filtered afterwards. */
  readonly filter?: PushedFilter | undefined;
  /** No more rows than these are needed. */
  readonly limit?: number | undefined;
  readonly execution: Execution;
  readonly memory: MemoryPool;
  onSkip(skipped: Skipped): void;
}

export interface TableStatistics {
  /** An estimate, where there is one. */
  readonly rows?: number | undefined;
  /** Whether there is enough to be worth starting worker threads for. */
  readonly isLarge: boolean;
  /** The rows stay in memory anyway. */
  readonly inMemory?: boolean | undefined;
}

/** A table in memory, a file, or many files. */
export interface TableProvider {
  readonly fields: readonly Field<ArrowType>[];
  readonly metadata?: Map<string, string> | undefined;
  readonly statistics: TableStatistics;
  scan(request: ScanRequest): AsyncIterable<Split> | Iterable<Split>;
}
