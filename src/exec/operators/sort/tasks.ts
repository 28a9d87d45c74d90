// The parts of a sort that run on any thread.
import type { Column } from '../../../columns/column.js';
import { joined, keptCopy } from '../../../columns/concat.js';
import { encodeKeys } from '../../../columns/keys.js';
import { allRows, gather, slice } from '../../../columns/select.js';
import { sortedByKeys } from '../../../columns/sort.js';
import type { Owner } from '../../../memory/pages.js';
import type { SplitReader } from '../../../plan/table-provider.js';
import { portable } from '../../../platform/portable.js';
import type { SortKey } from '../../../sql/expressions/deferred.js';
import type { ColumnId } from '../../../sql/expressions/expression.js';
import type { OutputRange } from '../../pipeline/operator.js';
import type { Consumer } from '../../pipeline/sink.js';
import { type HeldColumns, readHeld } from '../hold/tasks.js';

export interface SortedColumns {
  /** The encoded keys. */
  readonly keys: Column;
  readonly columns: readonly Column[];
}

interface Sorting {
  readonly keys: readonly SortKey[];
  readonly ids: readonly ColumnId[];
  readonly limit: number;
  readonly place: string;
}

/** Makes a sorted run of a morsel. The keys get an owner of their own, since they stay in memory if the run is spilled. */
export const sorting = portable(
  'sort-run',
  ({ keys, ids, limit, place, keyOwner }: Sorting & { keyOwner: Owner | undefined }): Consumer<SortedColumns> =>
    (morsel, { owner }) => {
      const parts = keys.map((key) => ({
        ...key,
        column: morsel.compute(key.expression, place),
        type: key.expression.type,
      }));
      const encoded = encodeKeys(parts, morsel.length);
      const order = sortedByKeys(encoded, Math.min(limit, morsel.length));
      return {
        keys: keptCopy(gather(encoded, order), keyOwner ?? owner),
        columns: ids.map((id) => morsel.using(id, (column) => keptCopy(gather(column, order), owner))),
      };
    },
);

/** Some rows of a sorted run. */
export interface RunSlice extends OutputRange {
  readonly keys: Column;
  readonly held: HeldColumns;
}

/**
 * Merges the slices of one range of keys, and gives the first `length` rows. They fit the cache, where a stable radix
 * sort of them all takes no longer than comparing the heads of many runs.
 */
export const mergeReader = portable(
  'merge-runs',
  ({ slices, length }: { slices: readonly RunSlice[]; length: number }): SplitReader => {
    const all = (read: (part: RunSlice) => Column): Column => joined(slices.map(read));
    const order =
      slices.length > 1
        ? sortedByKeys(
            all((part) => slice(part.keys, part.start, part.length)),
            length,
          )
        : allRows(length);
    return {
      length,
      read: (index, rows) =>
        gather(
          all((part) => readHeld(part.held, index, part.start, part.length)),
          rows ? { ...gather(order, rows), distinct: true } : order,
        ),
    };
  },
);
