// The table streams by the held input, and loses the rows that the input replaces. The input's rows follow.
import type { Column } from '../../../columns/column.js';
import { anyFlag, not } from '../../../columns/flags.js';
import { choose } from '../../../columns/interleave.js';
import { compare } from '../../../columns/keys.js';
import { flaggedRows } from '../../../columns/select.js';
import { namesItself } from '../../../columns/sort.js';
import { constantOf, valueAt } from '../../../columns/values.js';
import { guarded } from '../../../memory/arena.js';
import { kernels } from '../../../memory/kernels.js';
import { intsAt } from '../../../memory/pages.js';
import type { Attribute, Upsert } from '../../../plan/logical/plan.js';
import { inputKeys, tableKeys } from '../../../plan/logical/traverse.js';
import { reference } from '../../../sql/expressions/expression.js';
import { BIGINT, INT } from '../../../types/data-type.js';
import { FlintheadError } from '../../../types/errors.js';
import { showValue } from '../../../types/value.js';
import type { Chunk } from '../../pipeline/chunk.js';
import type { Job } from '../../pipeline/job.js';
import { linedUp, pipelineOf, type Pipelines, withOperators } from '../../pipeline/pipeline.js';
import { runPipelines } from '../../pipeline/run.js';
import { repeatCall } from '../explode.js';
import { keepSink } from '../hold/keep.js';
import { BuildSide } from './build-side.js';

function refuseRepeatedKeys({ index, values }: BuildSide, place: string): void {
  if (index.isUnique) return;
  const key = guarded(() => {
    const [row] = intsAt(flaggedRows(not(namesItself(index.groupIds))).values, 1);
    return values.map(({ column, type }) => showValue(valueAt(column, type, row), type)).join(', ');
  });
  const message = `Two input rows have the key ${key}. Keep one first, with DropOldestDuplicates for example.`;
  throw new FlintheadError('MERGE_CARDINALITY_VIOLATION', message, { place });
}

/** Each row once for every match, and once if it has none. */
async function* repeated({ rows, counts }: BuildSide, columns: readonly Attribute[], job: Job): AsyncGenerator<Chunk> {
  const one = (): Column => constantOf(1n, BIGINT, rows.length);
  const isSeveral = rows.memory.keep(() => compare('less', one(), counts, BIGINT));
  if (!guarded(() => anyFlag(isSeveral))) return yield* rows.chunks;
  const [counted, times] = rows.with(
    rows.memory.keep(() => kernels.resizeIntegers(choose(isSeveral, counts, one()), 4, false)),
    INT,
  );
  yield* runPipelines(withOperators(counted.pass, repeatCall(times)), keepSink(columns), job);
}

export async function upsert(plan: Upsert, input: Pipelines, table: Pipelines, job: Job): Promise<Pipelines> {
  const { keys, place, schema } = plan;
  const columns = plan.input.schema.slice(0, schema.length);
  const build = await BuildSide.of(input, columns.map(reference), inputKeys(keys), place, job);
  refuseRepeatedKeys(build, place);
  const kept = build.filter(table, { keys: tableKeys(keys), nullsMatch: true, counts: build.counts }, false);
  return [
    ...linedUp(kept, plan.table.schema, schema),
    ...linedUp([pipelineOf(repeated(build, columns, job), build.rows)], columns, schema),
  ];
}
