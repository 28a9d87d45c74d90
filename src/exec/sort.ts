import { type Column, sliceFixed } from '../columns/column.js';
import { andNot } from '../columns/flags.js';
import { kernels } from '../memory/kernels.js';
import { compare } from '../columns/keys.js';
import { intsAt } from '../memory/pages.js';
import type { Rows } from '../columns/select.js';
import { newSortEntries, wholeRange } from '../columns/sort.js';
import { constantOf } from '../columns/values.js';
import type { Attribute, Sort } from '../plan/plan.js';
import { sortExpressions, type SortKey } from '../sql/expressions/deferred.js';
import { referencedIds } from '../sql/expressions/expression.js';
import { INT } from '../types/data-type.js';
import { type Chunk, CHUNK_ROWS } from './chunk.js';
import type { HeldRows } from './held-rows.js';
import type { Job } from './job.js';
import { sortEntriesTask, sortRangesTask } from './relational-tasks.js';
import type { PlacedWarning } from './report.js';
import { collect, runTasks } from './schedule.js';
import { heldBytes, Store } from './store.js';
import { guarded } from './task.js';
import { assignEach, Workspace } from './workspace.js';

/** As in assembly/relational/sort.ts. */
const RANGE_FIELDS = 3;
const TASKS_PER_THREAD = 4;
/** Rows of more bytes than this are brought into shared memory in several turns. */
const MAX_STORED_BYTES = 512 * 2 ** 20;

/** Splits the entries until each range is a small share of them, and bundles the ranges into tasks. */
function splitForTasks(entries: Column, threads: number): number[][] {
  const share = Math.max(Math.ceil(entries.length / (threads * TASKS_PER_THREAD)), CHUNK_ROWS);
  const left = kernels.sortRanges(entries, wholeRange(entries), share);
  const ranges = intsAt(left.values, left.length);
  const tasks: number[][] = [];
  for (let field = 0, size = Infinity; field < ranges.length; field += RANGE_FIELDS) {
    if (size >= CHUNK_ROWS) {
      tasks.push([]);
      size = 0;
    }
    tasks[tasks.length - 1].push(...ranges.subarray(field, field + RANGE_FIELDS));
    size += ranges[field + 1];
  }
  return tasks;
}

/** Sorts the rows' keys, and gives what `read` makes of the sorted entries. That is kept until the job ends. */
export function sortRows<T>(
  rows: HeldRows,
  keys: readonly SortKey[],
  place: string,
  job: Job,
  read: (entries: Column) => T,
): Promise<T> {
  return Workspace.during(async (workspace) => {
    const entries = workspace.keep(() => newSortEntries(rows.length));
    const assignments = rows.assignments<PlacedWarning[]>(referencedIds(sortExpressions(keys)), job);
    for await (const losses of runTasks(
      sortEntriesTask,
      { keys, entries, place, owner: workspace.owner },
      assignments,
      job,
    ))
      job.report.lose(losses);
    const tasks = guarded(() => splitForTasks(entries, job.threads));
    await collect(runTasks(sortRangesTask, entries, assignEach<number[], void>(tasks), job));
    return job.keep(() => read(entries));
  });
}

/** Flags the rows at some places of an order, and numbers those places' rows among the flagged. */
function section(order: Rows, start: number, end: number): { only?: Column; rows: Rows } {
  if (end - start === order.length) return { rows: order };
  const places = kernels.invertOrder(order);
  const isBefore = (bound: number): Column => compare('less', places, constantOf(bound, INT, places.length), INT);
  const only = andNot(isBefore(end), isBefore(start));
  return { only, rows: kernels.gatherFixed(kernels.countFlagsBefore(only), sliceFixed(order, start, end - start)) };
}

/** The first `count` rows in order. */
export async function* sorted(
  { keys, place }: Sort,
  rows: HeldRows,
  columns: readonly Attribute[],
  count: number,
  job: Job,
): AsyncGenerator<Chunk> {
  const order = await sortRows(rows, keys, place, job, (entries) => kernels.sortedRows(entries));
  const length = Math.min(count, rows.length);
  const step = Math.ceil(rows.length / Math.max(heldBytes(rows.chunks, columns) / MAX_STORED_BYTES, 1));
  for (let start = 0; start < length; start += step) {
    const workspace = new Workspace();
    try {
      const part = workspace.keep(() => section(order, start, Math.min(start + step, length)));
      const store = await Store.of(rows, columns, { workspace, place, only: part.only }, job);
      yield* store.take(part.rows, job);
    } finally {
      workspace.release();
    }
  }
}
