// Operators that need to know how many rows came before a morsel. No task knows that, so each ends a pipeline and starts another.
import { sliceFixed } from '../../../columns/column.js';
import { allRows, slice } from '../../../columns/select.js';
import { kernels } from '../../../memory/kernels.js';
import { type ColumnId, ROW_NUMBER } from '../../../sql/expressions/expression.js';
import type { Chunk } from '../../pipeline/chunk.js';
import type { Job } from '../../pipeline/job.js';
import type { Pipelines } from '../../pipeline/pipeline.js';
import { runPipelines } from '../../pipeline/run.js';
import { keepSink, type KeptChunk } from './keep.js';

type Columns = readonly { readonly id: ColumnId }[];

function truncated({ resident, unread, memory, release }: KeptChunk, length: number): Chunk {
  return memory.keep(() => ({
    length,
    release,
    resident: new Map(Array.from(resident, ([id, column]) => [id, slice(column, 0, length)])),
    unread: unread.map((columns) => ({
      ...columns,
      rows: columns.rows ? sliceFixed(columns.rows, 0, length) : allRows(length),
    })),
  }));
}

/** The first rows. Nothing more is asked of the input once they are there. */
export async function* limited(
  open: () => Promise<Pipelines>,
  columns: Columns,
  count: number,
  job: Job,
): AsyncGenerator<Chunk> {
  if (count === 0) return;
  for await (const chunk of runPipelines(await open(), keepSink(columns), job)) {
    yield chunk.length > count ? truncated(chunk, count) : chunk;
    if ((count -= chunk.length) <= 0) return;
  }
}

/** Adds the column `ROW_NUMBER`. */
export async function* numbered(pipelines: Pipelines, columns: Columns, job: Job): AsyncGenerator<Chunk> {
  let first = 0n;
  for await (const chunk of runPipelines(pipelines, keepSink(columns), job)) {
    const numbers = chunk.memory.keep(() => kernels.countFrom(first, chunk.length));
    yield { ...chunk, resident: new Map(chunk.resident).set(ROW_NUMBER, numbers) };
    first += BigInt(chunk.length);
  }
}
