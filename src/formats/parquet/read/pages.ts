// The pages of one column chunk. A page is checked and decompressed only when it is opened.
import { type Column, filledColumn } from '../../../columns/column.js';
import { concat } from '../../../columns/concat.js';
import { MORSEL_BYTES, MORSEL_ROWS } from '../../../exec/pipeline/chunk.js';
import { loadRange, type StagedRanges } from '../../../memory/file-bytes.js';
import { kernels } from '../../../memory/kernels.js';
import { bytesAt } from '../../../memory/pages.js';
import type { ByteRange } from '../../../storage/object-store.js';
import { type Codec, decompressPage, type Span } from '../common/codecs.js';
import { bitsFor, ENCODING, PAGE, PAGE_HEADER, type PageHeader } from '../common/metadata.js';
import { decodePrefix } from '../common/thrift.js';
import type { LeafShape } from './shape.js';
import { after, checkedValues, type EncodedValues, readHybrid, readPlain, sizedPart } from './values.js';

/** The part of a chunk that a split needs. It is plain data. */
export interface ChunkPart {
  /** The dictionary page if there is one, and then data pages. */
  readonly ranges: readonly ByteRange[];
  /** The row of the group with which the first data page starts. */
  readonly firstRow: number;
  readonly codec: Codec;
  /** The totals of the whole chunk, which no page can pass. */
  readonly slotCount: number;
  readonly rawSize: number;
}

export interface OpenPage extends EncodedValues {
  /** The levels of the first `count` slots. */
  definitions(count: number): Column;
  repetitions(count: number): Column;
}

export interface DataPage {
  readonly slotCount: number;
  open(): OpenPage;
}

const malformed = (): Error => new Error("a page's header is malformed");

export const slotCountOf = ({ type, data, dataV2 }: PageHeader): number | undefined =>
  type === PAGE.data ? (data?.slotCount ?? -1) : type === PAGE.dataV2 ? (dataV2?.slotCount ?? -1) : undefined;

/** Levels that are stored in runs may be far more than their bytes, so they are counted before they take memory. */
function hybridLevels(bytes: Span, greatest: number): OpenPage['definitions'] {
  return (count) => {
    if (greatest === 0) return filledColumn(count, 1, 0);
    if (count > 8 * bytes.size + MORSEL_ROWS) readHybrid(bytes, bitsFor(greatest), count, 0, 1);
    return readHybrid(bytes, bitsFor(greatest), 0, count, 1);
  };
}

/** The first version of data pages has its levels in front of its values, and compresses them too. */
function levelsInFront(
  bytes: Span,
  greatest: number,
  encoding: number | undefined,
  slotCount: number,
): [OpenPage['definitions'], rest: Span] {
  if (greatest === 0) return [hybridLevels(bytes, 0), bytes];
  if (encoding === ENCODING.bitPacked)
    return [
      (count) => kernels.readPackedLevels(bytes.address, bitsFor(greatest), count),
      after(bytes, Math.ceil((slotCount * bitsFor(greatest)) / 8)),
    ];
  if (encoding !== ENCODING.rle) throw malformed();
  const [levels, rest] = sizedPart(bytes);
  return [hybridLevels(levels, greatest), rest];
}

export class ChunkPages {
  /** Where the page lies that is being read, for messages. */
  position = 0;
  private readDictionary: (() => Column) | undefined;
  private values: Column | undefined;

  constructor(
    readonly leaf: LeafShape,
    readonly part: ChunkPart,
    private readonly file: StagedRanges,
  ) {}

  get dictionary(): Column | undefined {
    return (this.values ??= this.readDictionary?.());
  }

  *[Symbol.iterator](): Generator<DataPage> {
    let slotsLeft = this.part.slotCount;
    for (const range of this.part.ranges) {
      let rest: Span = { address: loadRange(this.file, range), size: range.end - range.start };
      while (rest.size > 0 && slotsLeft > 0) {
        this.position = range.end - rest.size;
        const [header, headerSize] = decodePrefix(PAGE_HEADER, bytesAt(rest.address, rest.size));
        const { size = -1, rawSize = -1 } = header;
        const slotCount = slotCountOf(header);
        if (size < 0 || size > rest.size - headerSize || rawSize < 0) throw malformed();
        const body = { address: rest.address + headerSize, size };
        rest = after(rest, headerSize + size);
        if (header.type === PAGE.dictionary) this.noteDictionary(header, body);
        if (slotCount === undefined) continue;
        if (slotCount < 0 || (slotsLeft -= slotCount) < 0) throw malformed();
        yield { slotCount, open: () => this.open(header, body, slotCount) };
      }
    }
  }

  private noteDictionary(header: PageHeader, body: Span): void {
    const { count = -1, encoding } = header.dictionary ?? {};
    if (this.readDictionary || count < 0 || (encoding !== ENCODING.plain && encoding !== ENCODING.oldDictionary))
      throw malformed();
    const { position } = this;
    this.readDictionary = () => {
      const current = this.position;
      this.position = position;
      const stored = readPlain(this.decompress(this.verified(header, body), header.rawSize ?? 0), this.leaf, 0, count);
      const values = aligned(checkedValues(stored, this.leaf));
      this.position = current;
      return values;
    };
  }

  private verified({ checksum }: PageHeader, body: Span): Span {
    if (checksum !== undefined && kernels.checksumOf(body.address, body.size) !== checksum >>> 0)
      throw new Error('a page fails its checksum');
    return body;
  }

  /** Some writers count a chunk's size too low, so only a large page is held to it. */
  private decompress(bytes: Span, rawSize: number): Span {
    if (rawSize < 0 || rawSize > Math.max(this.part.rawSize, MORSEL_BYTES)) throw malformed();
    return decompressPage(this.part.codec, bytes, rawSize);
  }

  private open(header: PageHeader, stored: Span, slotCount: number): OpenPage {
    const { level, depth } = this.leaf;
    const [body, { data, dataV2, rawSize = 0 }] = [this.verified(header, stored), header];
    if (header.type === PAGE.data) {
      const [repetitions, rest] = levelsInFront(this.decompress(body, rawSize), depth, data?.repetitions, slotCount);
      const [definitions, bytes] = levelsInFront(rest, level, data?.definitions, slotCount);
      return { repetitions, definitions, bytes, encoding: data?.encoding ?? -1, limit: slotCount };
    }
    const { repetitionsSize = -1, definitionsSize = -1, isCompressed = true, encoding = -1 } = dataV2 ?? {};
    const rest = after(body, repetitionsSize);
    const values = after(rest, definitionsSize);
    return {
      repetitions: hybridLevels({ ...body, size: repetitionsSize }, depth),
      definitions: hybridLevels({ ...rest, size: definitionsSize }, level),
      bytes: isCompressed ? this.decompress(values, rawSize - repetitionsSize - definitionsSize) : values,
      encoding,
      limit: slotCount,
    };
  }
}

/** Values may start anywhere in a page, but JavaScript's views of them need their own alignment. */
export const aligned = (column: Column): Column => (column.width && column.values % 16 ? concat([column]) : column);
