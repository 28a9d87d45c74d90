// Lays row groups out in a file, and after them their page indexes and the footer.
import { type DataType, type Field, Schema } from 'apache-arrow';
import type { RowStream } from '../../../exec/pipeline/sink.js';
import { joinBytes } from '../../../storage/memory.js';
import type { WriteContext } from '../../common/format.js';
import { loadCodec } from '../common/load-codec.js';
import {
  type ChunkMetadata,
  CODEC,
  COLUMN_INDEX,
  type ColumnChunk,
  ENCODING,
  type Footer,
  footerBytes,
  MAGIC,
  magicBytes,
  OFFSET_INDEX,
  type RowGroup,
} from '../common/metadata.js';
import { encodeThrift } from '../common/thrift.js';
import type { WrittenChunk } from './chunk.js';
import { rowGroupsOf } from './row-groups.js';
import { arrowSchemaProperty, type Leaf, type StoredField, storeFields } from './schema.js';

/** Smaller parts are joined, since each costs a call to the system. */
const SMALL_PART = 65_536;
/** It is always true, and no reader needs more. */
const UNORDERED = 0;

function metadataOf(chunk: WrittenChunk, offset: number, { path, physical }: Leaf, codec: number): ChunkMetadata {
  const { bytes, rawSize, slotCount, hasDictionary, isReal, bounds, pages } = chunk;
  const nullCount = pages.reduce((total, page) => total + page.nullCount, 0);
  const exactness = { isMinExact: bounds?.areExact, isMaxExact: bounds?.areExact };
  return {
    type: physical,
    encodings: [ENCODING.plain, ENCODING.rle, ...(hasDictionary ? [ENCODING.dictionary] : [])],
    path,
    codec,
    slotCount,
    rawSize,
    size: bytes.byteLength,
    dataOffset: offset + pages[0].offset,
    dictionaryOffset: hasDictionary ? offset : undefined,
    // A chunk that holds NaN has no bounds.
    statistics: { nullCount, ...bounds, ...exactness, nanCount: isReal && bounds ? 0 : undefined },
  };
}

/** Undefined unless every page with values has bounds. */
function columnIndexOf({ pages, isReal }: WrittenChunk): Uint8Array | undefined {
  if (pages.some(({ isAllNull, bounds }) => !isAllNull && !bounds)) return undefined;
  const none = new Uint8Array();
  return encodeThrift(COLUMN_INDEX, {
    areAllNull: pages.map(({ isAllNull }) => isAllNull),
    mins: pages.map(({ bounds }) => bounds?.min ?? none),
    maxes: pages.map(({ bounds }) => bounds?.max ?? none),
    boundaryOrder: UNORDERED,
    nullCounts: pages.map(({ nullCount }) => nullCount),
    nanCounts: isReal ? pages.map(() => 0) : undefined,
  });
}

function offsetIndexOf({ pages }: WrittenChunk, start: number): Uint8Array {
  return encodeThrift(OFFSET_INDEX, {
    pages: pages.map(({ offset, size, firstRow }) => ({ offset: start + offset, size, firstRow })),
  });
}

function footerOf(stored: readonly StoredField[], rowGroups: RowGroup[], given: Schema['metadata']): Footer {
  // What another writer said of its own file, such as pandas of its index, no longer holds.
  const metadata = new Map([...given].filter(([key]) => !/^(?:pandas$|ARROW:|org\.apache\.spark\.)/.test(key)));
  return {
    schema: [{ name: 'schema', childCount: stored.length }, ...stored.flatMap(({ elements }) => elements)],
    rowCount: rowGroups.reduce((total, { rowCount = 0 }) => total + rowCount, 0),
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
    columnOrders: stored.flatMap(({ leaves }) => leaves.map(() => ({ byType: {} }))),
  };
}

/** `onEnd` is told what was written. */
export async function* writeParquet(
  rows: RowStream,
  { options }: Pick<WriteContext, 'options'>,
  onEnd?: (footer: Footer, leaves: readonly Leaf[]) => void,
): AsyncGenerator<Uint8Array> {
  const codec = await loadCodec(CODEC[options.compression ?? 'snappy']);
  const stored = storeFields(rows.schema.fields as Field<DataType>[]);
  const leaves = stored.flatMap((field) => field.leaves);
  const rowGroups: RowGroup[] = [];
  const indexes: { chunk: ColumnChunk; columnIndex: Uint8Array | undefined; offsetIndex: Uint8Array }[] = [];
  const waiting = [magicBytes()];
  let [offset, flushed] = [MAGIC.length, 0];

  for await (const { rowCount, chunks: written } of rowGroupsOf(rows, {
    layouts: stored.map(({ layout }) => layout),
    codec,
  })) {
    const chunks: ColumnChunk[] = [];
    rowGroups.push({ chunks, rowCount, rawSize: written.reduce((total, { rawSize }) => total + rawSize, 0) });
    for (const [index, part] of written.entries()) {
      const [chunk, bytes] = [
        { fileOffset: 0, metadata: metadataOf(part, offset, leaves[index], codec.id) },
        new Uint8Array(part.bytes),
      ];
      chunks.push(chunk);
      indexes.push({ chunk, columnIndex: columnIndexOf(part), offsetIndex: offsetIndexOf(part, offset) });
      offset += bytes.length;
      if (bytes.length < SMALL_PART) waiting.push(bytes);
      if (offset - flushed < SMALL_PART) continue;
      if (waiting.length) yield joinBytes(waiting.splice(0));
      if (bytes.length >= SMALL_PART) yield bytes;
      flushed = offset;
    }
  }

  const append = (bytes: Uint8Array): [offset: number, size: number] => {
    waiting.push(bytes);
    return [(offset += bytes.length) - bytes.length, bytes.length];
  };
  for (const { chunk, columnIndex } of indexes)
    if (columnIndex) [chunk.columnIndexOffset, chunk.columnIndexSize] = append(columnIndex);
  for (const { chunk, offsetIndex } of indexes) [chunk.offsetIndexOffset, chunk.offsetIndexSize] = append(offsetIndex);
  const footer = footerOf(stored, rowGroups, rows.schema.metadata);
  onEnd?.(footer, leaves);
  yield joinBytes([...waiting, footerBytes(footer)]);
}
