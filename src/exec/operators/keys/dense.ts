// One integer key whose values lie close together, as surrogate keys do, needs no hash table.
import { type Column, filledColumn, fixedColumn } from '../../../columns/column.js';
import { kernels } from '../../../memory/kernels.js';
import { viewAt } from '../../../memory/pages.js';
import type { DataType } from '../../../types/data-type.js';

const KEY_TYPES = ['int', 'bigint', 'date'];
/** Up to here, the slots take less memory than the entries of a hash table. */
const MAX_SLOTS_PER_ROW = 6;

export const mayBeDense = (keys: readonly { readonly type: DataType }[]): boolean =>
  keys.length === 1 && KEY_TYPES.includes(keys[0].type.kind);

export interface DenseKeys {
  readonly least: bigint;
  /** The first row of null, and then of each value from the least on. */
  readonly slots: Column;
  /** For each row, the first row with its key. */
  readonly groupIds: Column;
}

/** Undefined if the values lie too far apart. */
export function groupDenseKeys(keys: Column): DenseKeys | undefined {
  const range = fixedColumn(2, 8);
  const bounds = viewAt<BigInt64Array>(BigInt64Array, range.values, 2);
  bounds.set([2n ** 63n - 1n, -(2n ** 63n)]);
  kernels.widenRange(range, keys);
  const [least, greatest] = bounds;
  const slotCount = Math.max(Number(greatest - least) + 1, 0) + 1;
  if (slotCount > MAX_SLOTS_PER_ROW * keys.length) return undefined;
  const slots = filledColumn(slotCount, 4, 0xff);
  return { least, slots, groupIds: kernels.groupBySlots(keys, least, slots) };
}
