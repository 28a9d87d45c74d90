import type { Column } from '../../columns/column.js';
import { gather } from '../../columns/select.js';
import { kernels } from '../../memory/kernels.js';
import { operation } from '../../sql/expressions/operation.js';

/** Picks from a column that spans all rows. A negative row number gives null. */
export const pickFrom = operation<Column>('pick-from', {
  run: ([rows], { options: column }) => gather(column, kernels.indicesToRows(rows, column.length)),
});
