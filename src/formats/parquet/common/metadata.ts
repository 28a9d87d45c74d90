// The structures of parquet.thrift, as far as they are needed.
import { joinBytes } from '../../../storage/memory.js';
import { encodeThrift, type Struct } from './thrift.js';

export const PHYSICAL = { boolean: 0, int32: 1, int64: 2, int96: 3, float: 4, double: 5, bytes: 6, fixedBytes: 7 };
export const REPETITION = { required: 0, optional: 1, repeated: 2 };
export const ENCODING = {
  plain: 0,
  oldDictionary: 2,
  rle: 3,
  bitPacked: 4,
  deltaIntegers: 5,
  deltaLengths: 6,
  deltaText: 7,
  dictionary: 8,
  splitBytes: 9,
};
export const CODEC = { none: 0, snappy: 1, gzip: 2, lzo: 3, brotli: 4, hadoopLz4: 5, zstd: 6, lz4: 7 };
export const PAGE = { data: 0, dictionary: 2, dataV2: 3 };
/** The older annotations. Those with a unit or a width count up from here. */
export const CONVERTED = {
  string: 0,
  map: 1,
  mapEntries: 2,
  list: 3,
  enum: 4,
  decimal: 5,
  date: 6,
  time: 7,
  timestamp: 9,
  unsigned: 11,
  signed: 15,
  json: 19,
  bson: 20,
  interval: 21,
};
export const MAGIC = 'PAR1';
export const ARROW_SCHEMA_KEY = 'ARROW:schema';

const TIME = { isUtc: [1, 'bool'], unit: [2, { millis: [1, {}], micros: [2, {}], nanos: [3, {}] }] } as const;

export const LOGICAL_TYPE = {
  string: [1, {}],
  map: [2, {}],
  list: [3, {}],
  enum: [4, {}],
  decimal: [5, { scale: [1, 'i32'], precision: [2, 'i32'] }],
  date: [6, {}],
  time: [7, TIME],
  timestamp: [8, TIME],
  integer: [10, { bitWidth: [1, 'i8'], isSigned: [2, 'bool'] }],
  unknown: [11, {}],
  json: [12, {}],
  bson: [13, {}],
  uuid: [14, {}],
  float16: [15, {}],
} as const;

const SCHEMA_ELEMENT = {
  type: [1, 'i32'],
  typeLength: [2, 'i32'],
  repetition: [3, 'i32'],
  name: [4, 'string'],
  childCount: [5, 'i32'],
  convertedType: [6, 'i32'],
  scale: [7, 'i32'],
  precision: [8, 'i32'],
  fieldId: [9, 'i32'],
  logicalType: [10, 'raw'],
} as const;

const STATISTICS = {
  signedMax: [1, 'binary'],
  signedMin: [2, 'binary'],
  nullCount: [3, 'i64'],
  max: [5, 'binary'],
  min: [6, 'binary'],
  isMaxExact: [7, 'bool'],
  isMinExact: [8, 'bool'],
  nanCount: [9, 'i64'],
} as const;

const CHUNK_METADATA = {
  type: [1, 'i32'],
  encodings: [2, ['i32']],
  path: [3, ['string']],
  codec: [4, 'i32'],
  slotCount: [5, 'i64'],
  rawSize: [6, 'i64'],
  size: [7, 'i64'],
  dataOffset: [9, 'i64'],
  dictionaryOffset: [11, 'i64'],
  statistics: [12, STATISTICS],
  bloomFilterOffset: [14, 'i64'],
  sizeStatistics: [16, { textBytes: [1, 'i64'] }],
} as const;

const CHUNK = {
  filePath: [1, 'string'],
  fileOffset: [2, 'i64'],
  metadata: [3, CHUNK_METADATA],
  offsetIndexOffset: [4, 'i64'],
  offsetIndexSize: [5, 'i32'],
  columnIndexOffset: [6, 'i64'],
  columnIndexSize: [7, 'i32'],
} as const;

const ROW_GROUP = {
  chunks: [1, [CHUNK]],
  rawSize: [2, 'i64'],
  rowCount: [3, 'i64'],
} as const;

export const FOOTER = {
  version: [1, 'i32'],
  schema: [2, [SCHEMA_ELEMENT]],
  rowCount: [3, 'i64'],
  rowGroups: [4, [ROW_GROUP]],
  properties: [5, [{ key: [1, 'string'], value: [2, 'string'] }]],
  createdBy: [6, 'string'],
  columnOrders: [7, [{ byType: [1, {}], ieee754: [2, {}] }]],
  encryption: [8, 'raw'],
} as const;

export const PAGE_HEADER = {
  type: [1, 'i32'],
  rawSize: [2, 'i32'],
  size: [3, 'i32'],
  checksum: [4, 'i32'],
  data: [5, { slotCount: [1, 'i32'], encoding: [2, 'i32'], definitions: [3, 'i32'], repetitions: [4, 'i32'] }],
  dictionary: [7, { count: [1, 'i32'], encoding: [2, 'i32'] }],
  dataV2: [
    8,
    {
      slotCount: [1, 'i32'],
      rowCount: [3, 'i32'],
      encoding: [4, 'i32'],
      definitionsSize: [5, 'i32'],
      repetitionsSize: [6, 'i32'],
      isCompressed: [7, 'bool'],
    },
  ],
} as const;

export const OFFSET_INDEX = { pages: [1, [{ offset: [1, 'i64'], size: [2, 'i32'], firstRow: [3, 'i64'] }]] } as const;

export const COLUMN_INDEX = {
  areAllNull: [1, ['bool']],
  mins: [2, ['binary']],
  maxes: [3, ['binary']],
  boundaryOrder: [4, 'i32'],
  nullCounts: [5, ['i64']],
  nanCounts: [8, ['i64']],
} as const;

export const BLOOM_FILTER_HEADER = {
  size: [1, 'i32'],
  algorithm: [2, { splitBlock: [1, {}] }],
  hash: [3, { xxHash: [1, {}] }],
  compression: [4, { none: [1, {}] }],
} as const;

export type SchemaElement = Struct<typeof SCHEMA_ELEMENT>;
export type ChunkMetadata = Struct<typeof CHUNK_METADATA>;
export type ColumnChunk = Struct<typeof CHUNK>;
export type PageHeader = Struct<typeof PAGE_HEADER>;
export type LogicalType = Struct<typeof LOGICAL_TYPE>;
export type RowGroup = Struct<typeof ROW_GROUP>;
export type Footer = Struct<typeof FOOTER>;

export const magicBytes = (): Uint8Array => new TextEncoder().encode(MAGIC);

/** All that follows the last row group. */
export function footerBytes(footer: Footer): Uint8Array {
  const encoded = encodeThrift(FOOTER, { version: 1, ...footer });
  return joinBytes([encoded, new Uint8Array(Uint32Array.of(encoded.length).buffer), magicBytes()]);
}

/** The bits that levels or codes up to this one take. */
export const bitsFor = (greatest: number): number => 32 - Math.clz32(greatest);
