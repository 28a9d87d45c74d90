// Finds the rows that have a match on the other side: first by key, then by the other values.
import { type Column, sliceFixed } from '../columns/column.js';
import { not } from '../columns/flags.js';
import { kernels } from '../memory/kernels.js';
import type { SemiJoin } from '../plan/plan.js';
import type { Expression, Reference } from '../sql/expressions/expression.js';
import { BOOLEAN, INT, widthOf } from '../types/data-type.js';
import type { Chunk } from './chunk.js';
import type { Flow } from './flow.js';
import { findGroupIds, isBelow, leadsItself } from './grouping.js';
import type { HeldRows, Side } from './held-rows.js';
import type { Job } from './job.js';
import { comparable, type PairInput, type PairSetup, pairTask } from './key-tasks.js';
import { inputKeys, keeping, tableKeys } from './keyed.js';
import { type Assignment, collect, runTasks } from './schedule.js';
import { heldBytes } from './store.js';
import { guarded } from './task.js';
import { Workspace } from './workspace.js';

interface Party extends Side {
  /** These must be equal too. */
  readonly values: readonly Expression[];
}

/** The rows of the smaller side are numbered first, so they are the leaders. */
type Parties = readonly [smaller: Party, larger: Party];

const MAX_COMPARED_BYTES = 512 * 2 ** 20;

/** Flags for the rows of one party that share a leader with a row of the other. */
function matchedRows(party: Party, [smaller, larger]: Parties, leaders: Column): Column {
  const count = smaller.rows.length;
  const followers = sliceFixed(leaders, count, larger.rows.length);
  if (party === larger) return isBelow(followers, count);
  const followed = not(isBelow(kernels.countGroupRows(followers, count), 1));
  return kernels.gatherFixed(followed, sliceFixed(leaders, 0, count));
}

/** Groups the matched rows again, by their leader and their values. */
function regroup(parties: Parties, leaders: Column, job: Job): Promise<Column> {
  const sides = parties.map((party, index): Side => {
    const [led, leader] = party.rows.with(leaders, INT, index * parties[0].rows.length);
    const [rows, only] = led.with(
      job.keep(() => matchedRows(party, parties, leaders)),
      BOOLEAN,
    );
    return { rows, keys: [leader, ...party.values], only, place: party.place };
  });
  return findGroupIds(sides, job);
}

/** A chunk of the larger side, and those of its rows that still match their leaders. */
interface Pairing {
  readonly chunk: Chunk;
  readonly leaders: Column;
  pairs: Column;
}

async function dropUnequal(pairings: readonly Pairing[], setup: PairSetup, job: Job): Promise<void> {
  const assignments = pairings.map((pairing, index): Assignment<PairInput, number, void> => ({
    input: (forWorker) => ({ ...job.frameInput(pairing.chunk, [setup.mine.id], forWorker), pairs: pairing.pairs }),
    finish: (length) => void (pairing.pairs = { ...pairing.pairs, length }),
    following: pairings.length - 1 - index,
  }));
  await collect(runTasks(pairTask, setup, assignments, job));
}

/** A pair that differs in a fixed-width column is spared the comparison of its texts. */
function cheapestFirst(values: readonly Expression[]): [number, Expression][] {
  const cost = ({ type }: Expression): number => Number(widthOf(type) === 0);
  return [...values.entries()].sort(([, a], [, b]) => cost(a) - cost(b));
}

/** Parts each row of the larger side from a leader whose values differ. One column of the smaller is held at a time. */
async function compareWithLeaders([smaller, larger]: Parties, allLeaders: Column, job: Job): Promise<Column> {
  const { place } = smaller;
  let firstRow = smaller.rows.length;
  let pairings = larger.rows.chunks.map((chunk): Pairing => {
    const leaders = sliceFixed(allLeaders, firstRow, chunk.length);
    firstRow += chunk.length;
    return { chunk, leaders, pairs: job.keep(() => kernels.takePairs(leaders, smaller.rows.length)) };
  });
  for (const [index, value] of cheapestFirst(smaller.values)) {
    pairings = pairings.filter(({ pairs }) => pairs.length > 0);
    if (pairings.length === 0) break;
    await Workspace.during(async (workspace) => {
      const column = await smaller.rows.gathered(value, place, job, workspace);
      const theirs = workspace.keep(() => comparable(column, value.type));
      await dropUnequal(pairings, { mine: larger.values[index] as Reference, theirs, place }, job);
    });
  }
  for (const { leaders, pairs } of pairings) guarded(() => kernels.restorePairs(leaders, pairs));
  return allLeaders;
}

/** Each row of the larger side must have just one row to be compared with. A cast is left to the rows that match. */
function canCompareWithLeaders([smaller, larger]: Parties, leaders: Column): boolean {
  const { length, chunks } = smaller.rows;
  return (
    larger.values.every((value) => value.kind === 'column') &&
    smaller.values.every((value) => value.kind === 'column' && heldBytes(chunks, [value]) <= MAX_COMPARED_BYTES) &&
    guarded(() => kernels.countFlags(leadsItself(sliceFixed(leaders, 0, length)))) === length
  );
}

export async function semiJoin(plan: SemiJoin, rows: HeldRows, table: HeldRows, job: Job): Promise<Flow> {
  const { keys, alsoEqual, anti, place } = plan;
  const common = { skipsNulls: true, onlyMatchesMatter: true, place };
  const input: Party = { ...common, rows, keys: inputKeys(keys), values: inputKeys(alsoEqual) };
  const other: Party = { ...common, rows: table, keys: tableKeys(keys), values: tableKeys(alsoEqual) };
  const parties: Parties = rows.length < table.length ? [input, other] : [other, input];
  const byKey = await findGroupIds(parties, job);
  const refine = canCompareWithLeaders(parties, byKey) ? compareWithLeaders : regroup;
  const leaders = alsoEqual.length ? await refine(parties, byKey, job) : byKey;
  const matched = job.keep(() => matchedRows(input, parties, leaders));
  return keeping(rows, anti ? job.keep(() => not(matched)) : matched, place);
}
