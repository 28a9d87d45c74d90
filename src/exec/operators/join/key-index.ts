// The hash table of a join's build side. A key's group id is the first build row that has it.
import { type Column, fixedColumn, sliceFixed } from '../../../columns/column.js';
import { concat } from '../../../columns/concat.js';
import { insertKeys, type KeyTable, newKeyTable } from '../../../columns/key-table.js';
import { type KeyColumn, keyHeads } from '../../../columns/keys.js';
import { expand, slice } from '../../../columns/select.js';
import { intColumn, namesItself } from '../../../columns/sort.js';
import { guarded, withOwner, withScratch } from '../../../memory/arena.js';
import { kernels } from '../../../memory/kernels.js';
import type { Reservation } from '../../../memory/pool.js';
import { MORSEL_ROWS, rangesOf } from '../../pipeline/chunk.js';
import { groupDenseKeys, mayBeDense } from '../keys/dense.js';

/** Plain data, which all threads probe. */
export interface KeyIndex {
  /** The group id of each build row. */
  readonly groupIds: Column;
  readonly isUnique: boolean;
  readonly lookup:
    | { readonly least: bigint; readonly slots: Column; readonly marks: Column }
    | { readonly table: KeyTable; readonly firstRows: Column };
}

function hashed(keys: readonly KeyColumn[], length: number, { owner }: Reservation): Omit<KeyIndex, 'isUnique'> {
  let table = withOwner(owner, () => newKeyTable(length));
  const ids = fixedColumn(length, 4);
  for (const range of rangesOf(length, MORSEL_ROWS)) {
    withScratch(() => {
      const heads = keyHeads(
        keys.map((key) => ({ ...key, column: slice(key.column, range.start, range.length) })),
        range.length,
      );
      const hashes = kernels.hashHeads(heads);
      table = withOwner(owner, () => insertKeys(table, heads, hashes, sliceFixed(ids, range.start, range.length)));
    });
  }
  // One more row stands for the keys that are not found.
  const firsts = [kernels.firstRowsOfIds(ids, 0), intColumn([length])];
  return withOwner(owner, () => {
    const firstRows = concat(firsts);
    return { groupIds: kernels.gatherFixed(firstRows, ids), lookup: { table, firstRows } };
  });
}

export function buildKeyIndex(keys: readonly KeyColumn[], length: number, memory: Reservation): KeyIndex {
  const dense = mayBeDense(keys) ? memory.keep(() => groupDenseKeys(keys[0].column)) : undefined;
  const { groupIds, lookup } = dense
    ? {
        ...dense,
        lookup: {
          least: dense.least,
          slots: dense.slots,
          marks: memory.keep(() => kernels.markTakenSlots(dense.slots)),
        },
      }
    : guarded(() => hashed(keys, length, memory));
  return { groupIds, lookup, isUnique: guarded(() => kernels.countFlags(namesItself(groupIds))) === length };
}

/** Each row's group id, or the number of build rows if it has no match. Null matches null. */
export function probeKeyIndex({ groupIds, lookup }: KeyIndex, keys: readonly KeyColumn[], length: number): Column {
  if ('slots' in lookup)
    return kernels.probeSlots(expand(keys[0].column), lookup.least, lookup.slots, lookup.marks, groupIds.length);
  const heads = keyHeads(keys, length);
  const { slots, members } = lookup.table;
  return kernels.gatherFixed(lookup.firstRows, kernels.findKeys(slots, members, heads, kernels.hashHeads(heads)));
}
