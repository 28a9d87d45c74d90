// Picking and combining rows, for columns of every layout.
import { allocate, allocateFilled } from '../memory/arena.js';
import { kernels } from '../memory/kernels.js';
import { intsAt } from '../memory/pages.js';
import { asConstant, type Column, filledColumn, fixedColumn, sliceFixed, storedRows } from './column.js';
import { and, validFlags } from './flags.js';

/** A column of 32-bit row numbers. A null picks a null, but must still hold the number of some row. */
export type Rows = Column;

export function allRows(length: number): Rows {
  return { ...kernels.sequence(length, 0, 1), distinct: true };
}

export function flaggedRows(flags: Column): Rows {
  return { ...kernels.flaggedRows(flags), distinct: true };
}

function gatherValidity(column: Column, rows: Rows): number {
  if (!column.validity) return rows.validity;
  const flags = kernels.gatherFixed(validFlags(column), rows);
  return (rows.validity ? and(flags, validFlags(rows)) : flags).values;
}

function gatherContents(column: Column, rows: Rows): Column {
  switch (column.layout) {
    case 'fixed':
      return kernels.gatherFixed(column, rows);
    case 'text':
      return kernels.gatherText(column, rows, rows.distinct ?? false);
    case 'struct':
      return { ...column, length: rows.length, children: column.children.map((field) => gather(field, rows)) };
    case 'list': {
      const lists = kernels.gatherLists(column, rows);
      return {
        ...lists,
        children: [gather(column.children[0], { ...lists.children[0], distinct: rows.distinct ?? false })],
      };
    }
  }
}

/** One null row in the shape of a column, for rows to point at when the column has none. */
function nullRowLike(column: Column): Column {
  const children = column.layout === 'struct' ? column.children.map(nullRowLike) : column.children;
  const offsets = column.offsets && allocateFilled(8, 0);
  return {
    ...column,
    length: 1,
    validity: allocateFilled(1, 0),
    values: allocateFilled(column.width, 0),
    offsets,
    children,
  };
}

/** The picked rows. The result is a constant only if the column is. */
export function gather(column: Column, rows: Rows): Column {
  if (rows.constant) return gather(column, expand(rows));
  if (column.constant) {
    const picked = { ...column, length: rows.length };
    return rows.validity ? keepWhere(picked, validFlags(rows)) : picked;
  }
  const source = column.length === 0 && rows.length > 0 ? nullRowLike(column) : column;
  return { ...gatherContents(source, rows), validity: gatherValidity(source, rows), encoding: column.encoding };
}

/** The same values with every row stored. */
export function expand(column: Column): Column {
  return column.constant ? gather(storedRows(column), filledColumn(column.length, 4, 0)) : column;
}

/** One row of a column, as a constant. */
export function pickRow(column: Column, row: number, length = 1): Column {
  return asConstant(gather(column, kernels.sequence(1, row, 0)), length);
}

/** The column with nulls wherever `flags` is not set. */
export function keepWhere(source: Column, flags: Column): Column {
  const column = expand(source);
  const valid = column.validity || flags.constant ? and(validFlags(column), flags) : flags;
  if (column.layout === 'list' && kernels.hidesElements(column, valid)) {
    return gather(column, { ...allRows(column.length), validity: valid.values });
  }
  const children =
    column.layout === 'struct' ? column.children.map((field) => keepWhere(field, valid)) : column.children;
  return { ...column, validity: valid.values, children };
}

/** Some rows in a row. Only offsets are copied. */
export function slice(column: Column, start: number, length: number): Column {
  if (column.constant || (start === 0 && length === column.length)) return { ...column, length };
  const rows = sliceFixed(column, start, length);
  if (!column.offsets) return { ...rows, children: column.children.map((field) => slice(field, start, length)) };
  const source = column.offsets + 4 * start;
  const [first, end] = [intsAt(source, 1)[0], intsAt(source + 4 * length, 1)[0]];
  const offsets = allocate(4 * (length + 1));
  kernels.shiftOffsets(offsets, { ...rows, offsets: source }, -first);
  if (column.layout === 'text') return { ...rows, offsets, values: column.values + first };
  return { ...rows, offsets, children: [slice(column.children[0], first, end - first)] };
}

/** Below this share of nulls, taking them out costs more than a kernel's stumbling over them. */
const MIN_SKIPPED_NULLS = 1 / 8;

/** Does `work`, which gives fixed-width values, without the column's null rows if they are many. */
export function skippingNulls(column: Column, work: (present: Column) => Column): Column {
  const { length } = column;
  const count = column.validity ? kernels.countFlags(validFlags(column)) : length;
  if (count === 0 || length - count <= length * MIN_SKIPPED_NULLS) return work(column);
  const rows = flaggedRows(validFlags(column));
  const result = work(gather({ ...column, validity: 0 }, rows));
  const spread = (values: Column): Column => kernels.patchFixed(filledColumn(length, values.width, 0), rows, values);
  return { ...spread(result), validity: result.validity ? spread(validFlags(result)).values : column.validity };
}

/** For each element of a list column, the row that holds it. */
export function elementOwners(lists: Column): Rows {
  return kernels.repeatRows(kernels.rowSizes(lists));
}

/** The stretch in which some ascending rows lie, and their numbers within it, unless they fill it. */
function spanOfRows(rows: Rows): { start: number; length: number; within: Rows | undefined } {
  const numbers = intsAt(rows.values, rows.length);
  const [start, length] = rows.length ? [numbers[0], numbers[rows.length - 1] + 1 - numbers[0]] : [0, 0];
  if (length === rows.length || start === 0)
    return { start, length, within: length === rows.length ? undefined : rows };
  const within = { ...fixedColumn(rows.length, 4), distinct: true };
  kernels.shiftOffsets(within.values, { ...rows, offsets: rows.values }, -start);
  return { start, length, within };
}

/** Some ascending rows, or all `length`, of something that is best read as one stretch. */
export function readRows(
  rows: Rows | undefined,
  length: number,
  read: (start: number, length: number) => Column,
): Column {
  if (!rows) return read(0, length);
  const span = spanOfRows(rows);
  const column = read(span.start, span.length);
  return span.within ? gather(column, span.within) : column;
}
