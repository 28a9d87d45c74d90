// The work behind files.ts, which documents it.
import { RecordBatch, Schema, type Table } from 'apache-arrow';
import { batchProvider, isTable, tableProvider, wholeBatch } from '../exec/arrow/tables.js';
import { withRowsOf } from '../exec/execute.js';
import type { Report } from '../exec/pipeline/report.js';
import { startRuntime } from '../exec/scheduler/runtime.js';
import type { ArrowBatch, TableProvider } from '../plan/table-provider.js';
import { MemoryStore } from '../storage/memory.js';
import { type ByteSink, byteSinkOf, type FileOutput, storedSink } from '../tables/endpoints.js';
import { outputTo } from '../tables/write.js';
import { sameArrowType } from '../types/arrow.js';
import { FlintheadError } from '../types/errors.js';
import type { FileInputs, FileOptions, TransformFileOptions, WriteTableOptions } from './file-options.js';
import { FileRun, withModel } from './file-run.js';
import { checkRunOptions, threadCount, watchingRows } from './run.js';

export function readTable(input: FileInputs, options: FileOptions): Promise<Table> {
  return FileRun.with(FileRun.open(input, [], options), (run) => run.toTable());
}

export async function* readBatches(
  input: FileInputs,
  steps: unknown,
  options: FileOptions,
): AsyncGenerator<RecordBatch> {
  const run = await FileRun.open(input, steps, options);
  try {
    const prepared = await run.prepare(true);
    yield* prepared.batches((rows) => run.watched(prepared, rows));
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
  const destination = await outputTo(await byteSinkOf(output), writeOptions);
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
  sink: ByteSink,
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
  const write = (provider: TableProvider): Promise<void> =>
    withRowsOf(provider, { threads: threadCount(options), signal }, (stream) =>
      output.write(
        watchingRows(
          stream,
          () => undefined,
          () => signal?.throwIfAborted(),
        ),
        { timeZone, warn: () => undefined },
      ),
    );
  if (isTable(rows)) return write(tableProvider(rows));

  const iterator = rows[Symbol.asyncIterator]();
  const first = await iterator.next();
  const schema = (first.value as RecordBatch | undefined)?.schema ?? new Schema([]);
  async function* batches(): AsyncGenerator<ArrowBatch> {
    for (let step = first; !step.done; step = await iterator.next()) {
      signal?.throwIfAborted();
      requireSchema(step.value, schema);
      yield wholeBatch(step.value);
    }
  }
  try {
    await write({ ...batchProvider(schema.fields, batches, { isLarge: true }), metadata: schema.metadata });
  } finally {
    await iterator.return?.();
  }
}

export async function writeTable(
  rows: Table | AsyncIterable<RecordBatch>,
  output: FileOutput,
  options: WriteTableOptions,
): Promise<void> {
  return writeRows(rows, await byteSinkOf(output), options);
}

export async function tableToBytes(table: Table, options: WriteTableOptions = {}): Promise<Uint8Array> {
  const store = new MemoryStore();
  await writeRows(table, await storedSink(store, ''), options);
  const object = await store.head('');
  return (await store.getRanges(object, [{ start: 0, end: object.size }]))[0];
}
