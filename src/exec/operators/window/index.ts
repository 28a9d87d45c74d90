// Window functions. The rows keep their order, and each picks its results from those of its bucket.
import { type Column, fixedColumn } from '../../../columns/column.js';
import { concat } from '../../../columns/concat.js';
import type { Reservation } from '../../../memory/pool.js';
import type { Window } from '../../../plan/logical/plan.js';
import { callInputs, sortExpressions } from '../../../sql/expressions/deferred.js';
import { INT } from '../../../types/data-type.js';
import { MORSEL_ROWS } from '../../pipeline/chunk.js';
import type { Job } from '../../pipeline/job.js';
import { definition, type Pipelines, withDefinitions } from '../../pipeline/pipeline.js';
import { drain } from '../../pipeline/run.js';
import type { CombineContext } from '../../pipeline/sink.js';
import { assignEach, collect, runTasks } from '../../scheduler/schedule.js';
import { distinctInputs } from '../call-inputs.js';
import { HeldRows } from '../hold/held-rows.js';
import { pickFrom } from '../pick.js';
import { type Bucket, type BucketedRows, bucketing, windowTask } from './tasks.js';

const MAX_BUCKETS = 1024;

export async function windowed(
  { input, over, calls, place }: Window,
  pipelines: Pipelines,
  job: Job,
): Promise<Pipelines> {
  const rows = await HeldRows.of(pipelines, input.schema, job);
  if (rows.length === 0) return rows.lastPass;
  const inputs = distinctInputs([...over.partition, ...sortExpressions(over.order), ...calls.flatMap(callInputs)]);
  const bucketCount = over.partition.length
    ? Math.min(2 ** Math.ceil(Math.log2(Math.ceil(rows.length / MORSEL_ROWS))), MAX_BUCKETS)
    : 1;
  const settings = { over, calls, inputs, bucketCount, place };
  const [parts, reservations]: [BucketedRows[], Reservation[]] = [[], []];
  const combine = (part: BucketedRows, { memory }: CombineContext): void => {
    parts.push(part);
    reservations.push(memory);
  };
  await drain(
    rows.pass,
    { passes: [], reads: inputs.expressions, consume: bucketing(settings), keepsMemory: true, combine },
    job,
  );

  const startOf = (index: number): number => parts.reduce((total, { starts }) => total + starts[index], 0);
  const buckets = Array.from({ length: bucketCount }, (_, index) => ({ index, start: startOf(index) })).filter(
    ({ index, start }) => startOf(index + 1) > start,
  );
  const [positions, memory] = [rows.memory.keep(() => fixedColumn(rows.length, 4)), job.memory.reserve()];
  const results = await collect(
    runTasks(
      windowTask({ ...settings, parts, positions, owner: memory.owner }),
      assignEach<Bucket, Column[]>(buckets),
      job,
    ),
  );
  for (const reservation of reservations) reservation.release();

  const [placed, position] = rows.with(positions, INT);
  const definitions = calls.map(({ result: { id, type } }, index) => {
    const column = rows.memory.keep(() => concat(results.map((columns) => columns[index])));
    return [id, definition(pickFrom(type, [position], column), place)] as const;
  });
  memory.release();
  return withDefinitions(placed.lastPass, definitions);
}
