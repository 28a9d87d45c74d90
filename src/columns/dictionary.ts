// Columns of codes into a dictionary of values.
import { kernels } from '../memory/kernels.js';
import type { DictionaryEncoding } from '../memory/record.js';
import { FlintheadError } from '../types/errors.js';
import { type Column, dictionaryOf, textColumn } from './column.js';
import { andNot, anyFlag, validFlags } from './flags.js';
import { allRows, expand, flaggedRows, gather, type Rows } from './select.js';
import { firstOfKeys, namesItself } from './sort.js';

/** The codes as checked row numbers of the dictionary. */
export function codesOf(column: Column): Rows {
  const { values, isChecked } = column.encoding as DictionaryEncoding;
  if (isChecked) return { ...column, encoding: undefined, distinct: false };
  const rows = kernels.indicesToRows(column, values.length);
  if (rows.validity && anyFlag(andNot(validFlags(column), validFlags(rows))))
    throw new FlintheadError('INVALID_INPUT', 'The input holds an index outside its dictionary.');
  return { ...rows, validity: expand(column).validity };
}

/** `codes` must be checked. */
export function dictionaryColumn(codes: Rows, values: Column): Column {
  return { ...codes, encoding: { kind: 'dictionary', values, isChecked: true } };
}

/** The values in place of the codes, in the form in which the dictionary stores them. Other columns stay as they are. */
export function withoutDictionary(column: Column): Column {
  const dictionary = dictionaryOf(column);
  return dictionary ? gather(dictionary.values, codesOf(column)) : column;
}

/** Fixed-width values as strings of bytes, without a copy. */
export function bytesOfRows(column: Column): Column {
  const { length, width, values, validity } = column;
  return width ? { ...textColumn(length, kernels.sequence(length + 1, 0, width).values, values), validity } : column;
}

/** Each stored value once, and the code of each row. Nested values and nulls are not compared. */
export function distinctValues(column: Column): { values: Column; codes: Rows } {
  if (column.children.length || column.validity) return { values: column, codes: allRows(column.length) };
  const firsts = firstOfKeys(bytesOfRows(column));
  return { values: gather(column, flaggedRows(namesItself(firsts))), codes: kernels.numberGroups(firsts) };
}

export function withDictionary(column: Column): Column {
  if (dictionaryOf(column)) return column;
  const flags = validFlags(column);
  const { values, codes } = distinctValues(gather({ ...column, validity: 0 }, flaggedRows(flags)));
  return dictionaryColumn(
    column.validity ? { ...kernels.spreadValues(codes, flags), validity: column.validity } : codes,
    values,
  );
}
