// One integer key whose values lie close together, as surrogate keys do, needs no hash table.
import { type Column, filledColumn, fixedColumn } from '../columns/column.js';
import { decode } from '../columns/decode.js';
import { kernels } from '../columns/kernels.js';
import { viewAt } from '../columns/memory.js';
import { at } from '../types/errors.js';
import type { Side } from './held-rows.js';
import type { Job } from './job.js';
import { breatheIfDue } from './schedule.js';
import { guarded } from './task.js';
import { Workspace } from './workspace.js';

const KEY_TYPES = ['int', 'bigint', 'date'];
/** Up to here, the slots take less memory than the entries of a hash table. */
const MOST_SLOTS_PER_ROW = 4;

interface DenseKeys {
  readonly parts: readonly { readonly keys: Column; readonly skipsNulls: boolean }[];
  readonly least: bigint;
  readonly slotCount: number;
}

/** Gives up at the first chunk that makes the range too wide. */
async function loadKeys(
  sides: readonly Side[],
  rowCount: number,
  workspace: Workspace,
  job: Job,
): Promise<DenseKeys | undefined> {
  const range = workspace.keep(() => fixedColumn(2, 8));
  const bounds = viewAt<BigInt64Array>(BigInt64Array, range.values, 2);
  bounds.set([2n ** 63n - 1n, -(2n ** 63n)]);
  const slotCount = (): number => Math.max(Number(bounds[1] - bounds[0]) + 1, 0) + 1;
  const parts = [];
  for (const { rows, keys, only, skipsNulls = false, place } of sides) {
    const [key] = keys;
    if (only || keys.length !== 1 || key.kind !== 'column' || !KEY_TYPES.includes(key.type.kind)) return undefined;
    for (const chunk of rows.chunks) {
      const { columns } = job.frameInput(chunk, [key.id], false);
      const part = at(place, () => workspace.keep(() => decode(columns.get(key.id) as Column)));
      guarded(() => kernels.widenRange(range, part));
      if (slotCount() > MOST_SLOTS_PER_ROW * rowCount) return undefined;
      parts.push({ keys: part, skipsNulls });
      job.signal?.throwIfAborted();
      await breatheIfDue();
    }
  }
  return { parts, least: bounds[0], slotCount: slotCount() };
}

/** Fills in the leaders and gives true, if the sides have such a key. */
export function leadDenseKeys(sides: readonly Side[], leaders: Column, job: Job): Promise<boolean> {
  return Workspace.during(async (workspace) => {
    const dense = await loadKeys(sides, leaders.length, workspace, job);
    if (!dense) return false;
    const slots = workspace.keep(() => filledColumn(dense.slotCount, 4, 0xff));
    let firstRow = 0;
    for (const { keys, skipsNulls } of dense.parts) {
      guarded(() => kernels.leadBySlots(keys, dense.least, skipsNulls, slots, leaders, firstRow));
      firstRow += keys.length;
      await breatheIfDue();
    }
    return true;
  });
}
