// Keyed operators hold their input's rows outside shared memory, and bring only the keys into it.
import { type Column, nullColumn, sliceFixed } from '../columns/column.js';
import { decode } from '../columns/decode.js';
import { isFlat, loadPieces } from '../columns/load-pieces.js';
import { newOwner, releasePages } from '../memory/pages.js';
import { concat } from '../columns/select.js';
import {
  type ColumnId,
  type Expression,
  newColumnId,
  type Reference,
  referencedIds,
} from '../sql/expressions/expression.js';
import type { DataType } from '../types/data-type.js';
import { at, FlintheadError } from '../types/errors.js';
import { type Chunk, columnBytes, resize } from './chunk.js';
import type { Job } from './job.js';
import { keepTask, type KeySpec } from './key-tasks.js';
import type { FrameInput } from './pipeline-frame.js';
import { type Assignment, collect, runTasks } from './schedule.js';
import type { Workspace } from './workspace.js';

const MAX_ROWS = 2 ** 28;

export class HeldRows {
  readonly length: number;

  private constructor(readonly chunks: readonly Chunk[]) {
    this.length = chunks.reduce((total, chunk) => total + chunk.length, 0);
    if (this.length > MAX_ROWS)
      throw new FlintheadError(
        'LIMIT_EXCEEDED',
        `A step with keys takes at most ${MAX_ROWS} rows. Split the input by key.`,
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
  async gathered(expression: Expression, place: string, job: Job, keeper: Job | Workspace = job): Promise<Column> {
    const pieces =
      expression.kind === 'column' ? this.chunks.flatMap(({ columns }) => columns.get(expression.id) ?? []) : [];
    if (pieces.length && pieces.every(isFlat)) return at(place, () => keeper.keep(() => decode(loadPieces(pieces))));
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
      return keeper.keep(() => (parts.length ? concat(parts) : nullColumn(expression.type, 0)));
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
