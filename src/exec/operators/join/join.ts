// A hash join. The table's rows are held in shared memory and the input streams by, so rows follow the input.
import { sliceFixed } from '../../../columns/column.js';
import { flaggedRows } from '../../../columns/select.js';
import { kernels } from '../../../memory/kernels.js';
import type { Attribute, Join, Plan } from '../../../plan/logical/plan.js';
import { inputKeys, tableKeys } from '../../../plan/logical/traverse.js';
import { type Expression, reference, type Reference } from '../../../sql/expressions/expression.js';
import { type Chunk, MORSEL_ROWS, rangesOf } from '../../pipeline/chunk.js';
import type { Job } from '../../pipeline/job.js';
import { asColumns, pipelineOf, type Pipelines, withMemory, withOperators } from '../../pipeline/pipeline.js';
import { layoutOfColumn } from '../hold/held-rows.js';
import { BuildSide } from './build-side.js';
import { attachCall } from './operators.js';

interface Side {
  readonly pipelines: Pipelines;
  readonly keys: readonly Expression[];
}

/** Indexes the smaller input first, so that only the table's rows with a match need be held. */
async function reduceTable(
  { input: { schema }, place }: Join,
  input: Side,
  table: Side,
  job: Job,
): Promise<[Side, Side]> {
  const held = await BuildSide.of(input.pipelines, schema.map(reference), input.keys, place, job);
  const [pipelines, keys] = asColumns(table.pipelines, table.keys, place);
  return [
    { pipelines: held.rows.lastPass, keys: held.keys },
    { pipelines: held.filter(pipelines, { keys }), keys },
  ];
}

/** The build rows without a match, once the whole input has been probed. */
function* unmatchedRows(build: BuildSide, match: Reference): Generator<Chunk> {
  const flags = build.matched(false);
  const rows = build.rows.memory.keep(() => flaggedRows(flags));
  for (const { start, length } of rangesOf(rows.length, MORSEL_ROWS))
    yield { length, resident: new Map([[match.id, sliceFixed(rows, start, length)]]), unread: [] };
}

export async function join(plan: Join, inputRows: Pipelines, tableRows: Pipelines, job: Job): Promise<Pipelines> {
  const { how, place } = plan;
  const given: [Side, Side] = [
    { pipelines: inputRows, keys: inputKeys(plan.keys) },
    { pipelines: tableRows, keys: tableKeys(plan.keys) },
  ];
  const [input, table] = plan.build === 'input' ? await reduceTable(plan, ...given, job) : given;
  const wanted = new Set(plan.schema.map(({ id }) => id));
  const wantedOf = ({ schema }: Plan): Attribute[] => schema.filter(({ id }) => wanted.has(id));

  const build = await BuildSide.of(table.pipelines, wantedOf(plan.table).map(reference), table.keys, place, job);
  const { rows, index } = build;
  const attached = { buildRows: rows.length, columns: await rows.gather(wantedOf(plan.table), job) };
  const groups = index.isUnique ? undefined : rows.memory.keep(() => kernels.listGroups(index.groupIds, rows.length));
  const keepsUnmatched = how === 'right' || how === 'full';
  const [probed, match] = build.probe(input.pipelines, {
    keys: input.keys,
    counts: keepsUnmatched ? build.counts : undefined,
  });
  const joined = withOperators(
    probed,
    attachCall({ ...attached, match, groups, outer: how === 'left' || how === 'full' }),
  );
  if (!keepsUnmatched) return withMemory(joined, rows);

  const nulls = new Map(wantedOf(plan.input).map((column) => [column.id, layoutOfColumn(column)]));
  const unmatched = [pipelineOf(unmatchedRows(build, match), rows)];
  return [...joined, ...withOperators(unmatched, attachCall({ ...attached, match, outer: false, nulls }))];
}
