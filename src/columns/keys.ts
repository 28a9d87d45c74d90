// Rows as byte strings that compare as Spark compares the rows; see assembly/keys/encode.ts.
import { KeyPart } from '../../assembly/keys/kinds.js';
import { allocateInts } from '../memory/arena.js';
import { kernels } from '../memory/kernels.js';
import { type DataType, entryType, isFloating, isNested, isText, widthOf } from '../types/data-type.js';
import { asConstant, type Column, fixedColumn, storedRows, textColumn } from './column.js';
import { fillNulls } from './interleave.js';
import { expand, gather } from './select.js';

export interface KeyColumn {
  readonly column: Column;
  readonly type: DataType;
  readonly descending?: boolean;
  readonly nullsLast?: boolean;
}

function partOf({ type, descending, nullsLast }: KeyColumn): number {
  const kind = isNested(type)
    ? KeyPart.Nested
    : isText(type)
      ? KeyPart.Text
      : isFloating(type)
        ? KeyPart.Float
        : KeyPart.Integer;
  return kind | (descending ? KeyPart.Descending : 0) | (nullsLast ? KeyPart.NullsLast : 0);
}

function elementKeys(lists: Column, type: DataType): Column {
  const [elements] = lists.children;
  if (type.kind === 'array') return keysOf(elements, type.element);
  // Maps with the same entries are equal in any order.
  const keys = keysOf(elements, type.kind === 'map' ? entryType(type) : type);
  return gather(keys, { ...kernels.sortWithinLists(lists, keys), distinct: true });
}

/** A nested value as the keys of its parts, end to end. */
function flattenNested(column: Column, type: DataType): Column {
  if (column.constant) return asConstant(flattenNested(storedRows(column), type), column.length);
  const { length, validity } = column;
  if (type.kind === 'struct') {
    const fields = type.fields.map((field, index) => ({ column: column.children[index], type: field.type }));
    return { ...encodeKeys(fields, length), validity };
  }
  const keys = elementKeys(column, type);
  const offsets = gather(fixedColumn(keys.length + 1, 4, keys.offsets), fixedColumn(length + 1, 4, column.offsets));
  return { ...textColumn(length, offsets.values, keys.values), validity };
}

function keyArguments(parts: readonly KeyColumn[], length: number): [Column[], number, number] {
  const columns = parts.map(({ column, type }) => expand(isNested(type) ? flattenNested(column, type) : column));
  return [columns, allocateInts(parts.map(partOf)), length];
}

/** One key a row. Nulls are part of the key, so the result has none. */
export function encodeKeys(parts: readonly KeyColumn[], length: number): Column {
  return kernels.encodeKeys(...keyArguments(parts, length));
}

export const isShortNumber = (type: DataType): boolean => widthOf(type) > 0 && widthOf(type) <= 8;

/** As in assembly/keys/packed.ts. */
const PACKED_BITS = 120;
const MAX_PACKED_PARTS = 6;
/** With fewer, too many 64-bit values would not fit. */
const MIN_BITS_FOR_LONG = 40;

/** The bits that each of several integers gets in a packed head. Those of 64 bits share what the others leave. */
function packedBits(types: readonly DataType[]): number[] | undefined {
  if (types.length > MAX_PACKED_PARTS || !types.every((type) => isShortNumber(type) && !isFloating(type)))
    return undefined;
  const widths = types.map((type) => 8 * widthOf(type));
  const left = widths.reduce((rest, bits) => (bits < 64 ? rest - bits : rest), PACKED_BITS);
  const share = Math.min(Math.floor(left / Math.max(widths.filter((bits) => bits === 64).length, 1)), 64);
  if (share < (widths.includes(64) ? MIN_BITS_FOR_LONG : 0)) return undefined;
  return widths.map((bits) => (bits < 64 ? bits : share));
}

/** Keys in the fixed width of assembly/keys/entry.ts. They are equal when the rows are, but do not sort. */
export function keyHeads(parts: readonly KeyColumn[], length: number): Column {
  const [only] = parts;
  // One short number is a head as it stands.
  if (parts.length === 1 && isShortNumber(only.type))
    return kernels.rankNumbers(expand(only.column), isFloating(only.type));
  const encoded = (): Column => kernels.keyHeads(...keyArguments(parts, length));
  const bits = packedBits(parts.map(({ type }) => type));
  if (!bits) return encoded();
  const packed = kernels.packIntegerKeys(
    parts.map(({ column }) => expand(column)),
    allocateInts(bits),
    length,
  );
  return packed.validity ? fillNulls(packed, encoded()) : packed;
}

export function keysOf(column: Column, type: DataType): Column {
  if (column.constant) return asConstant(keysOf(storedRows(column), type), column.length);
  return encodeKeys([{ column, type }], column.length);
}

/** Flags for `a = b` or `a < b`, on columns of one type. They mean nothing where either is null. */
export function compare(relation: 'equal' | 'less', a: Column, b: Column, type: DataType): Column {
  const less = relation === 'less';
  if (isFloating(type)) return kernels.compareFloats(less, a, b);
  if (widthOf(type)) return kernels.compareIntegers(less, a, b);
  return isText(type) ? kernels.compareText(less, a, b) : kernels.compareText(less, keysOf(a, type), keysOf(b, type));
}
