// One leaf of one row group as Parquet's pages.
import { type Column, sliceFixed, storedBytes, storedSize } from '../../../columns/column.js';
import { concat } from '../../../columns/concat.js';
import { keysOf } from '../../../columns/keys.js';
import { gather, slice } from '../../../columns/select.js';
import { sortedByKeys } from '../../../columns/sort.js';
import { rangesOf } from '../../../exec/pipeline/chunk.js';
import { allocate } from '../../../memory/arena.js';
import { copyBetween } from '../../../memory/copy.js';
import { kernels } from '../../../memory/kernels.js';
import { bytesAt } from '../../../memory/pages.js';
import { newBytes } from '../../../memory/result-memory.js';
import { BINARY } from '../../../types/data-type.js';
import { type Codec, compressPage, type Span } from '../common/codecs.js';
import { bitsFor, ENCODING, PAGE, PAGE_HEADER, type PageHeader } from '../common/metadata.js';
import { encodeThrift } from '../common/thrift.js';
import { boundsOf, extremesOf, type StoredBounds } from './bounds.js';
import { type StoredValues, storedValues } from './dictionary.js';
import type { LeafLayout } from './layout.js';
import type { LeafColumn } from './leaves.js';

export interface WrittenPage {
  /** From the start of the chunk. */
  readonly offset: number;
  readonly size: number;
  readonly firstRow: number;
  readonly nullCount: number;
  readonly isAllNull: boolean;
  readonly bounds: StoredBounds | undefined;
}

export interface WrittenChunk {
  /** All pages with their headers. */
  readonly bytes: ArrayBuffer;
  readonly rawSize: number;
  readonly slotCount: number;
  readonly hasDictionary: boolean;
  readonly isReal: boolean;
  readonly bounds: StoredBounds | undefined;
  readonly pages: readonly WrittenPage[];
}

/** Pages are what a reader skips by, so they are kept small. */
const PAGE_ROWS = 20_000;
const PAGE_BYTES = 2 ** 20;

/** Bytes of a known size, and how to write them. Writing may spill over their end. */
type Part = readonly [size: number, write: (address: number) => void];

const copied = (source: number, size: number): Part => [size, (address) => kernels.copyOver(address, source, size)];
const literal = (bytes: Uint8Array): Part => [bytes.length, (address) => bytesAt(address, bytes.length).set(bytes)];

function plain(values: Column, { isFixedBinary }: LeafLayout): Part {
  const { layout, length, width } = values;
  if (isFixedBinary) return copied(values.values, storedSize(values));
  if (layout === 'text') return [storedSize(values) + 4 * length, (address) => kernels.prefixLengths(values, address)];
  if (width === 1) return copied(kernels.packBits(values.values, length), Math.ceil(length / 8));
  return copied((width === 16 ? kernels.bigEndianDecimals(values) : values).values, length * width);
}

function levels(column: Column, greatest: number): Part[] {
  if (greatest === 0) return [];
  const { values, length } = kernels.packLevels(column, bitsFor(greatest));
  return [literal(new Uint8Array(Uint32Array.of(length).buffer)), copied(values, length)];
}

class ChunkWriter {
  size = 0;
  rawSize = 0;
  private readonly pages: { header: Uint8Array; body: Span }[] = [];

  constructor(private readonly codec: Codec) {}

  add(parts: readonly Part[], about: PageHeader): void {
    const rawSize = parts.reduce((total, [size]) => total + size, 0);
    const address = allocate(rawSize);
    let cursor = address;
    for (const [size, write] of parts) {
      write(cursor);
      cursor += size;
    }
    const body = compressPage(this.codec, { address, size: rawSize });
    const header = encodeThrift(PAGE_HEADER, { ...about, rawSize, size: body.size });
    this.pages.push({ header, body });
    this.size += header.length + body.size;
    this.rawSize += header.length + rawSize;
  }

