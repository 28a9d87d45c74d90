// Writing is done by kernels on all threads, so it needs no parquet-wasm.
import { files } from '#files';
import { type DataType, type Field, type RecordBatch, Schema } from 'apache-arrow';
import { type Data, loadData } from '../../columns/from-arrow.js';
import { byteSize } from '../../exec/chunk.js';
import { type Assignment, runTasks } from '../../exec/schedule.js';
import type { WriteContext } from '../common/format.js';
import { bytesInput, joinBytes, readAll } from '../../storage/input.js';
import type { Compression } from '../common/options.js';
import {
  arrowSchemaProperty,
  type ChunkMetadata,
  CODEC,
  ENCODING,
  type Footer,
  footerBytes,
  MAGIC,
  magicBytes,
  PAGE,
  PAGE_HEADER,
  type RowGroup,
} from './metadata.js';
import { encodeThrift } from './thrift.js';
import { type Leaf, storeFields } from './write-schema.js';
import { type EncodedChunk, encodeTask, type FieldPieces, type Page } from './write-task.js';

const GROUP_ROWS = 131_072;
const GROUP_BYTES = 64 * 2 ** 20;
const ZSTD_LEVEL = 3;

type Compressor = (bytes: Uint8Array) => Uint8Array | Promise<Uint8Array>;

/** For the codecs that the kernels leave undone. */
async function compressorOf(compression: Compression): Promise<Compressor> {
  if (compression === 'gzip') return (bytes) => readAll(files.gzip(bytesInput('', bytes).chunks()));
  if (compression !== 'zstd') return (bytes) => bytes;
  const zstd = await (await import('@hpcc-js/wasm-zstd')).Zstd.load();
  return (bytes) => zstd.compress(bytes, ZSTD_LEVEL);
}

/** The rows of each row group, as structs. */
async function* rowGroupsOf(batches: AsyncIterable<RecordBatch>): AsyncGenerator<Data[]> {
  let [pieces, rows, bytes]: [Data[], number, number] = [[], 0, 0];
  for await (const { data, numRows } of batches) {
    const rowBytes = byteSize(data) / numRows;
    for (let start = 0; start < numRows;) {
      const length = Math.min(numRows - start, GROUP_ROWS - rows, Math.ceil((GROUP_BYTES - bytes) / rowBytes));
      pieces.push(length === numRows ? data : data.slice(start, length));
      [start, rows, bytes] = [start + length, rows + length, bytes + length * rowBytes];
      if (rows < GROUP_ROWS && bytes < GROUP_BYTES) continue;
      yield pieces;
      [pieces, rows, bytes] = [[], 0, 0];
    }
  }
  if (rows) yield pieces;
}

/** Puts headers before a chunk's pages, and describes it for the footer. */
async function frame(
  chunk: EncodedChunk,
  offset: number,
  compress: Compressor,
): Promise<[Uint8Array[], ChunkMetadata]> {
  const { dictionary, data, nullCount, bounds } = chunk;
  const parts: Uint8Array[] = [];
  let [size, rawSize] = [0, 0];
  async function add(page: Page, about: object): Promise<void> {
    const body = await compress(new Uint8Array(page.bytes));
    const header = encodeThrift(PAGE_HEADER, { rawSize: page.rawSize, size: body.length, ...about });
    parts.push(header, body);
    size += header.length + body.length;
    rawSize += header.length + page.rawSize;
  }
  if (dictionary)
    await add(dictionary, { type: PAGE.dictionary, dictionary: { count: dictionary.count, encoding: ENCODING.plain } });
  const dataOffset = offset + size;
  const encoding = dictionary ? ENCODING.dictionary : ENCODING.plain;
  await add(data, {
    type: PAGE.data,
    data: { slotCount: data.count, encoding, definitions: ENCODING.rle, repetitions: ENCODING.rle },
  });
  const statistics = { nullCount, ...bounds, isMinExact: bounds?.areExact, isMaxExact: bounds?.areExact };
  const encodings = [...new Set([ENCODING.plain, ENCODING.rle, encoding])];
  const offsets = { dataOffset, dictionaryOffset: dictionary && offset };
  return [parts, { encodings, slotCount: data.count, size, rawSize, ...offsets, statistics }];
}

/** Smaller parts are joined, since each costs a call to the system. */
const SMALL_PART = 65_536;

/** `onEnd` is told what was written. */
export async function* writeParquet(
  batches: AsyncIterable<RecordBatch>,
  schema: Schema,
  { options, execution }: Pick<WriteContext, 'options' | 'execution'>,
  onEnd?: (footer: Footer, leaves: readonly Leaf[]) => void,
): AsyncGenerator<Uint8Array> {
  const { compression = 'snappy' } = options;
  const stored = storeFields(schema.fields as Field<DataType>[]);
  const compress = await compressorOf(compression);
  const rowGroups: (RowGroup & { chunks: object[]; rawSize: number; rowCount: number })[] = [];
  type Result = readonly [(typeof rowGroups)[number], readonly Leaf[], EncodedChunk[]];

  async function* assignments(): AsyncGenerator<Assignment<FieldPieces, EncodedChunk[], Result>> {
    for await (const pieces of rowGroupsOf(batches)) {
      const group = { chunks: [], rawSize: 0, rowCount: pieces.reduce((total, { length }) => total + length, 0) };
      rowGroups.push(group);
      yield* stored.map(({ layout, leaves }, index) => ({
        input: () => ({ layout, pieces: pieces.map(({ children }) => loadData(children[index] as Data)) }),
        finish: (chunks: EncodedChunk[]): Result => [group, leaves, chunks],
      }));
    }
  }

  const waiting = [magicBytes()];
  let [offset, flushed] = [MAGIC.length, 0];
  for await (const [group, leaves, chunks] of runTasks(encodeTask, compression, assignments(), execution)) {
    for (const [index, { path, physical }] of leaves.entries()) {
      const [parts, metadata] = await frame(chunks[index], offset, compress);
      group.chunks.push({ fileOffset: 0, metadata: { ...metadata, type: physical, path, codec: CODEC[compression] } });
      group.rawSize += metadata.rawSize ?? 0;
      for (const part of parts) {
        offset += part.length;
        if (part.length < SMALL_PART) waiting.push(part);
        if (offset - flushed < SMALL_PART) continue;
        if (waiting.length) yield joinBytes(waiting.splice(0));
        if (part.length >= SMALL_PART) yield part;
        flushed = offset;
      }
    }
  }
  const leaves = stored.flatMap((field) => field.leaves);
  // What another writer said of its own file, such as pandas of its index, no longer holds.
  const metadata = new Map(
    [...schema.metadata].filter(([key]) => !/^(?:pandas$|ARROW:|org\.apache\.spark\.)/.test(key)),
  );
  const footer: Footer = {
    schema: [{ name: 'schema', childCount: stored.length }, ...stored.flatMap(({ elements }) => elements)],
    rowCount: rowGroups.reduce((total, { rowCount }) => total + rowCount, 0),
    rowGroups,
    properties: [
      ...Array.from(metadata, ([key, value]) => ({ key, value })),
      arrowSchemaProperty(
        new Schema(
          stored.map(({ field }) => field),
          metadata,
        ),
      ),
    ],
    createdBy: 'flinthead',
    columnOrders: leaves.map(() => ({ byType: {} })),
  };
  onEnd?.(footer, leaves);
  yield joinBytes([...waiting, footerBytes(footer)]);
}
