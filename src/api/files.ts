// Reading and writing files. The code for it is loaded on first use, so that importing flinthead stays light.
import type { RecordBatch, Table } from 'apache-arrow';
import type { Report } from '../exec/pipeline/report.js';
import type { FileOutput } from '../tables/endpoints.js';
import type { FileInputs, FileOptions, TransformFileOptions, WriteTableOptions } from './file-options.js';
import type { PipelineStep } from './transform.js';

const load = (): Promise<typeof import('./file-jobs.js')> => import('./file-jobs.js');

/** Reads CSV, TSV, JSON, JSON Lines, Parquet or Arrow, gzipped or not, into a table. */
export async function readTable(input: FileInputs, options: FileOptions = {}): Promise<Table> {
  return (await load()).readTable(input, options);
}

/**
 * The rows of a file, after any steps, a batch at a time. Work goes on only as fast as the batches are
 * taken, and all have one schema: a file whose types are inferred is first read through for them.
 * Without rows there is one empty batch, which carries the schema.
 */
export async function* readBatches(
  input: FileInputs,
  steps: readonly PipelineStep[] = [],
  options: FileOptions = {},
): AsyncGenerator<RecordBatch> {
  yield* (await load()).readBatches(input, steps, options);
}

/** Writes a table or its batches. A file at a path appears whole or not at all. */
export async function writeTable(
  rows: Table | AsyncIterable<RecordBatch>,
  output: FileOutput,
  options: WriteTableOptions = {},
): Promise<void> {
  return (await load()).writeTable(rows, output, options);
}

/** A table as the bytes of a file in `options.format`. */
export async function tableToBytes(table: Table, options: WriteTableOptions): Promise<Uint8Array> {
  return (await load()).tableToBytes(table, options);
}

/**
 * Runs steps from file to file, in constant memory where they work row by row. A file at a path
 * appears whole or not at all, and may be one of the inputs.
 */
export async function transformFile(
  input: FileInputs | Table,
  steps: readonly PipelineStep[],
  output: FileOutput,
  options: TransformFileOptions = {},
): Promise<Report> {
  return (await load()).transformFile(input, steps, output, options);
}
