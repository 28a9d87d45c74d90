// Work on list columns that the functions of arrays and maps share.
import { type Column, listColumn, storedRows } from '../../../columns/column.js';
import { concat } from '../../../columns/concat.js';
import { jointValidity, not, validFlags } from '../../../columns/flags.js';
import { compare, keysOf } from '../../../columns/keys.js';
import { allRows, elementOwners, flaggedRows, gather, keepWhere } from '../../../columns/select.js';
import { kernels } from '../../../memory/kernels.js';
import { intsAt } from '../../../memory/pages.js';
import { childTypes, type DataType, INT, isFloating, isNested } from '../../../types/data-type.js';

export const elementsOf = (lists: Column): Column => lists.children[0];

/** The same lists around as many other elements. Those are stored whole, even for constant lists. */
export const withElements = (lists: Column, elements: Column): Column => ({ ...lists, children: [elements] });

/** Lists of element numbers, as the kernels make them, with the elements in their place. */
export function fillLists(numbered: Column, elements: Column, distinct: boolean): Column {
  return withElements(numbered, gather(elements, { ...elementsOf(numbered), distinct }));
}

/** Each value in a list of its own. */
export function singletons(values: Column): Column {
  const stored = storedRows(values);
  return { ...listColumn(values.length, allRows(stored.length + 1).values, stored), constant: values.constant };
}

/** Each row's lists end to end. A null list adds nothing. */
export function concatLists(parts: readonly Column[]): Column {
  const distinct = !parts.some((part) => part.constant);
  return fillLists(kernels.concatLists(parts), concat(parts.map(elementsOf)), distinct);
}

export function filterElements(lists: Column, flags: Column): Column {
  return { ...fillLists(kernels.filterLists(lists, flags), elementsOf(lists), true), validity: lists.validity };
}

/** The column with a null wherever one of the others has one. */
export function nullWith(column: Column, others: readonly Column[]): Column {
  const valid = jointValidity(others);
  return valid ? keepWhere(column, valid) : column;
}

export function hasNullElement(lists: Column): Column {
  return kernels.anyInLists(lists, not(validFlags(elementsOf(lists))));
}

/** For each element of lists that are not constant, the first that equals it in the same row of `others`. Nulls are equal. */
export function matchElements(lists: Column, others: Column, type: DataType): Column {
  const keys = keysOf(elementsOf(lists), type);
  const otherKeys = others === lists ? keys : keysOf(elementsOf(others), type);
  return kernels.findKeysInLists(others, otherKeys, elementOwners(lists), keys);
}

/** Flags the elements that equal no earlier one in their list. */
export function firstOccurrences(lists: Column, type: DataType): Column {
  return compare('equal', matchElements(lists, lists, type), allRows(elementsOf(lists).length), INT);
}

export function firstFlagged(flags: Column): number | undefined {
  const rows = flaggedRows(flags);
  return rows.length ? intsAt(rows.values, 1)[0] : undefined;
}

/** Stored values with 0.0 for every -0.0 in them, as Spark keeps members of sets. */
export function normalized(column: Column, type: DataType): Column {
  if (isFloating(type)) return kernels.withoutNegativeZeros(column);
  if (!isNested(type)) return column;
  return { ...column, children: childTypes(type).map((child, index) => normalized(column.children[index], child)) };
}

/** Each row's lists filled up with nulls to the longest of them. The row is null if any of them is. */
export function padToLongest(parts: readonly Column[]): Column[] {
  const sizes = kernels.longestSizes(parts);
  return parts.map((part) => ({
    ...fillLists(kernels.padLists(part, sizes), elementsOf(part), !part.constant),
    validity: sizes.validity,
  }));
}
