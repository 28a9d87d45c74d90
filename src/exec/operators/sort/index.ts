// A stable sort. Each morsel becomes a sorted run, and each morsel of the result merges one range of keys from all runs.
import { type Column, decodedBytes, storedBytes } from '../../../columns/column.js';
import { concat, keptCopy } from '../../../columns/concat.js';
import { gather } from '../../../columns/select.js';
import { sortedByKeys } from '../../../columns/sort.js';
import { guarded, withScratch } from '../../../memory/arena.js';
import type { Reservation } from '../../../memory/pool.js';
import type { Sort } from '../../../plan/logical/plan.js';
import { sortExpressions } from '../../../sql/expressions/deferred.js';
import type { ColumnId } from '../../../sql/expressions/expression.js';
import { type Chunk, indexesOf, MORSEL_ROWS, rowsPerMorsel, splitChunk } from '../../pipeline/chunk.js';
import type { Job } from '../../pipeline/job.js';
import { pipelineOf, type Pipelines } from '../../pipeline/pipeline.js';
import { drain } from '../../pipeline/run.js';
import type { Sink } from '../../pipeline/sink.js';
import { holdOrSpill } from '../hold/keep.js';
import { type HeldColumns, readHeld } from '../hold/tasks.js';
import { cutRuns } from './ranges.js';
import { mergeReader, type SortedColumns, sorting } from './tasks.js';

/** Up to this limit, the runs are merged as they come, so that memory follows the limit and not the rows. */
const MAX_TOP_ROWS = MORSEL_ROWS;
const MAX_TOP_RUNS = 16;
/** The result's morsels are this much larger than usual, since each reads a slice of every run. */
const MERGED_SIZE = 1.5;

interface SortedRun {
  readonly keys: Column;
  readonly held: HeldColumns;
  readonly memory: Reservation;
}

const totalRows = (runs: readonly SortedRun[]): number => runs.reduce((total, { keys }) => total + keys.length, 0);

/** One run of the first rows of all. */
function compacted(runs: readonly SortedRun[], columnCount: number, limit: number, job: Job): SortedRun {
  const memory = job.memory.reserve();
  const run = guarded(() => {
    const keys = concat(runs.map((each) => each.keys));
    const order = sortedByKeys(keys, limit);
    const first = (column: Column): Column => keptCopy(gather(column, order), memory.owner);
    const columnAt = (index: number): Column =>
      concat(runs.map(({ held, keys }) => readHeld(held, index, 0, keys.length)));
    return {
      keys: first(keys),
      held: { resident: Array.from({ length: columnCount }, (_, index) => withScratch(() => first(columnAt(index)))) },
      memory,
    };
  });
  for (const each of runs) each.memory.release();
  return run;
}

function* merged(
  runs: readonly SortedRun[],
  ids: readonly ColumnId[],
  rowBytes: number,
  limit: number,
): Generator<Chunk> {
  if (runs.length === 0) return;
  const rowsPerRange = Math.ceil(MERGED_SIZE * rowsPerMorsel(rowBytes));
  const cuts = guarded(() =>
    cutRuns(
      runs.map(({ keys }) => keys),
      rowsPerRange,
    ),
  );
  const indexes = indexesOf(ids);
  for (let range = 0; range + 1 < cuts[0].length && limit > 0; range++) {
    const slices = runs
      .map(({ keys, held }, index) => ({
        keys,
        held,
        start: cuts[index][range],
        length: cuts[index][range + 1] - cuts[index][range],
      }))
      .filter(({ length }) => length > 0);
    const length = Math.min(
      slices.reduce((total, part) => total + part.length, 0),
      limit,
    );
    limit -= length;
    if (length)
      yield splitChunk({ length, isRereadable: false, prepare: () => () => mergeReader({ slices, length }) }, indexes);
  }
}

export async function sort(
  { schema, keys, limit = Infinity, place }: Sort,
  pipelines: Pipelines,
  job: Job,
): Promise<Pipelines> {
  const ids = [...new Set(schema.map(({ id }) => id))];
  const isTopN = limit <= MAX_TOP_ROWS;
  const keyMemory = job.memory.reserve();
  let runs: SortedRun[] = [];
  let [rows, bytes] = [0, 0];
  const sink: Sink<SortedColumns, never> = {
    passes: ids,
    reads: sortExpressions(keys),
    consume: sorting({ keys, ids, limit, place, keyOwner: isTopN ? undefined : keyMemory.owner }),
    keepsMemory: true,
    combine({ keys, columns }, { memory }) {
      rows += keys.length;
      bytes += columns.reduce((total, column) => total + decodedBytes(column), storedBytes(keys));
      const held = isTopN ? { resident: columns } : holdOrSpill(columns, memory, job);
      if ('spilled' in held) memory.release();
      runs.push({ keys, held, memory });
      if (isTopN && (totalRows(runs) > 2 * MAX_TOP_ROWS || runs.length > MAX_TOP_RUNS))
        runs = [compacted(runs, ids.length, limit, job)];
    },
  };
  await drain(pipelines, sink, job);
  return [pipelineOf(merged(runs, ids, bytes / rows, limit), keyMemory, ...runs.map(({ memory }) => memory))];
}
