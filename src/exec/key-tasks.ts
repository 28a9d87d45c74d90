// The two parallel phases of a keyed operator: each chunk's keys become a run, then each partition
// of all runs is settled. assembly/keys/ has the details.
import { withOwner, withScratch } from '../memory/arena.js';
import { type Column, fixedColumn } from '../columns/column.js';
import { and, jointValidity } from '../columns/flags.js';
import { kernels } from '../memory/kernels.js';
import { isShortNumber, keyHeads, keysOf } from '../columns/keys.js';
import type { Owner } from '../memory/pages.js';
import { allRows, concat, expand, flaggedRows, gather } from '../columns/select.js';
import { operation } from '../sql/expressions/operation.js';
import type { Expression, Reference } from '../sql/expressions/expression.js';
import { type DataType, isFloating, isNested } from '../types/data-type.js';
import { type FrameInput, PipelineFrame } from './pipeline-frame.js';
import type { PlacedWarning } from './report.js';
import { task } from './task.js';

export interface KeySpec {
  readonly keys: readonly Expression[];
  /** What rows are ordered by within a key. */
  readonly order?: Expression | undefined;
  /** Rows with a null key take no part. */
  readonly skipsNulls?: boolean | undefined;
  /** Only the rows where this is true take part. */
  readonly only?: Expression | undefined;
  readonly place: string;
}

export interface RunSetup extends KeySpec {
  readonly owner: Owner;
  readonly partitionBits: number;
  /** One side adds its keys, and the other's rows take part only if they pass. */
  readonly sieve?: { readonly words: Column; readonly role: 'add' | 'pass' } | undefined;
}

export interface RunInput extends FrameInput {
  readonly firstRow: number;
}

/** The keys of wider values do not fit an entry. */
export function hasLongOrder({ order }: KeySpec): boolean {
  return order !== undefined && !isShortNumber(order.type);
}

function ranksOf(setup: RunSetup, order: Expression, frame: PipelineFrame): Column {
  const column = expand(frame.compute(order, setup.place));
  if (!hasLongOrder(setup)) return kernels.rankNumbers(column, isFloating(order.type));
  const [keys, ranks] = [keysOf(column, order.type), fixedColumn(frame.length, 16)];
  withOwner(setup.owner, () => kernels.rankKeys(keys, ranks));
  return ranks;
}

export const runTask = task('key-run', (setup: RunSetup, input: RunInput): { run: number; losses: PlacedWarning[] } => {
  const { keys, order, only, place, sieve } = setup;
  let frame = PipelineFrame.of(input);
  if (only) frame = frame.select(flaggedRows(frame.compute(only, place)));
  const parts = keys.map((key) => ({ column: frame.compute(key, place), type: key.type }));
  const allHeads = keyHeads(parts, frame.length);
  const allHashes = kernels.hashHeads(allHeads);

  const valid = setup.skipsNulls ? jointValidity(parts.map(({ column }) => column)) : undefined;
  const sifted = sieve?.role === 'pass' ? kernels.probeBloomFilter(sieve.words, allHashes) : undefined;
  const flags = valid && sifted ? and(valid, sifted) : (valid ?? sifted);
  const taking = flags && flaggedRows(flags);
  const taken = (column: Column): Column => (taking ? gather(column, taking) : column);
  const [heads, hashes, rows] = [allHeads, allHashes, frame.inputRows ?? allRows(frame.length)].map(taken);
  const ranks = order ? taken(ranksOf(setup, order, frame)) : null;

  if (sieve?.role === 'add') kernels.addToBloomFilter(sieve.words, hashes);
  const run = withOwner(setup.owner, () =>
    kernels.buildRun(heads, hashes, ranks, rows, input.firstRow, setup.partitionBits),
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
      return kernels.writeGroupIds(runs, partition, question.leaders);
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

interface FollowSetup {
  readonly key: Reference;
  readonly place: string;
  readonly skipsNulls: boolean;
  readonly least: bigint;
  readonly slots: Column;
  readonly marks: Column;
  readonly leaders: Column;
}

/** Looks a chunk's keys up in the slots of dense keys. */
export const followTask = task('key-follow', (setup: FollowSetup, input: RunInput): void => {
  const { key, place, least, skipsNulls, slots, marks, leaders } = setup;
  const keys = PipelineFrame.of(input).compute(key, place);
  kernels.followSlots(keys, least, skipsNulls, slots, marks, leaders, input.firstRow);
});

export interface PairSetup {
  readonly mine: Reference;
  /** The same column of all rows of the other side, as `comparable` gives it. */
  readonly theirs: Column;
  readonly place: string;
}

export interface PairInput extends FrameInput {
  readonly pairs: Column;
}

export const comparable = (column: Column, type: DataType): Column => (isNested(type) ? keysOf(column, type) : column);

/** Moves the pairs with equal values to the front, and gives their number. */
export const pairTask = task('key-pairs', ({ mine, theirs, place }: PairSetup, input: PairInput): number => {
  const column = comparable(PipelineFrame.of(input).compute(mine, place), mine.type);
  return kernels.keepEqualPairs(input.pairs, column, theirs, isFloating(mine.type));
});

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
