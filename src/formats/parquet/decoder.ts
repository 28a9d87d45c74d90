// parquet-wasm, which is loaded on first use and replaced after a failure.
import { loadParquetWasm } from '#parquet';
import { type RecordBatch, RecordBatchReader, type Schema } from 'apache-arrow';
import { FlintheadError } from '../../types/errors.js';

type Library = Awaited<ReturnType<typeof loadParquetWasm>>;

const BATCH_ROWS = 32_768;
/** Its memory never shrinks, so an instance that has grown past this is let go. */
const MAX_KEPT_BYTES = 512 * 2 ** 20;
/** A trap with this much in use comes from an allocation. */
const NEARLY_FULL_BYTES = 2 * 2 ** 30;

let loading: Promise<Library> | undefined;

function load(): Promise<Library> {
  return (loading ??= loadParquetWasm().catch((cause: Error) => {
    loading = undefined;
    throw new FlintheadError('FAILED_READ_FILE', `The Parquet reader could not be loaded: ${cause.message}`, { cause });
  }));
}

const memoryOf = (library: Library): number => library.wasmMemory().buffer.byteLength;

/** After a trap, the instance's stack and heap are in no known state. */
function attempt<T>(library: Library, work: () => T): T {
  try {
    return work();
  } catch (cause) {
    if (!(cause instanceof WebAssembly.RuntimeError || cause instanceof RangeError)) throw cause;
    loading = undefined;
    if (memoryOf(library) < NEARLY_FULL_BYTES) throw new Error('its contents cannot be decoded', { cause });
    throw new FlintheadError('OUT_OF_MEMORY', 'A row group is too large to decode. Write the file with smaller ones.', {
      cause,
    });
  }
}

export async function decodeSchema(file: Uint8Array): Promise<Schema> {
  const library = await load();
  return RecordBatchReader.from(attempt(library, () => library.readSchema(file).intoIPCStream())).open().schema;
}

/** The rows wait in parquet-wasm's memory, and are copied out a batch at a time. */
export async function* decodeRows(file: Uint8Array, offset: number, limit: number): AsyncGenerator<RecordBatch> {
  const library = await load();
  const batches = attempt(library, () => {
    const table = library.readParquet(file, { batchSize: BATCH_ROWS, offset, limit });
    const all = table.recordBatches();
    table.free();
    return all.reverse();
  });
  try {
    for (let batch = batches.pop(); batch; batch = batches.pop())
      yield* RecordBatchReader.from(attempt(library, batch.intoIPCStream.bind(batch)));
  } finally {
    attempt(library, () => batches.forEach((batch) => batch.free()));
    if (memoryOf(library) > MAX_KEPT_BYTES) loading = undefined;
  }
}
