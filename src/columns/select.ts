// Picking and combining rows, for columns of every layout.
import { allocate, allocateFilled } from '../memory/arena.js';
import { asConstant, type Column, filledColumn, fixedColumn, storedRows, storedSize } from './column.js';
import { and, not, validFlags } from './flags.js';
import { kernels } from '../memory/kernels.js';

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

/** Lays pieces of memory end to end. */
function concatBytes(pieces: readonly (readonly [address: number, size: number])[]): number {
  const start = allocate(pieces.reduce((total, [, size]) => total + size, 0));
  let cursor = start;
  for (const [address, size] of pieces) {
    kernels.copyBytes(cursor, address, size);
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

/** A copy, in the current arena, of the rows of one or more columns of one type. */
export function concat(columns: readonly Column[]): Column {
  const parts = columns.map(expand);
  const [first] = parts;
  const length = parts.reduce((total, part) => total + part.length, 0);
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

/** Values for some rows of a result. Without `rows`, for all of them. */
export interface Placement {
  readonly values: Column;
  readonly rows?: Rows;
}

/** Puts values in their rows; a later placement wins. Every row must be placed. */
export function interleave(placements: readonly Placement[], length: number): Column {
  if (placements.length === 1 && placements[0].values.length === length) return placements[0].values;
  const sources = fixedColumn(length, 4);
  let first = 0;
  for (const { values, rows } of placements) {
    kernels.scatterSequence(sources, rows ?? allRows(length), first, values.constant ? 0 : 1);
    first += storedRows(values).length;
  }
  const distinct = placements.every(({ values }) => !values.constant);
  return gather(concat(placements.map(({ values }) => storedRows(values))), { ...sources, distinct });
}

/** Row by row, `chosen` where the flag is set and `other` where it is not. */
export function choose(flags: Column, chosen: Column, other: Column): Column {
  const rows = flaggedRows(flags);
  if (rows.length === 0) return other;
  if (rows.length === flags.length) return chosen;
  return interleave([{ values: other }, { values: gather(chosen, rows), rows }], flags.length);
}

/** The column with `values` in its null rows, which `rows` lists in order. */
export function fillNullRows(column: Column, rows: Rows, values: Column): Column {
  if (rows.length === column.length) return values;
  if ((column.width || column.layout === 'text') && !column.encoding && !values.validity)
    return column.width ? kernels.patchFixed(column, rows, values) : kernels.patchText(column, rows, values);
  return interleave([{ values: column }, { values, rows }], column.length);
}

/** The column with its nulls replaced by the other's values. */
export function fillNulls(column: Column, other: Column): Column {
  if (!column.validity) return column;
  const rows = flaggedRows(not(validFlags(column)));
  return rows.length ? fillNullRows(column, rows, gather(other, rows)) : column;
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
