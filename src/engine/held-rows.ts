// Keyed operators hold their input's rows outside shared memory, and bring only the keys into it.
import { allocateInts } from '../columns/arena.js';
import { type Column, filledColumn, fixedColumn, nullColumn, sliceFixed } from '../columns/column.js';
import { kernels } from '../columns/kernels.js';
import { newOwner, releasePages } from '../columns/memory.js';
import { concat } from '../columns/select.js';
import { type ColumnId, type Expression, newColumnId, type Reference, referencedIds } from '../sql/expression.js';
import type { DataType } from '../types/data-type.js';
import { FlintheadError } from '../types/errors.js';
import { type Chunk, columnBytes, resize } from './chunk.js';
import type { Job } from './job.js';
import {
  hasLongOrder,
  keepTask,
  type KeySpec,
  partitionTask,
  type Question,
  type RunSetup,
  runTask,
} from './key-tasks.js';
import type { FrameInput } from './pipeline-frame.js';
import { type Assignment, collect, runTasks } from './schedule.js';

const MOST_ROWS = 2 ** 28;
/** A partition's entries and hash table fit a core's own cache. */
const PARTITION_ROWS = 16_384;
const MOST_PARTITION_BITS = 11;
const MOST_PARTITION_TASKS = 32;

export class HeldRows {
  readonly length: number;

  private constructor(readonly chunks: readonly Chunk[]) {
    this.length = chunks.reduce((total, chunk) => total + chunk.length, 0);
    if (this.length > MOST_ROWS)
      throw new FlintheadError(
        'LIMIT_EXCEEDED',
        `A step with keys takes at most ${MOST_ROWS} rows. Split the input by key.`,
      );
  }

  static async of(chunks: AsyncIterable<Chunk>, { spill }: Job): Promise<HeldRows> {
    const held: Chunk[] = [];
    for await (const chunk of resize(chunks)) {
      const sizes = new Map(Array.from(chunk.columns.keys(), (id) => [id, columnBytes(chunk, id)]));
      held.push({ ...(await spill.hold(chunk)), sizes });
    }
    return new HeldRows(held);
  }

  /** These rows with one more fixed-width column, of which they take the rows from `firstRow` on. */
  with(column: Column, type: DataType, firstRow = 0): [HeldRows, Reference] {
    const id = newColumnId();
    const chunks = this.chunks.map((chunk) => {
      const part = sliceFixed(column, firstRow, chunk.length);
      firstRow += chunk.length;
      return { ...chunk, resident: new Map(chunk.resident).set(id, part) };
    });
    return [new HeldRows(chunks), { kind: 'column', id, type }];
  }

  /** One for each chunk. Rows are numbered from `firstRow`. */
  *assignments<Output>(
    ids: readonly ColumnId[],
    job: Job,
    firstRow = 0,
  ): Generator<Assignment<FrameInput & { firstRow: number }, Output, Output>> {
    for (const [index, chunk] of this.chunks.entries()) {
      const start = firstRow;
      const input = (forWorker: boolean): FrameInput & { firstRow: number } => ({
        ...job.frameInput(chunk, ids, forWorker),
        firstRow: start,
      });
      yield { input, finish: (output) => output, following: this.chunks.length - 1 - index };
      firstRow += chunk.length;
    }
  }

  /** An expression's values for all rows, as one column in shared memory. */
  async gathered(expression: Expression, place: string, job: Job): Promise<Column> {
    const owner = newOwner();
    try {
      const parts = await collect(
        runTasks(
          keepTask,
          { expression, place, owner },
          this.assignments<Column>(referencedIds([expression]), job),
          job,
        ),
      );
      return job.keep(() => (parts.length ? concat(parts) : nullColumn(expression.type, 0)));
    } finally {
      releasePages(owner);
    }
  }
}

/** Rows and their keys. The rows of several sides are numbered on from one side to the next. */
export interface Side extends KeySpec {
  readonly rows: HeldRows;
  /** A row whose key the other side lacks need not meet the others of its key. */
  readonly onlyMatchesMatter?: boolean;
}

const totalRows = (sides: readonly Side[]): number => sides.reduce((total, side) => total + side.rows.length, 0);

function partitionRanges(bits: number): Assignment<readonly [number, number], void, void>[] {
  const count = Math.min(2 ** bits, MOST_PARTITION_TASKS);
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
  { rows, ...spec }: Side,
  setup: Omit<RunSetup, keyof KeySpec>,
  firstRow: number,
  job: Job,
): Promise<number[]> {
  const ids = [...new Set(referencedIds([spec.keys, spec.order ?? [], spec.only ?? []].flat()))];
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
    MOST_PARTITION_BITS,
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
export async function findLeaders(sides: readonly Side[], job: Job): Promise<Column> {
  const leaders = job.keep(() => kernels.sequence(totalRows(sides), 0, 1));
  await groupRows(sides, { kind: 'leaders', leaders }, job);
  return leaders;
}
