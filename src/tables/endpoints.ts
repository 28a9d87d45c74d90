// What users give as inputs and outputs, as bytes to read and places to write.
import { storeFor } from '#stores';
import { formatOfPath } from '../formats/formats.js';
import type { Reading } from '../formats/open.js';
import type { TableProvider } from '../plan/table-provider.js';
import { type ByteInput, bytesInput, chunksOfStream, storedInput, streamInput } from '../storage/input.js';
import { unshared } from '../storage/memory.js';
import type { ObjectStore } from '../storage/object-store.js';
import { FlintheadError } from '../types/errors.js';
import { findDeltaTable, loadDelta } from './find-delta.js';
import { filesWithin } from './listing/folder.js';

/** The path of a file or a folder, bytes, a Blob or File, or a stream of the web or of Node. */
export type FileInput =
  string | Uint8Array | ArrayBuffer | Blob | ReadableStream<Uint8Array> | AsyncIterable<Uint8Array | string>;

/** What writing needs of one of Node's writable streams. */
export interface NodeWritable {
  write(chunk: Uint8Array, done: (error?: Error | null) => void): unknown;
  end(done: (error?: Error | null) => void): unknown;
  destroy(error?: Error): unknown;
  on(event: 'error', hear: (error: Error) => void): unknown;
}

/** A path, or a stream of the web or of Node, which is closed at the end. */
export type FileOutput = string | WritableStream<Uint8Array> | NodeWritable;

export interface FoundInput {
  readonly input: ByteInput;
  /** Its path within the folder that was given; empty if it was given itself. */
  readonly relativePath: string;
  /** For a Delta table, of which `input` gives only the name and the size. `watch` wraps each file that it opens. */
  readonly rows?: (watch: (input: ByteInput) => ByteInput) => TableProvider;
  /** Lets go of a stream that was not read to its end. */
  readonly close?: () => void;
}

const has = (value: unknown, key: PropertyKey): boolean => typeof value === 'object' && value !== null && key in value;

/** A stream that has stalled must not keep an abort waiting. */
function unlessAborted<T>(promise: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  if (!signal) return promise;
  return new Promise((resolve, reject) => {
    const abort = (): void => reject(signal.reason);
    if (signal.aborted) abort();
    signal.addEventListener('abort', abort);
    promise.then(resolve, reject).finally(() => signal.removeEventListener('abort', abort));
  });
}

function fromStream(stream: AsyncIterable<unknown>, name: string, signal: AbortSignal | undefined): FoundInput {
  const iterator = stream[Symbol.asyncIterator]();
  async function* chunks(): AsyncGenerator<Uint8Array> {
    const encoder = new TextEncoder();
    /** A chunk of text may end between the halves of a surrogate pair. */
    let half = '';
    for (;;) {
      const { done, value } = await unlessAborted(iterator.next(), signal).catch((error: Error) => {
        throw new FlintheadError('FAILED_READ_FILE', `Cannot read it: ${error?.message}.`, {
          place: name,
          cause: error,
        });
      });
      if (done) return;
      if (typeof value === 'string') {
        const text = half + value;
        half = /[\ud800-\udbff]/.test(text.slice(-1)) ? text.slice(-1) : '';
        yield encoder.encode(half ? text.slice(0, -1) : text);
      } else if (ArrayBuffer.isView(value))
        yield unshared(new Uint8Array(value.buffer, value.byteOffset, value.byteLength));
      else throw new FlintheadError('INVALID_INPUT', 'A stream must give bytes or strings.');
    }
  }
  const close = (): void => void Promise.resolve(iterator.return?.()).catch(() => undefined);
  return { input: streamInput({ name, size: undefined, rereadable: false }, chunks), relativePath: '', close };
}

