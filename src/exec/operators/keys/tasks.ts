// The two parallel phases of grouping held rows: each morsel's keys are scattered into partitions by their hashes, and
// then each partition is decided. assembly/keys/ has the details.
import { type Column, fixedColumn } from '../../../columns/column.js';
import { isShortNumber, type KeyColumn, keyHeads, keysOf } from '../../../columns/keys.js';
import { expand } from '../../../columns/select.js';
import { withOwner, withScratch } from '../../../memory/arena.js';
import { kernels } from '../../../memory/kernels.js';
import type { Owner } from '../../../memory/pages.js';
import { portable } from '../../../platform/portable.js';
import type { Expression } from '../../../sql/expressions/expression.js';
import { isFloating } from '../../../types/data-type.js';
import type { Morsel } from '../../pipeline/morsel.js';
import type { OutputRange } from '../../pipeline/operator.js';
import type { Consumer } from '../../pipeline/sink.js';

export interface KeySpec {
  readonly keys: readonly Expression[];
  /** What rows are ordered by within a key. */
  readonly order?: Expression | undefined;
  readonly place: string;
}

/** The keys of wider values do not fit an entry. */
export const hasLongOrder = ({ order }: KeySpec): boolean => order !== undefined && !isShortNumber(order.type);

export const keyColumns = (morsel: Morsel, keys: readonly Expression[], place: string, only?: Column): KeyColumn[] =>
  keys.map((key) => ({ column: morsel.compute(key, place, only), type: key.type }));

function ranksOf(order: Expression, spec: KeySpec, morsel: Morsel, owner: Owner): Column {
  const column = expand(morsel.compute(order, spec.place));
  if (!hasLongOrder(spec)) return kernels.rankNumbers(column, isFloating(order.type));
  const [keys, ranks] = [keysOf(column, order.type), fixedColumn(morsel.length, 16)];
  withOwner(owner, () => kernels.rankKeys(keys, ranks));
  return ranks;
}

/** Gives the address of the morsel's entries, which stay with the `owner`. */
export const scattering = portable(
  'scatter-keys',
  (spec: KeySpec & { partitionBits: number; owner: Owner }): Consumer<number> =>
    (morsel) => {
      const { keys, order, place, partitionBits, owner } = spec;
      const heads = keyHeads(keyColumns(morsel, keys, place), morsel.length);
      const hashes = kernels.hashHeads(heads);
      const ranks = order ? ranksOf(order, spec, morsel, owner) : null;
      return withOwner(owner, () => kernels.scatterKeys(heads, hashes, ranks, morsel.firstRow, partitionBits));
    },
);

/** What to find out about each partition, and the columns over all rows that take the answers. */
export type Question =
  | { readonly kind: 'group-ids'; readonly groupIds: Column }
  | { readonly kind: 'greatest'; readonly kept: Column }
  | { readonly kind: 'successors'; readonly kept: Column; readonly successors: Column };

interface Deciding {
  /** The address of each morsel's entries. */
  readonly scattered: Column;
  readonly longOrder: boolean;
  readonly question: Question;
}

function decide({ scattered, longOrder, question }: Deciding, partition: number): void {
  switch (question.kind) {
    case 'group-ids':
      return kernels.writeGroupIds(scattered, partition, question.groupIds);
    case 'greatest':
      return kernels.keepGreatest(scattered, partition, longOrder, question.kept);
    case 'successors':
      return kernels.linkSuccessors(scattered, partition, longOrder, question.kept, question.successors);
  }
}

export const decideTask = portable(
  'decide-partitions',
  (deciding: Deciding) =>
    ({ start, length }: OutputRange): void => {
      for (let partition = start; partition < start + length; partition++)
        withScratch(() => decide(deciding, partition));
    },
);
