// Decides whether a chunk gets a dictionary, and makes it. Codes that a reader gave need no second hashing.
import { type Column, dictionaryOf, fixedColumn } from '../../../columns/column.js';
import { codesOf, distinctValues, withoutDictionary } from '../../../columns/dictionary.js';
import { gather } from '../../../columns/select.js';
import { kernels } from '../../../memory/kernels.js';
import type { LeafLayout } from './layout.js';

/** `packLevels` takes codes of up to 15 bits. */
const MAX_ENTRIES = 32_768;
/** Work on a dictionary's values can make some equal. In a large dictionary they are left so, which is allowed. */
const MAX_MERGED_ENTRIES = 4096;

/** A chunk's values as they are stored: all of them, or the distinct ones and a code for each row. */
export interface StoredValues {
  readonly values: Column;
  readonly codes?: Column;
}

function resized(given: Column, { integerWidth = given.width, isSigned, factor }: LeafLayout): Column {
  const column = factor === 1 ? given : kernels.multiplyBy(given, BigInt(factor));
  return integerWidth === column.width ? column : kernels.storedIntegers(column, integerWidth, isSigned);
}

/** Values that no row has any more are left out, so that no filtered value reaches the file. */
function fromCodes(column: Column, entries: Column, limit: number): StoredValues | undefined {
  const [given, codes] = [codesOf(column), fixedColumn(column.length, 4)];
  const firstRows = kernels.renumberCodes(given, entries.length, codes);
  if (firstRows.length > limit) return undefined;
  const used = gather(entries, gather(given, firstRows));
  const merged = used.length <= MAX_MERGED_ENTRIES ? distinctValues(used) : undefined;
  return merged && merged.values.length < used.length
    ? { values: merged.values, codes: gather(merged.codes, codes) }
    : { values: used, codes };
}

export function storedValues(column: Column, layout: LeafLayout): StoredValues {
  const entries = dictionaryOf(column)?.values;
  const width = layout.integerWidth ?? (entries ?? column).width;
  const limit = [0, 4, 8].includes(width) ? Math.min(column.length >> 1, MAX_ENTRIES) : 0;
  const coded = entries && limit ? fromCodes(column, resized(entries, layout), limit) : undefined;
  if (coded) return coded;
  const values = resized(withoutDictionary(column), layout);
  if (entries || limit === 0) return { values };
  const codes = fixedColumn(values.length, 4);
  const firstRows = kernels.encodeDictionary(values, limit, codes);
  return firstRows.length ? { values: gather(values, firstRows), codes } : { values };
}
