// One integer key whose values lie close together, as surrogate keys do, needs no hash table.
import { type Column, filledColumn, fixedColumn } from '../columns/column.js';
import { decode } from '../columns/decode.js';
import { kernels } from '../memory/kernels.js';
import { viewAt } from '../memory/pages.js';
import type { Reference } from '../sql/expressions/expression.js';
import { at } from '../types/errors.js';
import type { Side } from './held-rows.js';
import type { Job } from './job.js';
import { followTask } from './key-tasks.js';
import { yieldIfDue, collect, runTasks } from './schedule.js';
import { guarded } from './task.js';
import { Workspace } from './workspace.js';

const KEY_TYPES = ['int', 'bigint', 'date'];
/** Up to here, the slots take less memory than the entries of a hash table. */
const MAX_SLOTS_PER_ROW = 4;

interface DenseKeys {
  readonly parts: readonly { readonly keys: Column; readonly skipsNulls: boolean }[];
  readonly least: bigint;
  readonly slotCount: number;
}

const hasIntegerKey = ({ keys, only }: Side): boolean =>
  !only && keys.length === 1 && keys[0].kind === 'column' && KEY_TYPES.includes(keys[0].type.kind);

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
  for (const { rows, keys, skipsNulls = false, place } of sides) {
    const key = keys[0] as Reference;
    for (const chunk of rows.chunks) {
      const { columns } = job.frameInput(chunk, [key.id], false);
      const part = at(place, () => workspace.keep(() => decode(columns.get(key.id) as Column)));
      guarded(() => kernels.widenRange(range, part));
      if (slotCount() > MAX_SLOTS_PER_ROW * rowCount) return undefined;
      parts.push({ keys: part, skipsNulls });
      job.signal?.throwIfAborted();
      await yieldIfDue();
    }
  }
  return { parts, least: bounds[0], slotCount: slotCount() };
}

/** Fills in the leaders and gives true, if the sides have such a key. */
export async function leadDenseKeys(sides: readonly Side[], leaders: Column, job: Job): Promise<boolean> {
  if (!sides.every(hasIntegerKey)) return false;
  // A second side of which only the matches matter takes no slots, so its range is free and threads can share it.
  const follower = sides.length === 2 && sides[1].onlyMatchesMatter ? sides[1] : undefined;
  return Workspace.during(async (workspace) => {
    const dense = await loadKeys(follower ? [sides[0]] : sides, leaders.length, workspace, job);
    if (!dense) return false;
    const slots = workspace.keep(() => filledColumn(dense.slotCount, 4, 0xff));
    let firstRow = 0;
    for (const { keys, skipsNulls } of dense.parts) {
      guarded(() => kernels.groupBySlots(keys, dense.least, skipsNulls, slots, leaders, firstRow));
      firstRow += keys.length;
      await yieldIfDue();
    }
    if (follower) {
      const { rows, keys, skipsNulls = false, place } = follower;
      const key = keys[0] as Reference;
      const marks = workspace.keep(() => kernels.markTakenSlots(slots));
      const setup = { key, place, least: dense.least, skipsNulls, slots, marks, leaders };
      await collect(runTasks(followTask, setup, rows.assignments<void>([key.id], job, firstRow), job));
    }
    return true;
  });
}
