// Brings the rows of equal keys together. A key's first row is the leader of all its rows.
import { allocateInts } from '../memory/arena.js';
import { type Column, filledColumn, fixedColumn } from '../columns/column.js';
import { kernels } from '../memory/kernels.js';
import { compare } from '../columns/keys.js';
import { newOwner, releasePages } from '../memory/pages.js';
import { constantOf } from '../columns/values.js';
import { referencedIds } from '../sql/expressions/expression.js';
import { INT } from '../types/data-type.js';
import { leadDenseKeys } from './dense-keys.js';
import type { Side } from './held-rows.js';
import type { Job } from './job.js';
import { hasLongOrder, type KeySpec, partitionTask, type Question, type RunSetup, runTask } from './key-tasks.js';
import { type Assignment, collect, runTasks } from './schedule.js';

/** A partition's entries and hash table fit a core's own cache. */
const PARTITION_ROWS = 16_384;
const MAX_PARTITION_BITS = 11;
const MAX_PARTITION_TASKS = 32;

const totalRows = (sides: readonly Side[]): number => sides.reduce((total, side) => total + side.rows.length, 0);

function partitionRanges(bits: number): Assignment<readonly [number, number], void, void>[] {
  const count = Math.min(2 ** bits, MAX_PARTITION_TASKS);
  const size = 2 ** bits / count;
  return Array.from({ length: count }, (_, index) => ({
    input: () => [index * size, (index + 1) * size],
    finish: () => undefined,
    following: count - 1 - index,
  }));
}

/** With this many bits for each key, about one stranger in sixteen passes a sieve. */
const SIEVE_BITS_PER_KEY = 16;

/** Where one of two sides is much the larger and only its matches matter, most of its rows need no entry. */
function planSieve(sides: readonly Side[], job: Job): RunSetup['sieve'][] {
  const large =
    sides.length === 2
      ? sides.findIndex((side, index) => side.onlyMatchesMatter && side.rows.length > 2 * sides[1 - index].rows.length)
      : -1;
  if (large < 0) return [];
  const count = 2 ** Math.ceil(Math.log2(Math.max((sides[1 - large].rows.length * SIEVE_BITS_PER_KEY) / 32, 1)));
  const words = job.keep(() => filledColumn(count, 4, 0));
  return sides.map((_, index) => ({ words, role: index === large ? 'pass' : 'add' }));
}

/** The address of each chunk's run. */
async function buildRuns(
  { rows, keys, order, skipsNulls, only, place }: Side,
  setup: Omit<RunSetup, keyof KeySpec>,
  firstRow: number,
  job: Job,
): Promise<number[]> {
  const spec = { keys, order, skipsNulls, only, place };
  const ids = [...new Set(referencedIds([keys, order ?? [], only ?? []].flat()))];
  const outputs = await collect(
    runTasks(runTask, { ...spec, ...setup }, rows.assignments<ReturnType<typeof runTask.run>>(ids, job, firstRow), job),
  );
  for (const { losses } of outputs) job.report.lose(losses);
  return outputs.map(({ run }) => run);
}

/** Brings equal keys together, and fills the question's columns. */
export async function groupRows(sides: readonly Side[], question: Question, job: Job): Promise<void> {
  const sieves = planSieve(sides, job);
  const sifted = sieves.findIndex((sieve) => sieve?.role === 'pass');
  const partitionBits = Math.min(
    Math.max(Math.ceil(Math.log2(totalRows(sides) / PARTITION_ROWS)), 0),
    MAX_PARTITION_BITS,
  );
  const owner = newOwner();
  try {
    const addresses: number[][] = [];
    for (const index of sifted === 0 ? [1, 0] : sides.keys()) {
      addresses[index] = await buildRuns(
        sides[index],
        { owner, partitionBits, sieve: sieves[index] },
        totalRows(sides.slice(0, index)),
        job,
      );
    }
    const runs = job.keep(() => fixedColumn(addresses.flat().length, 4, allocateInts(addresses.flat())));
    await collect(
      runTasks(
        partitionTask,
        { runs, longOrder: hasLongOrder(sides[0]), question },
        partitionRanges(partitionBits),
        job,
      ),
    );
  } finally {
    releasePages(owner);
  }
}

/** For each row of all sides, the first row with an equal key. A row that takes no part leads itself. */
export async function findGroupIds(sides: readonly Side[], job: Job): Promise<Column> {
  const leaders = job.keep(() => kernels.sequence(totalRows(sides), 0, 1));
  if (!(await leadDenseKeys(sides, leaders, job))) await groupRows(sides, { kind: 'leaders', leaders }, job);
  return leaders;
}

export const isBelow = (numbers: Column, bound: number): Column =>
  compare('less', numbers, constantOf(bound, INT, numbers.length), INT);
export const leadsItself = (leaders: Column): Column =>
  compare('equal', leaders, kernels.sequence(leaders.length, 0, 1), INT);
