// The parts of holding rows that run on any thread.
import type { Column } from '../../../columns/column.js';
import { keptCopy } from '../../../columns/concat.js';
import { readRows, type Rows, slice } from '../../../columns/select.js';
import { readSpilled, type SpilledColumn } from '../../../columns/spill.js';
import type { SplitReader } from '../../../plan/table-provider.js';
import { portable } from '../../../platform/portable.js';
import type { ColumnId } from '../../../sql/expressions/expression.js';
import type { LocalFile } from '../../../storage/object-store.js';
import type { Consumer } from '../../pipeline/sink.js';

export interface KeptColumns {
  readonly columns: ReadonlyMap<ColumnId, Column>;
  /** The rows that are left of those in place, unless all are. */
  readonly rows?: Rows | undefined;
}

export const keeping = portable(
  'keep',
  (ids: readonly ColumnId[]): Consumer<KeptColumns> =>
    (morsel, { owner, inPlace }) => {
      const copied = ids.filter((id) => !inPlace.has(id));
      const rows = inPlace.size ? morsel.sourceRows : undefined;
      return {
        columns: new Map(copied.map((id) => [id, morsel.using(id, (column) => keptCopy(column, owner))])),
        rows: rows && keptCopy(rows, owner),
      };
    },
);

/** Columns of one length, in memory or on disk. It is plain data. */
export type HeldColumns =
  { readonly resident: readonly Column[] } | { readonly spilled: readonly SpilledColumn[]; readonly file: LocalFile };

export function readHeld(held: HeldColumns, index: number, start: number, length: number): Column {
  return 'resident' in held
    ? slice(held.resident[index], start, length)
    : readSpilled(held.file, held.spilled[index], start, length);
}

export const heldReader = portable('held', ({ length, held }: { length: number; held: HeldColumns }): SplitReader => ({
  length,
  read: (index, rows) => readRows(rows, length, (start, count) => readHeld(held, index, start, count)),
}));
