// Reads and checks the description at a file's end.
import { type RandomAccess, readRange, startsWith } from '../../../storage/input.js';
import type { ByteRange } from '../../../storage/object-store.js';
import { type FlintheadError, unsupported } from '../../../types/errors.js';
import { type ChunkMetadata, type Footer, FOOTER, MAGIC } from '../common/metadata.js';
import { decodeThrift } from '../common/thrift.js';
import type { LeafShape } from './shape.js';

const TAIL_BYTES = 8;
const MAX_ROWS_WITHOUT_COLUMNS = 2 ** 31;
/** parquet-mr before 1.2.9 left the header of the dictionary page out of a chunk's size. */
const SHORT_CHUNK_WRITERS = /^parquet-mr(?: version 1\.(?:[01]\.|2\.[0-8]\b)|$)/;
export const MAX_DICTIONARY_HEADER_BYTES = 100;

const encrypted = (): FlintheadError => unsupported('Encrypted Parquet');

export async function readFooter(file: RandomAccess): Promise<Footer> {
  const { size } = file;
  if (size < MAGIC.length + TAIL_BYTES) throw new Error('its footer is missing');
  const tail = await readRange(file, size - TAIL_BYTES, size);
  if (startsWith(tail.subarray(4), 'PARE')) throw encrypted();
  const start = size - TAIL_BYTES - new DataView(tail.buffer, tail.byteOffset).getUint32(0, true);
  if (!startsWith(tail.subarray(4), MAGIC) || start < MAGIC.length) throw new Error('its footer is missing');
  const footer = decodeThrift(FOOTER, await readRange(file, start, size - TAIL_BYTES));
  if (footer.encryption) throw encrypted();
  const rows = footer.rowGroups?.reduce((total, { rowCount = -1 }) => (rowCount < 0 ? NaN : total + rowCount), 0);
  // Some writers leave the total at 0.
  if (!footer.schema?.length || !Number.isSafeInteger(rows) || (footer.rowCount && rows !== footer.rowCount))
    throw new Error('its footer is malformed');
  return { ...footer, rowCount: rows };
}

/** Checks that the row groups suit the schema, since even a count of rows rests on them. */
export function checkRowGroups({ rowGroups = [] }: Footer, leaves: readonly LeafShape[]): void {
  rowGroups.forEach(({ chunks = [], rowCount = 0 }, index) => {
    const suits = (leaf: LeafShape): boolean => {
      const { slotCount = -1, type } = chunks[leaf.index].metadata ?? {};
      return type === leaf.physical && (leaf.depth ? slotCount >= rowCount : slotCount === rowCount);
    };
    if (chunks.some(({ filePath }) => filePath)) throw unsupported('A Parquet file whose columns lie in other files');
    const isSound =
      chunks.length === leaves.length && leaves.every(suits) && (leaves.length || rowCount <= MAX_ROWS_WITHOUT_COLUMNS);
    if (rowCount && !isSound) throw new Error(`row group ${index + 1} does not suit its schema`);
  });
}

/** Where a chunk's pages lie. */
export function rangeOfChunk(metadata: ChunkMetadata, { createdBy = '' }: Footer, fileSize: number): ByteRange {
  const { dataOffset = -1, dictionaryOffset = 0, size = -1 } = metadata;
  // Some writers give an offset of 0 for a page that is not there.
  const start =
    dictionaryOffset > 0 && (dictionaryOffset < dataOffset || dataOffset === 0) ? dictionaryOffset : dataOffset;
  if (start < MAGIC.length || size < 0 || start + size > fileSize) throw new Error('a column lies outside it');
  return {
    start,
    end: Math.min(start + size + (SHORT_CHUNK_WRITERS.test(createdBy) ? MAX_DICTIONARY_HEADER_BYTES : 0), fileSize),
  };
}
