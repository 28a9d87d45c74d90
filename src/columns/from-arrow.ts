// Arrow data into shared memory, in its own encoding. After a slice, Arrow has moved its values and
// offsets but not its bitmaps, and any buffer may be longer than its data.
import * as arrow from 'apache-arrow';
import { Type } from 'apache-arrow';
import { allocate, allocateBytes, allocateFilled, allocateInts } from '../memory/arena.js';
import { kernels } from '../memory/kernels.js';
import { viewAt } from '../memory/pages.js';
import type { DictionaryEncoding } from '../memory/record.js';
import { valuesClass } from '../types/arrow.js';
import { FlintheadError, unsupported } from '../types/errors.js';
import {
  type Column,
  type Encoding,
  filledColumn,
  fixedColumn,
  listColumn,
  structColumn,
  textColumn,
} from './column.js';
import { joined } from './concat.js';
import { withoutDictionary } from './dictionary.js';

export type Data = arrow.Data<arrow.DataType>;
export type Dictionary = arrow.Vector<arrow.DataType>;
/** Gives a dictionary's values in shared memory, so that a large one need not be copied for every batch. */
export type DictionaryLoader = (dictionary: Dictionary) => DictionaryEncoding;

function malformed(problem: string): FlintheadError {
  return new FlintheadError('INVALID_INPUT', `The Arrow data is malformed: ${problem}.`);
}

export function bytesOf(source: unknown, start: number, end: number): Uint8Array {
  if (start === end) return new Uint8Array();
  const view = source as ArrayBufferView | undefined;
  if (!view || start < 0 || start > end || end > view.byteLength)
    throw malformed('a buffer is shorter than its column');
  return new Uint8Array(view.buffer, view.byteOffset + start, end - start);
}

const loadBytes = (source: unknown, start: number, end: number): number => allocateBytes(bytesOf(source, start, end));

export function rebase(offsets: number, length: number, base: number): void {
  if (!kernels.rebaseOffsets(offsets, length, base)) throw malformed('its offsets are out of order');
}

export function loadBits(bitmap: unknown, { offset, length }: Data): number {
  return length
    ? kernels.unpackBits(loadBytes(bitmap, offset >> 3, (offset + length + 7) >> 3), offset & 7, length)
    : allocate(0);
}

function loadFixed(data: Data, width: number, encoding?: Encoding): Column {
  return { ...fixedColumn(data.length, width, loadBytes(data.values, 0, data.length * width)), encoding };
}

/** The first and the end of the bytes or elements that a text or list column spans. */
export function spanOf(data: Data): [start: number, end: number] {
  const offsets = data.valueOffsets as Int32Array | BigInt64Array;
  return data.length ? [Number(offsets[0]), Number(offsets[data.length])] : [0, 0];
}

export const hasLargeOffsets = ({ typeId }: { readonly typeId: arrow.Type }): boolean =>
  [Type.LargeUtf8, Type.LargeBinary, Type.LargeList].includes(typeId);

function loadOffsets(data: Data): number {
  const { length } = data;
  const large = hasLargeOffsets(data);
  const loaded = length ? loadBytes(data.valueOffsets, 0, (length + 1) * (large ? 8 : 4)) : allocateFilled(8, 0);
  const offsets = large ? kernels.narrowOffsets(loaded, length) : loaded;
  rebase(offsets, length, 0);
  return offsets;
}

function loadChild(child: Data, start: number, end: number, dictionaries: DictionaryLoader): Column {
  if (end > child.length) throw malformed('a child is shorter than its column');
  return loadData(start === 0 && end === child.length ? child : child.slice(start, end - start), dictionaries);
}