  bytes(): ArrayBuffer {
    const bytes = newBytes(this.size);
    let size = 0;
    for (const { header, body } of this.pages) {
      bytes.set(header, size);
      size += header.length;
      copyBetween(bytes.subarray(size, (size += body.size)), bytesAt(body.address, body.size));
    }
    return bytes.buffer;
  }
}

function packedCodes(codes: Column, entryCount: number): Part[] {
  const bits = Math.max(bitsFor(entryCount - 1), 1);
  const packed = kernels.packLevels(codes, bits);
  return [literal(Uint8Array.of(bits)), copied(packed.values, packed.length)];
}

/** Gives the extremes of some of the values. Those of a dictionary are found among the ranks of its values. */
function extremesFinder(
  { values, codes }: StoredValues,
  layout: LeafLayout,
): (start: number, length: number) => Column | undefined {
  if (!codes) return (start, length) => extremesOf(slice(values, start, length), layout);
  if (values.width) return (start, length) => extremesOf(gather(values, sliceFixed(codes, start, length)), layout);
  const order = sortedByKeys(keysOf(values, BINARY));
  const ranks = kernels.invertOrder(order);
  return (start, length) =>
    gather(values, gather(order, extremesOf(gather(ranks, sliceFixed(codes, start, length)), layout) as Column));
}

export function writeChunk(
  { values: column, layout, slots }: LeafColumn,
  rowCount: number,
  codec: Codec,
): WrittenChunk {
  const { definitions, repetitions, level, depth } = slots;
  const stored = storedValues(column, layout);
  const { values, codes } = stored;
  const writer = new ChunkWriter(codec);
  if (codes)
    writer.add([plain(values, layout)], {
      type: PAGE.dictionary,
      dictionary: { count: values.length, encoding: ENCODING.plain },
    });

  const findExtremes = extremesFinder(stored, layout);
  const pageRows = Math.ceil(
    rowCount / Math.ceil(Math.max(rowCount / PAGE_ROWS, storedBytes(codes ?? values) / PAGE_BYTES)),
  );
  const extremes: (Column | undefined)[] = [];
  let [slot, taken] = [0, 0];
  const pages = Array.from(rangesOf(rowCount, pageRows), ({ start: firstRow, length }): WrittenPage => {
    const slotCount = depth
      ? kernels.slotOfRow(sliceFixed(repetitions, slot, repetitions.length - slot), length)
      : length;
    const own = (all: Column): Column => sliceFixed(all, slot, slotCount);
    const count =
      column.length === definitions.length
        ? slotCount
        : kernels.countFlags(kernels.reachedSlots(own(definitions), level));
    const body = codes
      ? packedCodes(sliceFixed(codes, taken, count), values.length)
      : [plain(slice(values, taken, count), layout)];
    const data = {
      slotCount,
      encoding: codes ? ENCODING.dictionary : ENCODING.plain,
      definitions: ENCODING.rle,
      repetitions: ENCODING.rle,
    };
    const offset = writer.size;
    writer.add([...levels(own(repetitions), depth), ...levels(own(definitions), level), ...body], {
      type: PAGE.data,
      data,
    });
    const pair = count ? findExtremes(taken, count) : undefined;
    if (count) extremes.push(pair);
    [slot, taken] = [slot + slotCount, taken + count];
    return {
      offset,
      size: writer.size - offset,
      firstRow,
      nullCount: slotCount - count,
      isAllNull: count === 0,
      bounds: pair && boundsOf(pair, layout),
    };
  });

  const pair =
    extremes.length && extremes.every((each) => each !== undefined) ? extremesOf(concat(extremes), layout) : undefined;
  const about = { slotCount: definitions.length, hasDictionary: codes !== undefined, isReal: layout.isReal };
  return { ...about, bytes: writer.bytes(), rawSize: writer.rawSize, bounds: pair && boundsOf(pair, layout), pages };
}
