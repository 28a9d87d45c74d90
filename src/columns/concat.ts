// Columns end to end.
import { allocate, allocateFilled, withOwner } from '../memory/arena.js';
import { kernels } from '../memory/kernels.js';
import type { Owner } from '../memory/pages.js';
import type { DictionaryEncoding } from '../memory/record.js';
import { type Column, dictionaryOf, sliceFixed, storedSize } from './column.js';
import { codesOf, dictionaryColumn, distinctValues, withoutDictionary } from './dictionary.js';
import { expand, gather } from './select.js';

/** Lays pieces of memory end to end. */
export function concatBytes(pieces: readonly (readonly [address: number, size: number])[]): number {
  const start = allocate(pieces.reduce((total, [, size]) => total + size, 0));
  let cursor = start;
  for (const [address, size] of pieces) {
    kernels.copyOver(cursor, address, size);
    cursor += size;
  }
  return start;
}

function concatOffsets(parts: readonly Column[], length: number): number {
  const offsets = allocate(4 * (length + 1));
  let [row, shift] = [0, 0];
  for (const part of parts) {
    kernels.shiftOffsets(offsets + 4 * row, part, shift);
    row += part.length;
    shift += storedSize(part);
  }
  return offsets;
}

/** Dictionaries of up to this many values in all are merged, however few the rows. */
const SMALL_DICTIONARY = 4096;

const isSameDictionary = (a: DictionaryEncoding, b: DictionaryEncoding): boolean =>
  a.token === undefined ? a.values === b.values : a.token === b.token;

/** The parts with one dictionary for all, or with none where that would save little. */
function unifyDictionaries(parts: readonly Column[], length: number): readonly Column[] {
  const dictionaries = parts.flatMap((part) => dictionaryOf(part) ?? []);
  const [first] = dictionaries;
  if (dictionaries.length < parts.length) return parts.map(withoutDictionary);
  if (dictionaries.every((other) => isSameDictionary(first, other)))
    return parts.map((part) => ({ ...codesOf(part), encoding: { ...first, isChecked: true } }));
  const count = dictionaries.reduce((total, { values }) => total + values.length, 0);
  if (first.token === undefined && count > Math.max(SMALL_DICTIONARY, length / 2)) return parts.map(withoutDictionary);
  const { values, codes } = distinctValues(concat(dictionaries.map((dictionary) => dictionary.values)));
  let start = 0;
  return parts.map((part, index) => {
    const renumbered = sliceFixed(codes, start, dictionaries[index].values.length);
    start += renumbered.length;
    return dictionaryColumn(gather(renumbered, codesOf(part)), values);
  });
}

/** Files may store one decimal type in different widths. */
function unifyWidths(parts: readonly Column[]): readonly Column[] {
  if (parts.every(({ width }) => width === parts[0].width)) return parts;
  const { width, encoding } = parts.reduce((a, b) => (b.width > a.width ? b : a));
  return parts.map((part) => ({ ...kernels.resizeDecimals(part, width), validity: part.validity, encoding }));
}

/** A copy, in the current arena, of the rows of one or more columns of one type. It may share their dictionary. */
export function concat(columns: readonly Column[]): Column {
  const length = columns.reduce((total, part) => total + part.length, 0);
  const parts = unifyWidths(unifyDictionaries(columns.map(expand), length));
  const [first] = parts;
  const hasValues = first.layout === 'fixed' || first.layout === 'text';
  return {
    ...first,
    length,
    validity: parts.some((part) => part.validity)
      ? concatBytes(parts.map((part) => [part.validity || allocateFilled(part.length, 1), part.length]))
      : 0,
    values: hasValues
      ? concatBytes(parts.map((part) => [part.values, part.offsets ? storedSize(part) : part.length * part.width]))
      : 0,
    offsets: first.offsets && concatOffsets(parts, length),
    children: first.children.map((_, index) => concat(parts.map((part) => part.children[index]))),
  };
}

/** The columns end to end, without a copy if there is only one. */
export const joined = (columns: readonly Column[]): Column => (columns.length === 1 ? columns[0] : concat(columns));

function withOwnDictionaries(column: Column): Column {
  const dictionary = dictionaryOf(column);
  if (!dictionary)
    return column.children.length ? { ...column, children: column.children.map(withOwnDictionaries) } : column;
  return dictionary.isShared ? column : { ...column, encoding: { ...dictionary, values: copyOf([dictionary.values]) } };
}

/** As `concat`, but the result needs none of the memory of the columns. */
export const copyOf = (columns: readonly Column[]): Column => withOwnDictionaries(concat(columns));

/** A dictionary with more values than the column has rows is not worth keeping, unless results are to share it. */
export function withoutLargeDictionary(column: Column): Column {
  const dictionary = dictionaryOf(column);
  return dictionary && dictionary.token === undefined && dictionary.values.length > column.length
    ? withoutDictionary(column)
    : column;
}

/** A copy that lasts until the owner's pages are released. */
export function keptCopy(column: Column, owner: Owner): Column {
  const source = withoutLargeDictionary(column);
  return withOwner(owner, () => copyOf([source]));
}
