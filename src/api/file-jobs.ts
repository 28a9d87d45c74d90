// The work behind files.ts, which documents it.
import { RecordBatch, Schema, type Table } from 'apache-arrow';
import type { Report } from '../exec/report.js';
import { startRuntime } from '../exec/runtime.js';
import { yieldIfDue, collect } from '../exec/schedule.js';
import { isTable, newTable, tableSource } from '../exec/tables.js';
import { type FileOutput, type Sink, sinkOf } from '../tables/endpoints.js';
import { readAll } from '../storage/input.js';
import { outputTo } from '../tables/write.js';
import { sameArrowType } from '../types/arrow.js';
import { FlintheadError } from '../types/errors.js';
import type { FileInputs, FileOptions, TransformFileOptions, WriteTableOptions } from './file-options.js';
import { FileRun, withModel } from './file-run.js';
import { checkRunOptions, threadCount } from './run.js';

export function readTable(input: FileInputs, options: FileOptions): Promise<Table> {
  return FileRun.with(FileRun.open(input, [], options), (run) =>
    run.consume(true, async (batches, schema) => newTable(schema, await collect(batches))),
  );
}

export async function* readBatches(
  input: FileInputs,
  steps: unknown,
  options: FileOptions,
): AsyncGenerator<RecordBatch> {
  const run = await FileRun.open(input, steps, options);
  try {
    const prepared = await run.prepare(true);
    yield* run.batches(prepared);
    if (prepared.report().rowsOut === 0) yield new RecordBatch(prepared.schema, undefined);
    options.onReport?.(run.report());
  } catch (error) {
    throw run.cause(error);
  } finally {
    run.close();
  }
}

export async function transformFile(
  input: FileInputs | Table,
  steps: unknown,
  output: FileOutput,
  { output: writeOptions = {}, ...options }: TransformFileOptions,
): Promise<Report> {
  const destination = await outputTo(await sinkOf(output), writeOptions);
  return FileRun.with(FileRun.open(input, steps, withModel(options, destination.model)), (run) =>
    run.write(destination),
  );
}

function requireSchema({ schema }: RecordBatch, { fields }: Schema): void {
  const isSame =
    schema?.fields.length === fields.length &&
    fields.every(
      ({ name, type }, index) => name === schema.fields[index].name && sameArrowType(type, schema.fields[index].type),
    );
  if (!isSame) throw new FlintheadError('INVALID_INPUT', 'The batches to write must be RecordBatches of one schema.');
}

async function writeRows(
  rows: Table | AsyncIterable<RecordBatch>,
  sink: Sink,
  options: WriteTableOptions,
): Promise<void> {
  const { threads, timeZone: zone, signal, ...writeOptions } = options;
  const { timeZone } = checkRunOptions({ threads, timeZone: zone });
  const output = await outputTo(sink, writeOptions);
  if (!isTable(rows) && !rows?.[Symbol.asyncIterator])
    throw new FlintheadError(
      'INVALID_INPUT',
      'The rows to write must be a Table of apache-arrow, or an async iterable of its batches.',
    );
  await startRuntime();
  const iterator = isTable(rows) ? rows.batches.values() : rows[Symbol.asyncIterator]();
  const first = await iterator.next();
  const schema = isTable(rows) ? rows.schema : ((first.value as RecordBatch | undefined)?.schema ?? new Schema([]));
  async function* batches(): AsyncGenerator<RecordBatch> {
    for (let step = first; !step.done; step = await iterator.next()) {
      signal?.throwIfAborted();
      if (!isTable(rows)) requireSchema(step.value, schema);
      yield step.value;
      await yieldIfDue();
    }
    signal?.throwIfAborted();
  }
  const execution = { threads: !isTable(rows) || tableSource(rows).isLarge ? threadCount(options) : 1, signal };
  try {
    await output.write(batches(), schema, { timeZone, execution, warn: () => undefined });
  } finally {
    await iterator.return?.();
  }
}

export async function writeTable(
  rows: Table | AsyncIterable<RecordBatch>,
  output: FileOutput,
  options: WriteTableOptions,
): Promise<void> {
  return writeRows(rows, await sinkOf(output), options);
}

export async function tableToBytes(table: Table, options: WriteTableOptions = {}): Promise<Uint8Array> {
  let bytes: Uint8Array = new Uint8Array();
  await writeRows(
    table,
    { path: '', canRestart: true, write: async (chunks) => void (bytes = await readAll(chunks)) },
    options,
  );
  return bytes;
}
