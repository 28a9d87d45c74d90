import { type AsyncRecordBatchStreamReader, type DataType, type Field, RecordBatchReader } from 'apache-arrow';
import { arrowSplits } from '../../exec/arrow/splits.js';
import { batchOf, LARGE_BYTES } from '../../exec/arrow/tables.js';
import type { ArrowBatch } from '../../plan/table-provider.js';
import { type ByteInput, type RandomAccess, randomAccess, readRange, startsWith } from '../../storage/input.js';
import { FlintheadError } from '../../types/errors.js';
import { corrupt, type FileProvider, type ReadContext } from '../common/format.js';
import { registerDecoders } from './codecs.js';

const MAGIC = 'ARROW1';
const ALIGNMENT = 8;

function fail(error: unknown): never {
  throw error instanceof FlintheadError ? error : corrupt('Arrow data', error);
}

/** apache-arrow reads a file batch by batch only through what looks like one of Node's file handles. */
function asFileHandle(file: RandomAccess): unknown {
  const { size } = file;
  return {
    fd: 0,
    stat: () => Promise.resolve({ size }),
    close: () => Promise.resolve(),
    async read(buffer: Uint8Array, offset: number, length: number, position: number) {
      const bytes = await readRange(file, position, position + length);
      if (length && !bytes.length) throw new Error('a block lies past the end');
      buffer.set(bytes, offset);
      return { bytesRead: bytes.length, buffer };
    },
  };
}

async function openReader(source: unknown): Promise<AsyncRecordBatchStreamReader> {
  const reader = await (await RecordBatchReader.from(source as AsyncIterable<Uint8Array>)).open();
  if (!reader.schema) throw new Error('it has no schema');
  return reader as AsyncRecordBatchStreamReader;
}

async function fileOpener(input: ByteInput): Promise<() => Promise<AsyncRecordBatchStreamReader>> {
  const ranges = await randomAccess(input);
  const end = await readRange(ranges, ranges.size - MAGIC.length, ranges.size);
  if (ranges.size <= 2 * MAGIC.length || !startsWith(end, MAGIC)) throw new Error('its footer is missing');
  return () => openReader(asFileHandle(ranges));
}

const END_MARKER = [0xff, 0xff, 0xff, 0xff, 0, 0, 0, 0];

/** The end marker is optional, but a part of one is not. */
async function* streamChunks(input: ByteInput, context: ReadContext): AsyncGenerator<Uint8Array> {
  let size = 0;
  let tail: number[] = [];
  for await (const chunk of input.chunks()) {
    tail = [...tail, ...chunk.subarray(-END_MARKER.length)].slice(-END_MARKER.length);
    size += chunk.length;
    yield chunk;
  }
  if (size % ALIGNMENT) throw new Error('it ends within a message');
  if (END_MARKER.some((byte, index) => byte !== tail[index]))
    context.warn('The Arrow stream has no end marker, so it may have been cut short.');
}

export async function openArrow(input: ByteInput, context: ReadContext): Promise<FileProvider> {
  registerDecoders();
  const isFile = startsWith(await input.peek(MAGIC.length), MAGIC);
  const open = isFile ? await fileOpener(input).catch(fail) : () => openReader(streamChunks(input, context));
  const first = await open().catch(fail);
  const { fields, metadata } = first.schema;
  let unread = isFile || !input.rereadable ? first : void (await first.cancel());
  async function* batches(columns: readonly number[]): AsyncGenerator<ArrowBatch> {
    const reader = unread ?? (await open().catch(fail));
    unread = undefined;
    try {
      for await (const batch of reader) yield batchOf(batch, columns);
    } catch (error) {
      fail(error);
    }
  }

  return {
    fields: fields as Field<DataType>[],
    metadata,
    statistics: { isLarge: (input.size ?? Infinity) >= LARGE_BYTES },
    scan: ({ columns }) => arrowSplits(batches(columns), columns),
  };
}
