// The two parallel phases of a window: each morsel's rows are spread over buckets by the hash of their partition, and then
// each bucket is sorted and its calls are worked out.
import { type Column, filledColumn } from '../../../columns/column.js';
import { joined, keptCopy } from '../../../columns/concat.js';
import { groupsOf } from '../../../columns/key-table.js';
import { encodeKeys, type KeyColumn, keyHeads } from '../../../columns/keys.js';
import { gather, type Rows, slice } from '../../../columns/select.js';
import { withScratch } from '../../../memory/arena.js';
import { kernels } from '../../../memory/kernels.js';
import { intsAt, type Owner } from '../../../memory/pages.js';
import { portable } from '../../../platform/portable.js';
import type { Ranks } from '../../../sql/aggregates/definition.js';
import { offsetsOf } from '../../../sql/aggregates/frames.js';
import { type Reader, runAggregate } from '../../../sql/aggregates/run.js';
import { callInputs, type WindowCall, type Windowing } from '../../../sql/expressions/deferred.js';
import type { Expression } from '../../../sql/expressions/expression.js';
import { INT } from '../../../types/data-type.js';
import { at } from '../../../types/errors.js';
import type { Consumer } from '../../pipeline/sink.js';
import type { CallInputs } from '../call-inputs.js';

export interface Windowed {
  readonly over: Windowing;
  readonly calls: readonly WindowCall[];
  readonly inputs: CallInputs;
  readonly bucketCount: number;
  readonly place: string;
}

export interface BucketedRows {
  /** Where each bucket starts, and last the number of rows. */
  readonly starts: readonly number[];
  /** The inputs, and last each row's number among all. */
  readonly columns: readonly Column[];
}

const keysIn = (keys: readonly Expression[], read: Reader): KeyColumn[] =>
  keys.map((key) => ({ column: read(key), type: key.type }));

export const bucketing = portable(
  'window-buckets',
  ({ over, inputs, bucketCount, place }: Windowed): Consumer<BucketedRows> =>
    (morsel, { owner }) => {
      const { length } = morsel;
      const columns = [
        ...inputs.expressions.map((expression) => morsel.compute(expression, place)),
        kernels.sequence(length, morsel.firstRow, 1),
      ];
      if (bucketCount === 1) return { starts: [0, length], columns: columns.map((column) => keptCopy(column, owner)) };
      const heads = keyHeads(
        keysIn(over.partition, (key) => columns[inputs.indexes.get(key) as number]),
        length,
      );
      const lists = kernels.listGroups(kernels.hashPartitions(kernels.hashHeads(heads), bucketCount), bucketCount);
      const order = { ...lists.children[0], distinct: true };
      return {
        starts: Array.from(intsAt(lists.offsets, bucketCount + 1)),
        columns: columns.map((column) => withScratch(() => keptCopy(gather(column, order), owner))),
      };
    },
);

/** The rows partition by partition, each in the window's order. */
function arrange({ partition, order }: Windowing, read: Reader, length: number): Ranks & { rows: Rows } {
  const groups = partition.length ? groupsOf(keysIn(partition, read), length) : undefined;
  const lists = kernels.listGroups(groups?.ids ?? filledColumn(length, 4, 0), groups?.firstRows.length ?? 1);
  const partitions = offsetsOf(lists);
  if (order.length === 0) return { rows: { ...lists.children[0], distinct: true }, partitions, peers: partitions };
  const parts = order.map((key) => ({ ...key, column: read(key.expression), type: key.expression.type }));
  const entries = kernels.sortEntriesOf(
    encodeKeys(groups ? [{ column: groups.ids, type: INT }, ...parts] : parts, length),
  );
  kernels.sortEntries(entries, length);
  return {
    rows: { ...kernels.sortedRows(entries), distinct: true },
    partitions,
    peers: kernels.equalKeyOffsets(entries),
  };
}

interface Computing extends Windowed {
  readonly parts: readonly BucketedRows[];
  /** Takes the position of each row's results among those of all buckets. */
  readonly positions: Column;
  readonly owner: Owner;
}

export interface Bucket {
  readonly index: number;
  /** The rows of the buckets before it. */
  readonly start: number;
}

/** Gives each call's results for a bucket. */
export const windowTask = portable(
  'window',
  ({ over, calls, inputs, parts, positions, owner, place }: Computing) =>
    ({ index, start }: Bucket): Column[] => {
      const columns = parts[0].columns.map((_, position) =>
        joined(
          parts.map(({ starts, columns }) =>
            slice(columns[position], starts[index], starts[index + 1] - starts[index]),
          ),
        ),
      );
      const read: Reader = (expression) => columns[inputs.indexes.get(expression) as number];
      const rowNumbers = columns[columns.length - 1];
      const { rows, ...ranks } = arrange(over, read, rowNumbers.length);
      kernels.scatterSequence(positions, gather(rowNumbers, rows), start, 1);
      return calls.map((call) =>
        withScratch(() => {
          const sorted = new Map(callInputs(call).map((expression) => [expression, gather(read(expression), rows)]));
          return keptCopy(
            at(place, () => runAggregate(call, (expression) => sorted.get(expression) as Column, ranks)),
            owner,
          );
        }),
      );
    },
);
