// Each keyed operator decides from the keys which rows stay, and leaves the rest to a filter.
import { type Column, filledColumn, sliceFixed } from '../columns/column.js';
import { not } from '../columns/flags.js';
import { kernels } from '../memory/kernels.js';
import { choose } from '../columns/select.js';
import { constantOf, valueAt } from '../columns/values.js';
import type { KeyPair, OnePerKey, Timeline, Upsert } from '../plan/plan.js';
import { type Expression, referencedIds } from '../sql/expressions/expression.js';
import { BOOLEAN, INT } from '../types/data-type.js';
import { FlintheadError } from '../types/errors.js';
import { showValue } from '../types/value.js';
import { type Flow, flowOf } from './flow.js';
import { findGroupIds, groupRows, isBelow, leadsItself } from './grouping.js';
import type { HeldRows } from './held-rows.js';
import type { Job } from './job.js';
import { lookUp } from './key-tasks.js';
import { PipelineFrame } from './pipeline-frame.js';
import { guarded } from './task.js';

export const inputKeys = (pairs: readonly KeyPair[]): Expression[] => pairs.map((pair) => pair.input);
export const tableKeys = (pairs: readonly KeyPair[]): Expression[] => pairs.map((pair) => pair.table);

export function keeping(rows: HeldRows, flags: Column, place: string): Flow {
  if (guarded(() => kernels.countFlags(flags)) === rows.length) return flowOf(rows.chunks);
  const [flagged, condition] = rows.with(flags, BOOLEAN);
  return flowOf(flagged.chunks, { kind: 'filter', condition, place });
}

export async function onePerKey({ keys, greatest, place }: OnePerKey, rows: HeldRows, job: Job): Promise<Flow> {
  if (!greatest) {
    const leaders = await findGroupIds([{ rows, keys, place }], job);
    return keeping(
      rows,
      job.keep(() => leadsItself(leaders)),
      place,
    );
  }
  const kept = job.keep(() => filledColumn(rows.length, 1, 1));
  await groupRows([{ rows, keys, order: greatest, place }], { kind: 'greatest', kept }, job);
  return keeping(rows, kept, place);
}

export async function timeline({ keys, time, next, place }: Timeline, rows: HeldRows, job: Job): Promise<Flow> {
  const [kept, successors] = job.keep(() => [filledColumn(rows.length, 1, 1), filledColumn(rows.length, 4, 0xff)]);
  await groupRows([{ rows, keys, order: time, place }], { kind: 'successors', kept, successors }, job);
  const [linked, successor] = rows.with(successors, INT);
  const expression = lookUp(time.type, [successor], await rows.gathered(time, place, job));
  return {
    ...keeping(linked, kept, place),
    definitions: new Map([[next, { expression, place, needs: [successor.id] }]]),
  };
}

function showKey(rows: HeldRows, row: number, keys: readonly Expression[], place: string, job: Job): string {
  let index = 0;
  while (row >= rows.chunks[index].length) row -= rows.chunks[index++].length;
  const frame = PipelineFrame.of(job.frameInput(rows.chunks[index], referencedIds(keys), false));
  return keys.map((key) => showValue(valueAt(frame.compute(key, place), key.type, row), key.type)).join(', ');
}

function refuseRepeatedKeys({ keys, place }: Upsert, rows: HeldRows, leaders: Column, job: Job): void {
  guarded(() => {
    const { values } = leadsItself(sliceFixed(leaders, 0, rows.length));
    const row = kernels.findByte(values, values + rows.length, 0) - values;
    if (row === rows.length) return;
    const message = `Two input rows have the key ${showKey(rows, row, inputKeys(keys), place, job)}. Keep one first, with DropOldestDuplicates for example.`;
    throw new FlintheadError('MERGE_CARDINALITY_VIOLATION', message, { place });
  });
}

/** Each row once for every match, and once if it has none. */
function repeating(rows: HeldRows, matches: Column, place: string, job: Job): Flow {
  if (guarded(() => kernels.countFlags(isBelow(matches, 2))) === rows.length) return flowOf(rows.chunks);
  const [counted, counts] = rows.with(
    job.keep(() => choose(isBelow(matches, 1), constantOf(1, INT, rows.length), matches)),
    INT,
  );
  return flowOf(counted.chunks, { kind: 'repeat', counts, place });
}

/** The table's rows that stay, and the input's, each once for every table row that it replaces. */
export async function upsert(plan: Upsert, rows: HeldRows, table: HeldRows, job: Job): Promise<[Flow, Flow]> {
  const { keys, place } = plan;
  const leaders = await findGroupIds(
    [
      { rows, keys: inputKeys(keys), place },
      { rows: table, keys: tableKeys(keys), onlyMatchesMatter: true, place },
    ],
    job,
  );
  refuseRepeatedKeys(plan, rows, leaders, job);
  const tableLeaders = sliceFixed(leaders, rows.length, table.length);
  const unmatched = job.keep(() => not(isBelow(tableLeaders, rows.length)));
  return [
    keeping(table, unmatched, place),
    repeating(
      rows,
      job.keep(() => kernels.countGroupRows(tableLeaders, rows.length)),
      place,
      job,
    ),
  ];
}
