// The two parallel phases of a keyed operator: each chunk's keys become a run, then each partition
// of all runs is settled. assembly/keys/ has the details.
import { withOwner, withScratch } from '../columns/arena.js';
import type { Column } from '../columns/column.js';
import { jointValidity } from '../columns/flags.js';
import { kernels } from '../columns/kernels.js';
import { encodeKeys } from '../columns/keys.js';
import type { Owner } from '../columns/memory.js';
import { allRows, concat, flaggedRows, gather } from '../columns/select.js';
import { operation } from '../sql/operation.js';
import type { Expression } from '../sql/expression.js';
import { widthOf } from '../types/data-type.js';
import { type FrameInput, PipelineFrame } from './pipeline-frame.js';
import type { PlacedLoss } from './report.js';
import { task } from './task.js';

export interface KeySpec {
  readonly keys: readonly Expression[];
  /** What rows are ordered by within a key. */
  readonly order?: Expression | undefined;
  /** Rows with a null key take no part. */
  readonly skipsNulls?: boolean;
  /** Only the rows where this is true take part. */
  readonly only?: Expression;
  readonly place: string;
}

export interface RunSetup extends KeySpec {
  readonly owner: Owner;
  readonly partitionBits: number;
}

export interface RunInput extends FrameInput {
  readonly firstRow: number;
}

/** The keys of wider values do not fit an entry. */
export function hasLongOrder({ order }: KeySpec): boolean {
  return order !== undefined && (widthOf(order.type) === 0 || widthOf(order.type) > 8);
}

export const runTask = task('key-run', (setup: RunSetup, input: RunInput): { run: number; losses: PlacedLoss[] } => {
  const { keys, order, only, place } = setup;
  let frame = PipelineFrame.of(input);
  if (only) frame = frame.select(flaggedRows(frame.compute(only, place)));
  const columns = [...keys, ...(order ? [order] : [])].map((expression) => ({
    column: frame.compute(expression, place),
    type: expression.type,
  }));
  const valid = setup.skipsNulls ? jointValidity(columns.slice(0, keys.length).map(({ column }) => column)) : undefined;
  const validRows = valid && flaggedRows(valid);
  if (validRows) frame = frame.select(validRows);
  const parts = validRows ? columns.map(({ column, type }) => ({ column: gather(column, validRows), type })) : columns;

  const encoded = encodeKeys(parts.slice(0, keys.length), frame.length);
  const orders = order ? encodeKeys(parts.slice(keys.length), frame.length) : null;
  const [hashes, rows] = [kernels.hashKeys(encoded), frame.inputRows ?? allRows(frame.length)];
  const run = withOwner(setup.owner, () =>
    kernels.buildRun(encoded, hashes, orders, hasLongOrder(setup), rows, input.firstRow, setup.partitionBits),
  );
  return { run, losses: frame.losses };
});

/** What to find out about each partition, and the columns over all rows that take the answers. */
export type Question =
  | { readonly kind: 'leaders'; readonly leaders: Column }
  | { readonly kind: 'greatest'; readonly kept: Column }
  | { readonly kind: 'successors'; readonly kept: Column; readonly successors: Column };

export interface PartitionSetup {
  readonly runs: Column;
  readonly longOrder: boolean;
  readonly question: Question;
}

function settle({ runs, longOrder, question }: PartitionSetup, partition: number): void {
  switch (question.kind) {
    case 'leaders':
      return kernels.writeLeaders(runs, partition, question.leaders);
    case 'greatest':
      return kernels.keepGreatest(runs, partition, longOrder, question.kept);
    case 'successors':
      return kernels.linkSuccessors(runs, partition, longOrder, question.kept, question.successors);
  }
}

export const partitionTask = task(
  'key-partitions',
  (setup: PartitionSetup, [first, end]: readonly [number, number]): void => {
    for (let partition = first; partition < end; partition++) withScratch(() => settle(setup, partition));
  },
);

/** Works an expression out, and leaves the column in the owner's memory. */
export const keepTask = task(
  'keep',
  (
    { expression, place, owner }: { expression: Expression; place: string; owner: Owner },
    input: FrameInput,
  ): Column => {
    const column = PipelineFrame.of(input).compute(expression, place);
    return withOwner(owner, () => concat([column]));
  },
);

/** Picks from a column that spans all rows. A negative row number gives null. */
export const lookUp = operation<Column>('look-up', {
  run: ([rows], { options: column }) => gather(column, kernels.indicesToRows(rows, column.length)),
});
