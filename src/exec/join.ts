// The table lies in shared memory, with its rows listed by key. The input passes by, chunk by chunk.
import { type Column, sliceFixed } from '../columns/column.js';
import type { Data } from '../columns/from-arrow.js';
import { kernels } from '../memory/kernels.js';
import { compare } from '../columns/keys.js';
import { flaggedRows, type Rows } from '../columns/select.js';
import { toData } from '../columns/to-arrow.js';
import { constantOf } from '../columns/values.js';
import { arrowTypeOf } from '../plan/build.js';
import type { Attribute, Join } from '../plan/plan.js';
import { reference } from '../sql/expressions/expression.js';
import { INT } from '../types/data-type.js';
import type { Chunk } from './chunk.js';
import { findGroupIds } from './grouping.js';
import type { HeldRows } from './held-rows.js';
import type { Job } from './job.js';
import { inputKeys, tableKeys } from './keyed.js';
import { type JoinInput, type JoinOutput, type JoinSetup, joinTask } from './relational-tasks.js';
import { type Assignment, runTasks } from './schedule.js';
import { heldBytes, nullData, rowsPerChunk, Store } from './store.js';
import { guarded } from './task.js';
import { Workspace } from './workspace.js';

/** Rows, and those of their columns that are wanted. */
export interface JoinSide {
  readonly rows: HeldRows;
  readonly columns: readonly Attribute[];
}

/** However often keys repeat, no task makes more than a chunk's worth of rows. */
function* pairings(
  rows: HeldRows,
  allLeaders: Column,
  setup: JoinSetup,
  store: Store,
  job: Job,
): Generator<Assignment<JoinInput, JoinOutput, Chunk>> {
  const ids = setup.passed.map(({ id }) => id);
  let firstRow = 0;
  for (const [index, chunk] of rows.chunks.entries()) {
    const leaders = sliceFixed(allLeaders, firstRow, chunk.length);
    firstRow += chunk.length;
    const total = guarded(() => kernels.countJoinPairs(leaders, setup.matches, setup.outer));
    const size = rowsPerChunk(store.rowBytes + heldBytes([chunk], setup.passed) / chunk.length);
    for (let first = 0; first < total; first += size) {
      const count = Math.min(size, total - first);
      const finish = ({ passed, table }: JoinOutput): Chunk => {
        const columns = store.wrap(table);
        ids.forEach((id, position) => {
          const pieces = chunk.columns.get(id) as readonly Data[];
          columns.set(id, passed ? [toData(passed[position], pieces[0].type, pieces[0])] : pieces);
        });
        return { length: count, columns };
      };
      yield {
        input: (forWorker) => ({ ...job.frameInput(chunk, ids, forWorker), leaders, first, count }),
        finish,
        following: rows.chunks.length - 1 - index + Math.ceil((total - first - count) / size),
      };
    }
  }
}

function unmatchedRows(tableLeaders: Column, inputLeaders: Column): Rows {
  const matches = kernels.gatherFixed(kernels.countGroupRows(inputLeaders, tableLeaders.length), tableLeaders);
  return flaggedRows(compare('equal', matches, constantOf(0, INT, matches.length), INT));
}

export async function* joined(
  { keys, how, place }: Join,
  input: JoinSide,
  table: JoinSide,
  job: Job,
): AsyncGenerator<Chunk> {
  const leaders = await findGroupIds(
    [
      { rows: table.rows, keys: tableKeys(keys), skipsNulls: true, place },
      { rows: input.rows, keys: inputKeys(keys), skipsNulls: true, place },
    ],
    job,
  );
  const tableLeaders = sliceFixed(leaders, 0, table.rows.length);
  const inputLeaders = sliceFixed(leaders, table.rows.length, input.rows.length);
  const workspace = new Workspace();
  try {
    const store = await Store.of(table.rows, table.columns, { workspace, place }, job);
    const setup = {
      passed: input.columns.map(reference),
      table: store.shared,
      matches: workspace.keep(() => kernels.listGroups(tableLeaders, tableLeaders.length)),
      outer: how === 'left' || how === 'full',
    };
    yield* runTasks(joinTask, setup, pairings(input.rows, inputLeaders, setup, store, job), job);
    if (how !== 'right' && how !== 'full') return;
    const last = input.rows.chunks.at(-1);
    for await (const { length, columns } of store.take(
      workspace.keep(() => unmatchedRows(tableLeaders, inputLeaders)),
      job,
    )) {
      const nulls = input.columns.map(
        (each) => [each.id, [nullData(arrowTypeOf(each), length, last?.columns.get(each.id)?.[0])]] as const,
      );
      yield { length, columns: new Map([...nulls, ...columns]) };
    }
  } finally {
    workspace.release();
  }
}
