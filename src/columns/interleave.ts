// Columns whose rows come from several others.
import { kernels } from '../memory/kernels.js';
import { type Column, fixedColumn, storedRows } from './column.js';
import { concat } from './concat.js';
import { not, validFlags } from './flags.js';
import { allRows, flaggedRows, gather, type Rows } from './select.js';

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
