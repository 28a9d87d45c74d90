// Each keyed operator decides from the keys which rows stay, and leaves the rest to a filter.
import { type Column, filledColumn, sliceFixed } from '../columns/column.js';
import { not } from '../columns/flags.js';
import { kernels } from '../columns/kernels.js';
import { compare } from '../columns/keys.js';
import { choose } from '../columns/select.js';
import { constantOf, valueAt } from '../columns/values.js';
import type { KeyPair, OnePerKey, SemiJoin, Timeline, Upsert } from '../plan/plan.js';
import { type Expression, referencedIds } from '../sql/expression.js';
import { BOOLEAN, INT } from '../types/data-type.js';
import { FlintheadError } from '../types/errors.js';
import { showValue } from '../types/value.js';
import { type Flow, flowOf } from './flow.js';
import { findLeaders, groupRows, type HeldRows, type Side } from './held-rows.js';
import type { Job } from './job.js';
import { lookUp } from './key-tasks.js';
import { PipelineFrame } from './pipeline-frame.js';
import { guarded } from './task.js';

export const inputKeys = (pairs: readonly KeyPair[]): Expression[] => pairs.map((pair) => pair.input);
export const tableKeys = (pairs: readonly KeyPair[]): Expression[] => pairs.map((pair) => pair.table);

function keeping(rows: HeldRows, flags: Column, place: string, firstRow = 0): Flow {
  const [flagged, condition] = rows.with(flags, BOOLEAN, firstRow);
  return flowOf(flagged.chunks, { kind: 'filter', condition, place });
}

const isBelow = (numbers: Column, bound: number): Column =>
  compare('less', numbers, constantOf(bound, INT, numbers.length), INT);
const leadsItself = (leaders: Column): Column => compare('equal', leaders, kernels.sequence(leaders.length, 0, 1), INT);

export async function onePerKey({ keys, greatest, place }: OnePerKey, rows: HeldRows, job: Job): Promise<Flow> {
  if (!greatest) {
    const leaders = await findLeaders([{ rows, keys, place }], job);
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

/** Of the rows whose keys match, compares the other values; the leader of a key stands for it. */
async function refineLeaders(
  { alsoEqual, place }: SemiJoin,
  leaders: Column,
  rows: HeldRows,
  table: HeldRows,
  job: Job,
): Promise<Column> {
  const [tableMatched, rowsMatched] = job.keep(() => {
    const [tableLeaders, rowLeaders] = [
      sliceFixed(leaders, 0, table.length),
      sliceFixed(leaders, table.length, rows.length),
    ];
    const followed = not(isBelow(kernels.countFollowers(rowLeaders, table.length), 1));
    return [kernels.gatherFixed(followed, tableLeaders), isBelow(rowLeaders, table.length)];
  });
  const side = (held: HeldRows, matched: Column, firstRow: number, values: Expression[]): Side => {
    const [led, leader] = held.with(leaders, INT, firstRow);
    const [flagged, only] = led.with(matched, BOOLEAN);
    return { rows: flagged, keys: [leader, ...values], only, place };
  };
  return findLeaders(
    [side(table, tableMatched, 0, tableKeys(alsoEqual)), side(rows, rowsMatched, table.length, inputKeys(alsoEqual))],
    job,
  );
}

export async function semiJoin(plan: SemiJoin, rows: HeldRows, table: HeldRows, job: Job): Promise<Flow> {
  const { keys, place } = plan;
  const byKey = await findLeaders(
    [
      { rows: table, keys: tableKeys(keys), skipsNulls: true, onlyMatchesMatter: true, place },
      { rows, keys: inputKeys(keys), skipsNulls: true, onlyMatchesMatter: true, place },
    ],
    job,
  );
  const leaders = plan.alsoEqual.length ? await refineLeaders(plan, byKey, rows, table, job) : byKey;
  const kept = job.keep(() => (plan.anti ? not(isBelow(leaders, table.length)) : isBelow(leaders, table.length)));
  return keeping(rows, kept, place, table.length);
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
  const leaders = await findLeaders(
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
      job.keep(() => kernels.countFollowers(tableLeaders, rows.length)),
      place,
      job,
    ),
  ];
}
