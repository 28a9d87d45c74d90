// One field of one row group as Parquet's pages, on any thread. Each of its leaves is one data page.
import { allocate } from '../../memory/arena.js';
import { type Column, filledColumn, fixedColumn, storedSize } from '../../columns/column.js';
import { copyOut } from '../../memory/copy.js';
import { decode } from '../../columns/decode.js';
import { validFlags } from '../../columns/flags.js';
import { kernels } from '../../memory/kernels.js';
import { bytesAt } from '../../memory/pages.js';
import { concat, expand, flaggedRows, gather } from '../../columns/select.js';
import { task } from '../../exec/task.js';
import { FlintheadError } from '../../types/errors.js';
import type { Compression } from '../common/options.js';
import { type Bounds, boundsOf } from './bounds.js';
import type { Layout, LeafLayout } from './layout.js';

export interface Page {
  /** Compressed, if a kernel knows the codec. */
  readonly bytes: ArrayBuffer;
  readonly rawSize: number;
  readonly count: number;
}

export interface EncodedChunk {
  readonly dictionary: Page | undefined;
  readonly data: Page;
  readonly nullCount: number;
  readonly bounds: Bounds | undefined;
}

/** The slots on the way down to a leaf; see assembly/parquet/levels.ts. */
interface Slots {
  readonly definitions: Column;
  readonly repetitions: Column;
  readonly level: number;
  readonly floor: number;
  readonly depth: number;
}

const MAX_ENTRIES = 32_768;

const bitsFor = (greatest: number): number => 32 - Math.clz32(greatest);
const bytesOf = ({ values, length }: Column): ArrayBuffer => copyOut(values, length).buffer;

/** Bytes of a known size, and how to write them. Writing may spill over their end. */
type Part = readonly [size: number, write: (address: number) => void];

const copied = (source: number, size: number): Part => [size, (address) => kernels.copyOver(address, source, size)];
const literal = (bytes: Uint8Array): Part => [bytes.length, (address) => bytesAt(address, bytes.length).set(bytes)];

function plain(values: Column): Part {
  const { layout, length, width } = values;
  if (layout === 'text') return [storedSize(values) + 4 * length, (address) => kernels.prefixLengths(values, address)];
  if (width === 1) return copied(kernels.packBits(values.values, length), Math.ceil(length / 8));
  return copied((width === 16 ? kernels.bigEndianDecimals(values) : values).values, length * width);
}

function levels(column: Column, greatest: number): Part[] {
  if (greatest === 0) return [];
  const { values, length } = kernels.packLevels(column, bitsFor(greatest));
  return [literal(new Uint8Array(Uint32Array.of(length).buffer)), copied(values, length)];
}

function pageOf(parts: readonly Part[], count: number, compression: Compression): Page {
  const raw = fixedColumn(
    parts.reduce((total, [size]) => total + size, 0),
    1,
  );
  let address = raw.values;
  for (const [size, write] of parts) {
    write(address);
    address += size;
  }
  const compress = compression === 'snappy' ? kernels.compressSnappy : compression === 'lz4' && kernels.compressLz4;
  return { bytes: bytesOf(compress ? compress(raw) : raw), rawSize: raw.length, count };
}

/** The distinct values and each row's code, where that saves enough. */
function dictionaryOf(values: Column): { entries: Column; codes: Part[] } | undefined {
  const limit = Math.min(values.length >> 1, MAX_ENTRIES);
  if (limit === 0 || values.width === 1 || values.width === 16) return undefined;
  const codes = fixedColumn(values.length, 4);
  const firstRows = kernels.encodeDictionary(values, limit, codes);
  if (firstRows.length === 0) return undefined;
  const bits = Math.max(bitsFor(firstRows.length - 1), 1);
  const packed = kernels.packLevels(codes, bits);
  return {
    entries: gather(values, firstRows),
    codes: [literal(Uint8Array.of(bits)), copied(packed.values, packed.length)],
  };
}

function encodeLeaf(column: Column, layout: LeafLayout, slots: Slots, compression: Compression): EncodedChunk {
  const present = column.validity ? gather({ ...column, validity: 0 }, flaggedRows(validFlags(column))) : column;
  const { integerWidth = present.width, isSigned } = layout;
  const values = integerWidth === present.width ? present : kernels.storedIntegers(present, integerWidth, isSigned);
  const dictionary = dictionaryOf(values);
  const { definitions, repetitions, level, depth } = slots;
  const parts = [
    ...levels(repetitions, depth),
    ...levels(definitions, level),
    ...(dictionary?.codes ?? [plain(values)]),
  ];
  return {
    dictionary: dictionary && pageOf([plain(dictionary.entries)], dictionary.entries.length, compression),
    data: pageOf(parts, definitions.length, compression),
    nullCount: definitions.length - values.length,
    bounds: boundsOf(dictionary?.entries ?? values, layout),
  };
}

function optional(column: Column, slots: Slots): Slots {
  const { definitions, floor } = slots;
  const level = slots.level + 1;
  if (floor === 0 && !column.validity) return { ...slots, level, definitions: filledColumn(column.length, 1, level) };
  return { ...slots, level, definitions: kernels.markPresent(definitions, column, floor, level) };
}

function withinLists(lists: Column, slots: Slots): Slots {
  const [level, depth] = [slots.level + 1, slots.depth + 1];
  const repeated = allocate(slots.definitions.length + storedSize(lists));
  const definitions = kernels.enterLists(
    slots.definitions,
    slots.repetitions,
    lists,
    slots.floor,
    level,
    depth,
    repeated,
  );
  return { definitions, repetitions: fixedColumn(definitions.length, 1, repeated), level, floor: level, depth };
}

function encodeField(
  column: Column,
  layout: Layout,
  outer: Slots,
  compression: Compression,
  isKey = false,
): EncodedChunk[] {
  if (isKey && column.validity && kernels.countFlags(validFlags(column)) < column.length)
    throw new FlintheadError('NULL_MAP_KEY', 'A map has a null key, which Parquet cannot hold.');
  const own = isKey ? outer : optional(column, outer);
  if (layout.kind === 'leaf') return [encodeLeaf(column, layout, own, compression)];
  const slots = layout.kind === 'struct' ? own : withinLists(column, own);
  const isMap = layout.kind === 'map';
  return (isMap ? column.children[0] : column).children.flatMap((child, index) =>
    encodeField(expand(child), layout.fields[index], slots, compression, isMap && index === 0),
  );
}

/** Hides from `decode` the encodings that Parquet has too. */
function keepingValues(column: Column, layout: Layout): Column {
  if (layout.kind === 'leaf')
    return layout.keepsValues && column.encoding?.kind !== 'dictionary' ? { ...column, encoding: undefined } : column;
  const inner: readonly Layout[] = layout.kind === 'map' ? [{ ...layout, kind: 'struct' }] : layout.fields;
  return { ...column, children: column.children.map((child, index) => keepingValues(child, inner[index])) };
}

export interface FieldPieces {
  readonly layout: Layout;
  readonly pieces: readonly Column[];
}

export const encodeTask = task('parquet-write', (compression: Compression, { layout, pieces }: FieldPieces) => {
  const decoded = pieces.map((piece) => decode(keepingValues(piece, layout)));
  const column = expand(decoded.length === 1 ? decoded[0] : concat(decoded));
  const zeros = filledColumn(column.length, 1, 0);
  return encodeField(
    column,
    layout,
    { definitions: zeros, repetitions: zeros, level: 0, floor: 0, depth: 0 },
    compression,
  );
});
