// Cuts row groups into splits. Each is given just the pages that hold its rows.
import { MORSEL_BYTES, MORSEL_ROWS, rangesOf } from '../../../exec/pipeline/chunk.js';
import type { OutputRange } from '../../../exec/pipeline/operator.js';
import { stageRanges } from '../../../memory/file-bytes.js';
import type { Split, Staging } from '../../../plan/table-provider.js';
import { placed } from '../../../types/errors.js';
import { loadCodec } from '../common/load-codec.js';
import { PAGE_HEADER } from '../common/metadata.js';
import { MAX_DICTIONARY_HEADER_BYTES } from './footer.js';
import type { ChunkPart } from './pages.js';
import type { PageLocation, RowGroupReader } from './row-group.js';
import { asCorrupt, type LeafShape, leavesOf } from './shape.js';
import { parquetReader, spanOfRanges, totalLength } from './split-reader.js';

const SPLIT_ROWS = 2 * MORSEL_ROWS;
const SPLIT_BYTES = 2 * MORSEL_BYTES;
/** A page is read once for each split that it reaches into, so splits grow to its rows: far, if it has more bytes than this. */
const LARGE_PAGE_BYTES = 4 * 2 ** 20;
const MAX_SPLIT_BYTES = 256 * 2 ** 20;
const MAX_SPLIT_ROWS = 2 ** 21;

/** The bytes of a chunk once it is decoded. Without a count from the writer, a dictionary's strings go by their mean. */
async function decodedSize(group: RowGroupReader, leaf: LeafShape): Promise<number> {
  const { rawSize = 0, slotCount = 0, sizeStatistics } = group.metadataOf(leaf);
  if (leaf.width) return slotCount * leaf.width;
  if (sizeStatistics?.textBytes !== undefined || slotCount * rawSize <= SPLIT_BYTES)
    return Math.max(rawSize, sizeStatistics?.textBytes ?? 0);
  const { start, end } = group.rangeOf(leaf);
  const [header] = await group.readStruct(PAGE_HEADER, start, end);
  return Math.max(
    rawSize,
    header.dictionary?.count ? (slotCount * Math.min(header.rawSize ?? 0, rawSize)) / header.dictionary.count : 0,
  );
}

async function rowsPerSplit(group: RowGroupReader, leaves: readonly LeafShape[]): Promise<number> {
  let rowBytes = 0;
  for (const leaf of leaves) rowBytes += (await decodedSize(group, leaf)) / group.rowCount;
  const within = (rows: number, bytes: number): number => Math.max(Math.min(rows, Math.floor(bytes / rowBytes)), 1);
  let rows = within(SPLIT_ROWS, SPLIT_BYTES);
  for (const leaf of rows < group.rowCount ? leaves : []) {
    const bytesPerRow = (group.metadataOf(leaf).rawSize ?? 0) / group.rowCount;
    for (const { firstRow, endRow } of await group.pagesOf(leaf)) {
      const isLarge = (endRow - firstRow) * bytesPerRow > LARGE_PAGE_BYTES;
      rows = Math.max(
        rows,
        Math.min(
          endRow - firstRow,
          isLarge ? within(MAX_SPLIT_ROWS, MAX_SPLIT_BYTES) : within(4 * SPLIT_ROWS, SPLIT_BYTES),
        ),
      );
    }
  }
  return rows;
}

/** Bundles of ranges that each lie within a stretch of at most `size` rows. */
function* bundled(ranges: readonly OutputRange[], size: number): Generator<OutputRange[]> {
  let bundle: OutputRange[] = [];
  for (const range of ranges) {
    for (const { start, length } of rangesOf(range.length, Math.ceil(range.length / Math.ceil(range.length / size)))) {
      if (bundle.length && range.start + start + length - bundle[0].start > size) {
        yield bundle;
        bundle = [];
      }
      bundle.push({ start: range.start + start, length });
    }
  }
  if (bundle.length) yield bundle;
}

const overlaps = ({ firstRow, endRow }: PageLocation, { start, length }: OutputRange): boolean =>
  firstRow < start + length && endRow > start;

async function partOf(group: RowGroupReader, leaf: LeafShape, span: OutputRange): Promise<ChunkPart> {
  const { codec = 0, slotCount = 0, rawSize = 0 } = group.metadataOf(leaf);
  const [chunk, about] = [group.rangeOf(leaf), { codec: await loadCodec(codec), slotCount, rawSize }];
  if (span.length === group.rowCount) return { ...about, ranges: [chunk], firstRow: 0 };
  const all = await group.pagesOf(leaf);
  const pages = all.filter((page) => overlaps(page, span));
  const ranges = [
    { start: chunk.start, end: all[0].start },
    { start: pages[0].start, end: pages[pages.length - 1].end },
  ];
  return { ...about, ranges: ranges.filter(({ start, end }) => start < end), firstRow: pages[0].firstRow };
}

async function stagingOf(
  group: RowGroupReader,
  ranges: readonly OutputRange[],
  columns: readonly number[],
): Promise<Staging> {
  const { name, bytes, shapes: all } = group.file;
  const shapes = new Map(columns.map((index) => [index, all[index]]));
  const parts = new Map<number, ChunkPart>();
  for (const leaf of [...shapes.values()].flatMap(leavesOf))
    parts.set(leaf.index, await partOf(group, leaf, spanOfRanges(ranges)));
  const wanted = [...parts.values()].flatMap((part) => part.ranges);
  const size = wanted.reduce((total, { start, end }) => total + end - start, 0);
  if (size > bytes.size + MAX_DICTIONARY_HEADER_BYTES * wanted.length) throw new Error('its columns overlap');
  const split = { name, group: group.index, ranges, shapes, parts };
  const { local } = bytes;
  if (local) {
    bytes.onLocalRead?.(size);
    return () => parquetReader({ ...split, file: { local } });
  }
  const fetched = await bytes.read(wanted);
  return () => parquetReader({ ...split, file: stageRanges(wanted, fetched) });
}

/** How many pages of the leaves hold none of the ranges. */
export async function skippedPages(
  group: RowGroupReader,
  leaves: readonly LeafShape[],
  ranges: readonly OutputRange[],
): Promise<number> {
  let count = 0;
  for (const leaf of leaves)
    count += (await group.pagesOf(leaf)).filter((page) => !ranges.some((range) => overlaps(page, range))).length;
  return count;
}

export async function* splitsOf(
  group: RowGroupReader,
  leaves: readonly LeafShape[],
  ranges: readonly OutputRange[],
): AsyncGenerator<Split> {
  for (const bundle of bundled(ranges, await rowsPerSplit(group, leaves))) {
    const fail = (error: unknown): never => {
      throw placed(group.file.name, asCorrupt(error, `row group ${group.index + 1}`));
    };
    yield {
      length: totalLength(bundle),
      isRereadable: true,
      prepare: (columns) => stagingOf(group, bundle, columns).catch(fail),
    };
  }
}
