// The parts of reading and making Arrow data that run on any thread.
import type { Column } from '../../columns/column.js';
import { type Buffers, exportColumn } from '../../columns/export.js';
import type { Layout } from '../../columns/layout.js';
import { readRows, type Rows, slice } from '../../columns/select.js';
import type { SplitReader } from '../../plan/table-provider.js';
import { portable } from '../../platform/portable.js';
import type { ColumnId } from '../../sql/expressions/expression.js';
import type { Consumer } from '../pipeline/sink.js';

/** Columns that are in shared memory already, by their indexes. */
export function readerOfColumns(length: number, columns: ReadonlyMap<number, Column>, findings?: unknown): SplitReader {
  const read = (index: number, rows?: Rows): Column =>
    readRows(rows, length, (start, count) => slice(columns.get(index) as Column, start, count));
  return { length, read, findings };
}

export const residentReader = portable(
  'resident',
  ({ length, columns }: { length: number; columns: ReadonlyMap<number, Column> }) => readerOfColumns(length, columns),
);

/** Undefined for a column whose input data serves as it is. */
export type ExportedColumns = readonly (Buffers | undefined)[];

export const exporting = portable(
  'export',
  (columns: readonly { id: ColumnId; layout: Layout }[]): Consumer<ExportedColumns> =>
    (morsel, { inPlace }) =>
      columns.map(({ id, layout }) =>
        inPlace.has(id) && !morsel.sourceRows ? undefined : morsel.using(id, (column) => exportColumn(column, layout)),
      ),
);
