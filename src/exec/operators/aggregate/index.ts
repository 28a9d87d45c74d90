// An aggregation that streams. Tasks reduce each morsel to its own groups, and the calling thread merges those in
// order. So memory follows the groups, and doubles are added in the order of the rows whatever the number of threads.
import { type Column, fixedColumn } from '../../../columns/column.js';
import { copyOf, joined, withoutLargeDictionary } from '../../../columns/concat.js';
import { capacityOf, grownKeyTable, insertKeys, type KeyTable, newKeyTable } from '../../../columns/key-table.js';
import { gather, slice } from '../../../columns/select.js';
import { guarded, withScratch } from '../../../memory/arena.js';
import { kernels } from '../../../memory/kernels.js';
import type { MemoryPool, Reservation } from '../../../memory/pool.js';
import type { Aggregate } from '../../../plan/logical/plan.js';
import { resultIds } from '../../../plan/logical/traverse.js';
import { callInputs } from '../../../sql/expressions/deferred.js';
import type { ColumnId } from '../../../sql/expressions/expression.js';
import { at } from '../../../types/errors.js';
import { type Chunk, MORSEL_ROWS } from '../../pipeline/chunk.js';
import type { Job } from '../../pipeline/job.js';
import { pipelineOf, type Pipelines } from '../../pipeline/pipeline.js';
import { drain } from '../../pipeline/run.js';
import { distinctInputs } from '../call-inputs.js';
import { newCallState } from './states.js';
import { aggregating, type PartialGroups } from './tasks.js';

/** Numbers the keys of all morsels. */
class GroupTable {
  private memory: Reservation;
  private table: KeyTable;
  /** Long keys stay here while the table moves. */
  private readonly keyMemory: Reservation;

  constructor(private readonly pool: MemoryPool) {
    [this.memory, this.keyMemory] = [pool.reserve(), pool.reserve()];
    this.table = this.memory.keep(() => newKeyTable(0));
  }

  get length(): number {
    return this.table.members.length;
  }

  insert(heads: Column): Column {
    const { table, memory, length } = this;
    if (length + heads.length > capacityOf(table)) {
      this.memory = this.pool.reserve();
      this.table = this.memory.keep(() => grownKeyTable(table, length + heads.length));
      memory.release();
    }
    const [hashes, ids] = [kernels.hashHeads(heads), fixedColumn(heads.length, 4)];
    this.table = this.keyMemory.keep(() => insertKeys(this.table, heads, hashes, ids));
    return ids;
  }

  release(): void {
    this.memory.release();
    this.keyMemory.release();
  }
}

/** The carried columns of the groups that one morsel was the first to have. */
interface NewGroups {
  readonly length: number;
  readonly columns: readonly Column[];
}

/** Joins small pieces, and sets each call's results beside them. */
function* resultChunks(
  pieces: readonly NewGroups[],
  ids: readonly ColumnId[],
  results: readonly Column[],
  job: Job,
): Generator<Chunk> {
  for (let next = 0, start = 0; next < pieces.length;) {
    const taken = [pieces[next++]];
    let { length } = taken[0];
    while (next < pieces.length && length + pieces[next].length <= MORSEL_ROWS) {
      length += pieces[next].length;
      taken.push(pieces[next++]);
    }
    const memory = job.memory.reserve();
    const columns = memory.keep(() => [
      ...taken[0].columns.map((_, index) => joined(taken.map((piece) => piece.columns[index]))),
      ...results.map((column) => slice(column, start, length)),
    ]);
    start += length;
    yield {
      length,
      resident: new Map(ids.map((id, index) => [id, columns[index]])),
      unread: [],
      release: () => memory.release(),
    };
  }
}

export async function aggregate(plan: Aggregate, pipelines: Pipelines, job: Job): Promise<Pipelines> {
  const { keys, calls, place } = plan;
  const results = resultIds(plan);
  const carried = [...new Set(plan.schema.map(({ id }) => id))].filter((id) => !results.includes(id));
  const inputs = distinctInputs(calls.flatMap(callInputs));
  const memory = job.memory.reserve();
  const table = new GroupTable(job.memory);
  const states = calls.map((call) => newCallState(call, { place, memory, job }));
  const pieces: NewGroups[] = [];

  function merge(part: PartialGroups): void {
    const known = table.length;
    const groups = table.insert(part.heads);
    states.forEach((state, index) => withScratch(() => state.add(part.calls[index], groups, table.length)));
    if (table.length === known) return;
    const rows = { ...kernels.firstRowsOfIds(groups, known), distinct: true };
    const columns = part.carried.map((column) => withoutLargeDictionary(gather(column, rows)));
    pieces.push({ length: rows.length, columns: memory.keep(() => columns.map((column) => copyOf([column]))) });
  }

  const consume = aggregating({ keys, carried, calls, inputs, place });
  const combine = (part: PartialGroups): void => at(place, () => guarded(() => merge(part)));
  await drain(pipelines, { passes: carried, reads: [...keys, ...inputs.expressions], consume, combine }, job);
  table.release();
  // Without keys there is one group, even of no rows.
  if (keys.length === 0 && pieces.length === 0) pieces.push({ length: 1, columns: [] });
  const columns = pieces.length ? states.map((state) => state.finish(table.length || 1)) : [];
  return [pipelineOf(resultChunks(pieces, [...carried, ...results], columns, job), memory)];
}