/** Copies only the parts of the buffers that these views use. */
function loadViews(data: Data, validity: number): Column {
  const views = { ...loadFixed(data, 16), validity };
  const buffers = data.variadicBuffers;
  const address = allocate(8 * buffers.length);
  if (!kernels.measureViews(views, address, buffers.length)) throw malformed('a view points outside its buffers');
  const ranges = viewAt<Uint32Array>(Uint32Array, address, 2 * buffers.length);
  const bases = buffers.map((buffer, index) => {
    const [start, end] = [ranges[2 * index], ranges[2 * index + 1]];
    return start < end ? loadBytes(buffer, start, end) - start : 0;
  });
  return kernels.viewsToText(views, allocateInts(bases));
}

export function fixedEncoding(type: arrow.DataType): Encoding | undefined {
  switch (type.typeId) {
    case Type.Int:
      return (type as arrow.Int).isSigned ? undefined : { kind: 'unsigned' };
    case Type.Float:
      return (type as arrow.Float).precision === arrow.Precision.HALF ? { kind: 'half-float' } : undefined;
    case Type.Decimal:
      return (type as arrow.Decimal).bitWidth === 128 ? undefined : { kind: 'sized-decimal' };
    case Type.Date:
      return (type as arrow.Date_).unit === arrow.DateUnit.DAY ? undefined : { kind: 'date-millis' };
    case Type.Timestamp: {
      const { unit } = type as arrow.Timestamp;
      return unit === arrow.TimeUnit.MICROSECOND ? undefined : { kind: 'time-unit', perSecond: 1000 ** unit };
    }
    default:
      return type.typeId === Type.FixedSizeBinary ? { kind: 'fixed-binary' } : undefined;
  }
}

export function valueWidth(data: Data): number {
  return data.stride * valuesClass(data.type).BYTES_PER_ELEMENT;
}

function loadContents(data: Data, validity: number, dictionaries: DictionaryLoader): Column {
  const { length, type } = data;
  const children = data.children as Data[];
  switch (type.typeId) {
    case Type.Null:
      return filledColumn(length, 1, 0);
    case Type.Bool:
      return fixedColumn(length, 1, loadBits(data.values, data));
    case Type.Utf8:
    case Type.Binary:
    case Type.LargeUtf8:
    case Type.LargeBinary:
      return textColumn(length, loadOffsets(data), loadBytes(data.values, ...spanOf(data)));
    case Type.Utf8View:
    case Type.BinaryView:
      return loadViews(data, validity);
    case Type.List:
    case Type.LargeList:
    case Type.Map:
      return listColumn(length, loadOffsets(data), loadChild(children[0], ...spanOf(data), dictionaries));
    case Type.FixedSizeList: {
      const elements = loadChild(children[0], 0, length * data.stride, dictionaries);
      return listColumn(length, kernels.sequence(length + 1, 0, data.stride).values, elements);
    }
    case Type.Struct:
      return structColumn(
        length,
        children.map((child) => loadChild(child, 0, length, dictionaries)),
      );
    case Type.Dictionary:
      return loadFixed(data, valueWidth(data), dictionaries(data.dictionary as Dictionary));
    case Type.Union:
      throw unsupported('Selecting rows of an Arrow union column', 'Drop the column first.');
    default:
      return loadFixed(data, valueWidth(data), fixedEncoding(type));
  }
}

export function loadDictionary(dictionary: Dictionary): DictionaryEncoding {
  const pieces = dictionary.data.length
    ? (dictionary.data as Data[])
    : [arrow.makeData({ type: dictionary.type as arrow.Utf8 })];
  return { kind: 'dictionary', values: joined(pieces.map((piece) => withoutDictionary(loadData(piece)))) };
}

export function loadData(data: Data, dictionaries: DictionaryLoader = loadDictionary): Column {
  const hasNulls = data.typeId !== Type.Union && data.nullCount > 0;
  const validity =
    data.typeId === Type.Null ? allocateFilled(data.length, 0) : hasNulls ? loadBits(data.nullBitmap, data) : 0;
  return { ...loadContents(data, validity, dictionaries), validity };
}
