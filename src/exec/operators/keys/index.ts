// Operators that decide from the keys of all rows which of them stay, and leave the rest to a filter.
import { type Column, filledColumn } from '../../../columns/column.js';
import { allRows } from '../../../columns/select.js';
import { intColumn, namesItself } from '../../../columns/sort.js';
import type { OnePerKey, Timeline } from '../../../plan/logical/plan.js';
import type { Reference } from '../../../sql/expressions/expression.js';
import { INT } from '../../../types/data-type.js';
import { rangesOf } from '../../pipeline/chunk.js';
import type { Job } from '../../pipeline/job.js';
import type { OutputRange } from '../../pipeline/operator.js';
import { asColumns, definition, type Pipelines, withDefinitions } from '../../pipeline/pipeline.js';
import { runPipelines } from '../../pipeline/run.js';
import type { Sink } from '../../pipeline/sink.js';
import { assignEach, collect, runTasks } from '../../scheduler/schedule.js';
import { HeldRows } from '../hold/held-rows.js';
import { pickFrom } from '../pick.js';
import { groupDenseKeys, mayBeDense } from './dense.js';
import { decideTask, hasLongOrder, type KeySpec, type Question, scattering } from './tasks.js';

/** A partition's entries and hash table fit a core's own cache. */
const PARTITION_ROWS = 16_384;
const MAX_PARTITION_BITS = 11;
const MAX_PARTITION_TASKS = 32;

/** Brings equal keys together, and fills the question's columns. */
async function decideByKey(rows: HeldRows, spec: KeySpec, question: Question, job: Job): Promise<void> {
  const partitionBits = Math.min(Math.max(Math.ceil(Math.log2(rows.length / PARTITION_ROWS)), 0), MAX_PARTITION_BITS);
  const memory = job.memory.reserve();
  const sink: Sink<number, number> = {
    passes: [],
    reads: spec.order ? [...spec.keys, spec.order] : spec.keys,
    consume: scattering({ ...spec, partitionBits, owner: memory.owner }),
    combine: (address) => [address],
  };
  const addresses = await collect(runPipelines(rows.pass, sink, job));
  const task = decideTask({
    scattered: memory.keep(() => intColumn(addresses)),
    longOrder: hasLongOrder(spec),
    question,
  });
  const ranges = rangesOf(2 ** partitionBits, Math.ceil(2 ** partitionBits / MAX_PARTITION_TASKS));
  await collect(runTasks(task, assignEach<OutputRange, void>([...ranges]), job));
  memory.release();
}

/** For each row, the first row with an equal key. */
async function findGroupIds(rows: HeldRows, keys: readonly Reference[], place: string, job: Job): Promise<Column> {
  const [only] = mayBeDense(keys) ? await rows.gatherDecoded(keys, place, job) : [];
  const dense = only && rows.memory.keep(() => groupDenseKeys(only.column));
  if (dense) return dense.groupIds;
  const groupIds = rows.memory.keep(() => allRows(rows.length));
  await decideByKey(rows, { keys, place }, { kind: 'group-ids', groupIds }, job);
  return groupIds;
}

export async function onePerKey(
  { input, keys: given, greatest, place }: OnePerKey,
  source: Pipelines,
  job: Job,
): Promise<Pipelines> {
  const [pipelines, keys] = asColumns(source, given, place);
  const rows = await HeldRows.of(pipelines, [...input.schema, ...keys], job);
  if (!greatest) {
    const groupIds = await findGroupIds(rows, keys, place, job);
    return rows.where(
      rows.memory.keep(() => namesItself(groupIds)),
      place,
    );
  }
  const kept = rows.memory.keep(() => filledColumn(rows.length, 1, 1));
  await decideByKey(rows, { keys, order: greatest, place }, { kind: 'greatest', kept }, job);
  return rows.where(kept, place);
}

export async function timeline(
  { input, keys, time: given, next, place }: Timeline,
  source: Pipelines,
  job: Job,
): Promise<Pipelines> {
  const [pipelines, [time]] = asColumns(source, [given], place);
  const rows = await HeldRows.of(pipelines, [...input.schema, time], job);
  const [kept, successors] = rows.memory.keep(() => [
    filledColumn(rows.length, 1, 1),
    filledColumn(rows.length, 4, 0xff),
  ]);
  await decideByKey(rows, { keys, order: time, place }, { kind: 'successors', kept, successors }, job);
  const [{ column: times }] = await rows.gatherDecoded([time], place, job);
  const [linked, successor] = rows.with(successors, INT);
  return withDefinitions(linked.where(kept, place), [
    [next, definition(pickFrom(time.type, [successor], times), place)],
  ]);
}
