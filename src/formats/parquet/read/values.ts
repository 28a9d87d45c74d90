// The values of a page, from each of Parquet's encodings to the form of their Arrow type.
import { type Column, filledColumn, fixedColumn } from '../../../columns/column.js';
import { dictionaryColumn } from '../../../columns/dictionary.js';
import { anyFlag, not } from '../../../columns/flags.js';
import { compare } from '../../../columns/keys.js';
import { slice } from '../../../columns/select.js';
import { constantOf } from '../../../columns/values.js';
import { kernels } from '../../../memory/kernels.js';
import { bytesAt } from '../../../memory/pages.js';
import { BIGINT, INT } from '../../../types/data-type.js';
import { FlintheadError, quoteName, unsupported } from '../../../types/errors.js';
import { type Span, viewOf } from '../common/codecs.js';
import { ENCODING, PHYSICAL } from '../common/metadata.js';
import type { LeafShape } from './shape.js';

const MAX_CODE_BITS = 32;

const short = (): Error => new Error('a page has fewer values than its header says');
export const after = ({ address, size }: Span, bytes: number): Span => {
  if (!(bytes >= 0 && bytes <= size)) throw short();
  return { address: address + bytes, size: size - bytes };
};

/** The bytes that stand after their own size, and those that follow them. */
export function sizedPart(bytes: Span): [part: Span, rest: Span] {
  const body = after(bytes, 4);
  const size = viewOf(bytes).getUint32(0, true);
  return [{ ...body, size }, after(body, size)];
}

export function readHybrid(
  { address, size }: Span,
  bits: number,
  skipped: number,
  count: number,
  width: 1 | 4,
): Column {
  const values = fixedColumn(count, width);
  if (!kernels.readHybrid(address, size, bits, skipped, values)) throw short();
  return values;
}

function checked(column: Column, count: number): Column {
  if (column.length < count) throw short();
  return column;
}

export function readPlain(bytes: Span, { physical, width }: LeafShape, skipped: number, count: number): Column {
  const { address, size } = bytes;
  if (width === 0) return checked(kernels.readPlainText(address, size, skipped, count), count);
  const isBoolean = physical === PHYSICAL.boolean;
  if ((skipped + count) * (isBoolean ? 1 / 8 : width) > size) throw short();
  return fixedColumn(
    count,
    width,
    isBoolean ? kernels.unpackBits(address + (skipped >> 3), skipped & 7, count) : address + skipped * width,
  );
}

function readDeltaText({ address, size }: Span, { width }: LeafShape, limit: number): Column {
  const text = checked(kernels.readDeltaText(address, size, limit), 0);
  if (width === 0) return text;
  if (anyFlag(not(compare('equal', kernels.rowSizes(text), constantOf(width, INT, text.length), INT))))
    throw new Error('a value has the wrong size');
  return fixedColumn(text.length, width, text.values);
}

/** The encoded values of a page, of which there are no more than `limit`. */
export interface EncodedValues {
  readonly bytes: Span;
  readonly encoding: number;
  readonly limit: number;
}

function readStored(
  { bytes, encoding, limit }: EncodedValues,
  leaf: LeafShape,
  skipped: number,
  count: number,
): Column {
  const [{ address, size }, { physical, width }] = [bytes, leaf];
  const part = (all: Column): Column => slice(checked(all, skipped + count), skipped, count);
  if (encoding === ENCODING.plain) return readPlain(bytes, leaf, skipped, count);
  if (encoding === ENCODING.rle && physical === PHYSICAL.boolean)
    return readHybrid(sizedPart(bytes)[0], 1, skipped, count, 1);
  if (encoding === ENCODING.deltaIntegers && (physical === PHYSICAL.int32 || physical === PHYSICAL.int64))
    return part(kernels.readDeltaIntegers(address, size, width, limit));
  if (encoding === ENCODING.deltaLengths && physical === PHYSICAL.bytes)
    return part(kernels.readDeltaLengthText(address, size, limit));
  if (encoding === ENCODING.deltaText && physical >= PHYSICAL.bytes) return part(readDeltaText(bytes, leaf, limit));
  if (encoding === ENCODING.splitBytes && width > 0 && physical !== PHYSICAL.boolean) {
    if (size % width || skipped + count > size / width) throw short();
    return kernels.readSplitBytes(address, size / width, width, skipped, count);
  }
  if (Object.values(ENCODING).includes(encoding)) throw new Error("a page's encoding does not suit its type");
  throw unsupported(`Parquet's encoding number ${encoding}`);
}

/** Null where a value does not fit. */
export function converted(stored: Column, { conversion, encoding }: LeafShape): Column {
  const convert = (): Column => {
    switch (conversion.kind) {
      case 'narrow':
        return kernels.resizeIntegers(stored, conversion.width, false);
      case 'big-endian':
        return kernels.fromBigEndian(stored, conversion.width);
      case 'int96':
        return kernels.int96ToMicros(stored);
      case 'interval':
        return kernels.widenIntervals(stored);
      case 'null':
        return filledColumn(stored.length, 1, 0);
      default:
        return stored;
    }
  };
  return { ...convert(), encoding };
}

function refuseAncient(values: Column, { firstSafeValue, path }: LeafShape): void {
  if (firstSafeValue === undefined) return;
  const [first, type] = values.width === 4 ? [Number(firstSafeValue), INT] : [firstSafeValue, BIGINT];
  if (anyFlag(compare('less', values, constantOf(first, type, values.length), type)))
    throw new FlintheadError(
      'INCONSISTENT_BEHAVIOR_CROSS_VERSION.READ_ANCIENT_DATETIME',
      `${quoteName(path)} holds a date before 1582-10-15 or a timestamp before 1900 in Spark's legacy hybrid calendar, ` +
        'which is not supported. Write the file again with Spark 3.1 or later and the rebase modes CORRECTED.',
    );
}

export function checkedValues(stored: Column, leaf: LeafShape): Column {
  const values = converted(stored, leaf);
  if (values.length === 0) return values;
  if (values.validity) throw new Error('a decimal is too large for its type');
  if (leaf.conversion.kind === 'string' && !kernels.isAsciiText(values) && !kernels.isWellFormed(values))
    throw new Error('a string is not UTF-8');
  refuseAncient(values, leaf);
  return values;
}

function readCodes(bytes: Span, dictionary: Column, skipped: number, count: number): Column {
  const [body, [bits]] = [after(bytes, 1), bytesAt(bytes.address, 1)];
  const codes = bits <= MAX_CODE_BITS ? readHybrid(body, bits, skipped, count, 4) : undefined;
  if (!codes || !kernels.areCodesBelow(codes, dictionary.length)) throw new Error('a code lies outside its dictionary');
  return codes;
}

/** `count` values after the `skipped` ones. Codes into a dictionary stay codes. */
export function readValues(
  page: EncodedValues,
  leaf: LeafShape,
  dictionary: Column | undefined,
  skipped: number,
  count: number,
): Column {
  const isCoded = page.encoding === ENCODING.dictionary || page.encoding === ENCODING.oldDictionary;
  if (isCoded && dictionary)
    return dictionaryColumn(count ? readCodes(page.bytes, dictionary, skipped, count) : fixedColumn(0, 4), dictionary);
  if (isCoded && count) throw new Error('a dictionary page is missing');
  return checkedValues(count ? readStored(page, leaf, skipped, count) : readPlain(page.bytes, leaf, 0, 0), leaf);
}
