// What a file format provides, and what it is given.
import type { Table } from 'apache-arrow';
import type { RowStream } from '../../exec/pipeline/sink.js';
import type { Execution, TableProvider } from '../../plan/table-provider.js';
import type { ByteInput } from '../../storage/input.js';
import type { DataType, StructField } from '../../types/data-type.js';
import { FlintheadError } from '../../types/errors.js';
import type { ReadOptions, WriteOptions } from './options.js';

/** The longest record of a text format. Without a limit, one stray quote would pull a whole file into memory. */
export const MAX_RECORD_BYTES = 64 * 2 ** 20;

export interface MalformedRecord {
  /** Where the record starts, from 1. */
  readonly line: number;
  /** A sentence, with what to do about it if there is something. */
  readonly reason: string;
  readonly text: string;
}

export interface ReadContext {
  readonly options: ReadOptions;
  /** `options.schema`, parsed. Formats that carry their own types are not given one. */
  readonly schema: readonly StructField[] | undefined;
  /** For timestamps that name no zone. */
  readonly timeZone: string;
  /** For work done while opening. */
  readonly execution: Execution;
  /** Says what was guessed or passed over. The file's name is added, and repeats are dropped. */
  warn(message: string): void;
  /** Sets a record aside, or throws if the user has not asked for that. Call it in the file's order. */
  reject(record: MalformedRecord): void;
}

export interface FileProvider extends TableProvider {
  /**
   * Present while the fields rest on a sample. Reads the whole input, without rejecting anything, and
   * gives a source whose fields suit every row. It is only called if the input can be read again.
   */
  readonly inferFully?: ((execution: Execution) => Promise<FileProvider>) | undefined;
  /** Full inference may add fields, so a pipeline that names an unknown one is worth a second try. */
  readonly mayGainFields?: boolean | undefined;
  /** Where files are read together, a format that infers its types can read its text as those of the others. */
  readonly retyping?: Retyping | undefined;
}

export interface Retyping {
  /** Whether the type would keep every value seen in the field. Void does so if none has been. */
  accepts(field: number, type: DataType): boolean;
  /** The same input with a type for each field. */
  apply(types: readonly DataType[]): FileProvider;
}

/**
 * Thrown by a scan at a value or key that the sampled fields cannot hold. The run then fully infers the
 * source and starts again. Where it cannot, the user gets this error, with the options to use.
 */
export class SampleTooNarrow extends FlintheadError {
  /** `problem` is a sentence that names the line, the column and the value. */
  constructor(problem: string) {
    super('SCHEMA_CHANGED', problem);
  }
}

export interface WriteContext {
  readonly options: WriteOptions;
  readonly timeZone: string;
  warn(message: string): void;
}

/** The kernels have been started before either method is called. Errors without a place get the file's name. */
export interface Format {
  /** The input is no longer gzipped. A text format's is valid UTF-8, without a byte-order mark. */
  open(input: ByteInput, context: ReadContext): Promise<FileProvider>;
  /** The bytes of a whole file. The reader may keep each chunk. */
  write(rows: RowStream, context: WriteContext): AsyncIterable<Uint8Array>;
}

export function corrupt(what: string, cause?: unknown): FlintheadError {
  const detail = cause instanceof Error ? ` (${cause.message.replace(/\.$/, '')})` : '';
  return new FlintheadError('CORRUPT_FILE', `This is not ${what}, or it is cut short or damaged${detail}.`, { cause });
}

/** Where the rows of a run go. */
export interface Output {
  /** Empty for a stream. */
  readonly path: string;
  /** Whether a write that fails leaves no trace, so that another may follow. */
  readonly canRestart: boolean;
  /** An empty table with the columns that the rows will be cast to, if there are such. */
  readonly model?: Table | undefined;
  write(rows: RowStream, context: Omit<WriteContext, 'options'>): Promise<void>;
}
