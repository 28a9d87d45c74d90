import type { Table } from 'apache-arrow';
import type { Report } from '../exec/pipeline/report.js';
import type { ReadOptions, WriteOptions } from '../formats/common/options.js';
import type { BadRecord } from '../formats/open.js';
import type { FileInput } from '../tables/endpoints.js';
import type { RunOptions } from './run.js';

/** One input, or several whose columns are united by name. */
export type FileInputs = FileInput | readonly FileInput[];

/** How far a run has come. The counts start afresh when it reads its files again. */
export interface Progress {
  /** `inferring` while whole files are read for their types. */
  readonly phase: 'inferring' | 'running';
  readonly bytesRead: number;
  /** Undefined if an input is a stream. */
  readonly totalBytes: number | undefined;
  readonly rowsOut: number;
}

/** The options of reading files and running steps on them. All are optional. */
export interface FileOptions extends ReadOptions, RunOptions {
  /** The other tables that steps name. Files among them share `allStrings`, `encoding`, `decimal` and `nullValue`. */
  readonly tables?: Readonly<Record<string, Table | FileInputs>> | undefined;
  /** Called for every megabyte or so that is read, and for every batch that comes out. */
  readonly onProgress?: ((progress: Progress) => void) | undefined;
  /** Called once, after the last row, with the rows in and out and all that was guessed or lost on the way. */
  readonly onReport?: ((report: Report) => void) | undefined;
  /** Called once for each record that cannot be read, which is then left out. Without it, the first is an error. */
  readonly onMalformed?: ((record: BadRecord) => void) | undefined;
  /** Called once with the rows that `onCastFailure: 'reject'` took out, and awaited before an output file appears. */
  readonly onRejects?: ((rejects: Table) => unknown) | undefined;
}

/** The options of `transformFile`. */
export interface TransformFileOptions extends FileOptions {
  /** How the output is written. The other options are about the input. */
  readonly output?: WriteOptions | undefined;
}

/** The options of `writeTable` and `tableToBytes`. */
export interface WriteTableOptions extends WriteOptions, Pick<RunOptions, 'threads' | 'timeZone' | 'signal'> {}
