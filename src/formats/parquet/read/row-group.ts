// One row group, as the calling thread sees it: where its chunks and their pages lie.
import { type RandomAccess, readRange } from '../../../storage/input.js';
import type { ByteRange } from '../../../storage/object-store.js';
import {
  type ChunkMetadata,
  COLUMN_INDEX,
  type ColumnChunk,
  type Footer,
  OFFSET_INDEX,
  PAGE_HEADER,
} from '../common/metadata.js';
import { CutShort, decodePrefix, decodeThrift, type Shape, type Struct } from '../common/thrift.js';
import { rangeOfChunk } from './footer.js';
import { slotCountOf } from './pages.js';
import type { FieldShape, LeafShape } from './shape.js';

export interface ParquetFile {
  readonly name: string;
  readonly bytes: RandomAccess;
  readonly footer: Footer;
  readonly shapes: readonly FieldShape[];
}

export interface PageLocation extends ByteRange {
  readonly firstRow: number;
  readonly endRow: number;
}

/** Enough for a page's header, unless it holds long statistics. */
const HEADER_BYTES = 256;

export class RowGroupReader {
  readonly rowCount: number;
  private readonly chunks: readonly ColumnChunk[];
  private readonly locations = new Map<number, readonly PageLocation[]>();

  constructor(
    readonly file: ParquetFile,
    readonly index: number,
  ) {
    ({ rowCount: this.rowCount = 0, chunks: this.chunks = [] } = file.footer.rowGroups?.[index] ?? {});
  }

  metadataOf({ index }: LeafShape): ChunkMetadata {
    return this.chunks[index].metadata ?? {};
  }

  rangeOf(leaf: LeafShape): ByteRange {
    return rangeOfChunk(this.metadataOf(leaf), this.file.footer, this.file.bytes.size);
  }

  /** Undefined unless the chunk has both kinds of page index. */
  async columnIndexOf(leaf: LeafShape): Promise<Struct<typeof COLUMN_INDEX> | undefined> {
    const { columnIndexOffset, columnIndexSize, offsetIndexOffset } = this.chunks[leaf.index];
    return offsetIndexOffset ? this.readIndex(COLUMN_INDEX, columnIndexOffset, columnIndexSize) : undefined;
  }

  /** The data pages. Those whose rows cannot be told without decoding them count as one. */
  async pagesOf(leaf: LeafShape): Promise<readonly PageLocation[]> {
    const pages = this.locations.get(leaf.index) ?? (await this.indexedPages(leaf)) ?? (await this.walkedPages(leaf));
    this.locations.set(leaf.index, pages);
    return pages;
  }

  /** The struct at a position, whose size is not known beforehand. */
  async readStruct<S extends Shape>(shape: S, start: number, end: number): Promise<[Struct<S>, size: number]> {
    for (let size = HEADER_BYTES; ; size *= 16) {
      try {
        return decodePrefix(shape, await readRange(this.file.bytes, start, Math.min(start + size, end)));
      } catch (error) {
        if (!(error instanceof CutShort) || start + size >= end) throw error;
      }
    }
  }

  private async readIndex<S extends Shape>(shape: S, start = 0, size = 0): Promise<Struct<S> | undefined> {
    if (!start || !size) return undefined;
    if (start < 0 || size < 0 || start + size > this.file.bytes.size) throw new Error('a page index lies outside it');
    return decodeThrift(shape, await readRange(this.file.bytes, start, start + size));
  }

  private async indexedPages(leaf: LeafShape): Promise<PageLocation[] | undefined> {
    const { offsetIndexOffset, offsetIndexSize } = this.chunks[leaf.index];
    const index = await this.readIndex(OFFSET_INDEX, offsetIndexOffset, offsetIndexSize);
    if (!index?.pages?.length) return undefined;
    const chunk = this.rangeOf(leaf);
    const pages = index.pages.map(({ offset = -1, size = -1, firstRow = -1 }, position, all) => ({
      start: offset,
      end: offset + size,
      firstRow,
      endRow: all[position + 1]?.firstRow ?? this.rowCount,
    }));
    const isSound = (page: PageLocation, position: number): boolean =>
      page.start >= (pages[position - 1]?.end ?? chunk.start) &&
      page.start < page.end &&
      page.end <= chunk.end &&
      page.firstRow <= page.endRow;
    if (pages[0].firstRow !== 0 || !pages.every(isSound)) throw new Error('a page index is malformed');
    return pages;
  }

  private async walkedPages(leaf: LeafShape): Promise<PageLocation[]> {
    const chunk = this.rangeOf(leaf);
    const pages: PageLocation[] = [];
    for (let start = chunk.start, firstRow = 0; firstRow < this.rowCount;) {
      const [header, headerSize] = await this.readStruct(PAGE_HEADER, start, chunk.end);
      const slotCount = slotCountOf(header);
      const rows = leaf.depth ? header.dataV2?.rowCount : slotCount;
      if (slotCount !== undefined && rows === undefined)
        return [...pages, { start, end: chunk.end, firstRow, endRow: this.rowCount }];
      const end = start + headerSize + (header.size ?? -Infinity);
      if (end < start + headerSize || end > chunk.end || (rows ?? 0) < 0)
        throw new Error("a page's header is malformed");
      if (rows) pages.push({ start, end, firstRow, endRow: (firstRow += rows) });
      start = end;
    }
    return pages;
  }
}