/** Beside files whose names tell their format, the others are taken for notes. */
async function fromPath(path: string, warn: Reading['warn']): Promise<FoundInput[]> {
  const store = storeFor(path, 'Give a File, a Blob, bytes or a stream, such as the `body` of a response.');
  const table = await findDeltaTable(path);
  if (table) {
    const { size, rows } = await (await loadDelta()).openTable(table.root, table.version);
    return [{ input: { ...bytesInput(table.root, new Uint8Array()), size }, relativePath: '', rows }];
  }
  const object = await store.head(path);
  if (object.kind !== 'folder') return [{ input: storedInput(store, object), relativePath: '' }];
  const files = await filesWithin(store, object);
  if (files.length === 0) throw new FlintheadError('PATH_NOT_FOUND', 'The folder has no files.', { place: path });
  const known = files.filter((file) => formatOfPath(file.object.path));
  for (const { path: name } of known.length ? files.map((file) => file.object) : [])
    if (!formatOfPath(name)) warn(name, 'It was passed over, as its extension is of no known format.');
  return (known.length ? known : files).map((file) => ({
    input: storedInput(store, file.object),
    relativePath: file.relativePath,
  }));
}

export async function findInputs(
  given: FileInput | ByteInput,
  name: string,
  { warn, execution }: Reading,
): Promise<FoundInput[]> {
  const alone = (input: ByteInput): FoundInput[] => [{ input, relativePath: '' }];
  if (typeof given === 'string') return fromPath(given, warn);
  if (ArrayBuffer.isView(given))
    return alone(bytesInput(name, new Uint8Array(given.buffer, given.byteOffset, given.byteLength)));
  if (has(given, 'byteLength')) return alone(bytesInput(name, new Uint8Array(given as ArrayBuffer)));
  if (has(given, 'rereadable')) return alone(given as ByteInput);
  if (has(given, 'arrayBuffer') && has(given, 'slice'))
    return alone(bytesInput((given as File).name ?? name, given as Blob));
  if (has(given, 'getReader')) return [fromStream(chunksOfStream(given as ReadableStream), name, execution.signal)];
  if (has(given, Symbol.asyncIterator)) return [fromStream(given as AsyncIterable<unknown>, name, execution.signal)];
  throw new FlintheadError('INVALID_INPUT', `Give ${name} as a path, bytes, a Blob or a stream.`);
}

export interface ByteSink {
  /** Empty for a stream. */
  readonly path: string;
  /** Whether a write that fails leaves no trace, so that another may follow. */
  readonly canRestart: boolean;
  write(chunks: AsyncIterable<Uint8Array>): Promise<void>;
}

async function writeToWeb(stream: WritableStream<Uint8Array>, chunks: AsyncIterable<Uint8Array>): Promise<void> {
  const writer = stream.getWriter();
  try {
    for await (const chunk of chunks) await writer.write(chunk);
    await writer.close();
  } catch (error) {
    await writer.abort(error).catch(() => undefined);
    throw error;
  }
}

async function writeToNode(stream: NodeWritable, chunks: AsyncIterable<Uint8Array>): Promise<void> {
  const finished = (start: (done: (error?: Error | null) => void) => unknown): Promise<void> =>
    new Promise((resolve, reject) => start((error) => (error ? reject(error) : resolve())));
  // Errors arrive through the callbacks; without a listener they would also end the process.
  stream.on('error', () => undefined);
  const isShared = stream === globalThis.process?.stdout || stream === globalThis.process?.stderr;
  try {
    for await (const chunk of chunks) await finished((done) => stream.write(chunk, done));
    if (!isShared) await finished((done) => stream.end(done));
  } catch (error) {
    if (!isShared) stream.destroy(error as Error);
    throw error;
  }
}

export async function storedSink(store: ObjectStore, path: string): Promise<ByteSink> {
  return {
    path,
    canRestart: await store.canReplace(path),
    write: async (chunks) => void (await store.put(path, chunks)),
  };
}

export async function byteSinkOf(output: FileOutput): Promise<ByteSink> {
  if (typeof output === 'string')
    return storedSink(storeFor(output, 'Give a WritableStream, or use `tableToBytes`.'), output);
  if (has(output, 'getWriter'))
    return { path: '', canRestart: false, write: (chunks) => writeToWeb(output as WritableStream<Uint8Array>, chunks) };
  if (has(output, 'write'))
    return { path: '', canRestart: false, write: (chunks) => writeToNode(output as NodeWritable, chunks) };
  throw new FlintheadError('INVALID_OPTION', 'The output must be a path or a writable stream.');
}
