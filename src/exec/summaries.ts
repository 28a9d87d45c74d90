// Aggregations and windows. Both arrange the rows in groups, work each call out as one task, and leave
// a flow that looks the results up.
import { type Column, filledColumn, nullColumn } from '../columns/column.js';
import { kernels } from '../memory/kernels.js';
import { intColumn, namesItself } from '../columns/sort.js';
import type { Aggregate, Window } from '../plan/plan.js';
import { newReference, callInputs } from '../sql/expressions/deferred.js';
import { type Expression, type Reference, referencedIds } from '../sql/expressions/expression.js';
import { identities } from '../sql/expressions/identity.js';
import { offsetsOf } from '../sql/aggregates/frames.js';
import { BOOLEAN, INT } from '../types/data-type.js';
import { type Flow, flowOf } from './flow.js';
import { findGroupIds } from './grouping.js';
import type { HeldRows } from './held-rows.js';
import type { Job } from './job.js';
import { lookUp } from './key-tasks.js';
import { argumentsTask, type Arrangement, type AggregateWork, aggregateTask } from './relational-tasks.js';
import { collect, runTasks } from './schedule.js';
import { sortRows } from './sort.js';
import { assignEach, Workspace } from './workspace.js';

interface Grouping {
  readonly arrangement: Arrangement;
  /** Each row's group, and whether it is the first of it; left out if all rows are one group. */
  readonly membership?: { readonly groups: Column; readonly firsts: Column };
}

async function groupBy(rows: HeldRows, keys: readonly Expression[], place: string, job: Job): Promise<Grouping> {
  if (keys.length === 0) {
    const offsets = job.keep(() => intColumn([0, rows.length]));
    return { arrangement: { partitions: offsets, peers: offsets } };
  }
  const leaders = await findGroupIds([{ rows, keys, place }], job);
  return job.keep(() => {
    const [groups, firsts] = [kernels.numberGroups(leaders), namesItself(leaders)];
    const lists = kernels.listGroups(groups, kernels.countFlags(firsts));
    const offsets = offsetsOf(lists);
    const arrangement = { rows: { ...lists.children[0], distinct: true }, partitions: offsets, peers: offsets };
    return { arrangement, membership: { groups, firsts } };
  });
}

/** Each call's result, defined as a look-up by the column `places`. */
function aggregateFrames(
  { calls, place }: Aggregate | Window,
  rows: HeldRows,
  arrangement: Arrangement,
  places: Reference,
  job: Job,
): Promise<Flow['definitions']> {
  return Workspace.during(async (workspace) => {
    const identify = identities();
    const distinct = new Map(calls.flatMap(callInputs).map((expression) => [identify(expression), expression]));
    const expressions = [...distinct.values()];
    const assignments = rows.assignments<ReturnType<typeof argumentsTask.run>>(referencedIds(expressions), job);
    const chunks = await collect(
      runTasks(argumentsTask, { expressions, place, owner: workspace.owner }, assignments, job),
    );
    for (const { losses } of chunks) job.report.lose(losses);
    const pieces = new Map(
      expressions.map((expression, index) => [
        identify(expression),
        chunks.length
          ? chunks.map(({ columns }) => columns[index])
          : [workspace.keep(() => nullColumn(expression.type, 0))],
      ]),
    );
    const work = calls.map((call) => ({
      call,
      inputs: callInputs(call).map((input) => pieces.get(identify(input)) ?? []),
    }));
    const setup = { ...arrangement, place, owner: job.owner };
    const results = await collect(runTasks(aggregateTask, setup, assignEach<AggregateWork, Column>(work), job));
    return new Map(
      calls.map(({ result: { id, type } }, index) => [
        id,
        { expression: lookUp(type, [places], results[index]), place, needs: [places.id] },
      ]),
    );
  });
}

/** The first row of each group stands for it. */
export async function aggregated(plan: Aggregate, rows: HeldRows, job: Job): Promise<Flow> {
  const { arrangement, membership } = await groupBy(rows, plan.keys, plan.place, job);
  if (!membership) {
    const group = newReference(INT);
    const resident = new Map([[group.id, job.keep(() => filledColumn(1, 4, 0))]]);
    const definitions = await aggregateFrames(plan, rows, arrangement, group, job);
    return { ...flowOf([{ length: 1, columns: new Map(), resident }]), definitions };
  }
  const [numbered, group] = rows.with(membership.groups, INT);
  const [flagged, condition] = numbered.with(membership.firsts, BOOLEAN);
  const definitions = await aggregateFrames(plan, rows, arrangement, group, job);
  return { ...flowOf(flagged.chunks, { kind: 'filter', condition, place: plan.place }), definitions };
}

async function arrangeWindow({ over, place }: Window, rows: HeldRows, job: Job): Promise<Arrangement> {
  const { arrangement, membership } = await groupBy(rows, over.partition, place, job);
  if (over.order.length === 0) return arrangement;
  const [numbered, group] = membership ? rows.with(membership.groups, INT) : [rows];
  const keys = [...(group ? [{ expression: group, descending: false, nullsLast: false }] : []), ...over.order];
  return sortRows(numbered, keys, place, job, (entries) => ({
    rows: { ...kernels.sortedRows(entries), distinct: true },
    partitions: arrangement.partitions,
    peers: kernels.equalKeyOffsets(entries),
  }));
}

/** The rows keep their order. */
export async function windowed(plan: Window, rows: HeldRows, job: Job): Promise<Flow> {
  const arrangement = await arrangeWindow(plan, rows, job);
  const order = arrangement.rows;
  const [placed, places] = rows.with(
    job.keep(() => (order ? kernels.invertOrder(order) : kernels.sequence(rows.length, 0, 1))),
    INT,
  );
  return { ...flowOf(placed.chunks), definitions: await aggregateFrames(plan, rows, arrangement, places, job) };
}
