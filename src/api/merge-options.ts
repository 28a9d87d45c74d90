import type { Warning } from '../exec/pipeline/report.js';
import type { FileOptions } from './file-options.js';
import type { PipelineStep } from './transform.js';

/** The options of `mergeInto`. Those of reading are about the input. */
export interface MergeOptions extends Omit<FileOptions, 'onReport'> {
  /** The columns of the key. */
  readonly on: readonly string[];
  /** Steps that the input goes through first. */
  readonly steps?: readonly PipelineStep[] | undefined;
  /** A missing target is made: a file if its extension is of a format, and otherwise a Delta table. */
  readonly create?: boolean | undefined;
  /** The partition columns of a Delta table that is made. */
  readonly partitionBy?: readonly string[] | undefined;
  /** Null keys match each other. Otherwise input rows with a null key are discarded. */
  readonly nullSafe?: boolean | undefined;
  /** Columns and struct fields that the target lacks are added. Otherwise they are an error. */
  readonly addNewColumns?: boolean | undefined;
}

/** What became of the input's rows, after any steps. */
export interface MergeReport {
  readonly inserted: number;
  readonly updated: number;
  /** For a null key. */
  readonly discarded: number;
  /** A Delta table's version afterwards. */
  readonly version?: number;
  readonly warnings: readonly Warning[];
}
