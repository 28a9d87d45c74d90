// A lookup runs on the calling thread, on Arrow data, since it may have to wait for data of its own.
import { toSchema } from '../../plan/logical/build.js';
import type { Lookup, WarningListener } from '../../plan/logical/plan.js';
import type { ArrowBatch } from '../../plan/table-provider.js';
import { placed } from '../../types/errors.js';
import { arrowSink } from '../arrow/sink.js';
import { arrowSplits } from '../arrow/splits.js';
import { type Chunk, indexesOf, splitChunk } from '../pipeline/chunk.js';
import type { Job } from '../pipeline/job.js';
import type { Pipelines } from '../pipeline/pipeline.js';
import { runPipelines } from '../pipeline/run.js';
import { yieldIfDue } from '../scheduler/schedule.js';

export async function* lookedUp(plan: Lookup, pipelines: Pipelines, job: Job): AsyncGenerator<Chunk> {
  const { place, input, args, result } = plan;
  const ids = input.schema.map(({ id }) => id);
  const warn: WarningListener = (warning) => job.report.add([{ ...warning, place, unit: 'value' }]);

  async function* batches(): AsyncGenerator<ArrowBatch> {
    for await (const { length, columns } of runPipelines(
      pipelines,
      arrowSink(ids, toSchema(input.schema).fields, job),
      job,
    )) {
      await yieldIfDue();
      job.signal?.throwIfAborted();
      try {
        yield {
          length,
          columns: [
            ...columns,
            await plan.find({ length, columns: args.map(({ id }) => columns[ids.indexOf(id)]) }, warn),
          ],
        };
      } catch (error) {
        throw placed(place, error);
      }
    }
  }

  const all = [...ids, result];
  const indexes = indexesOf(all);
  for await (const split of arrowSplits(batches(), [...all.keys()])) yield splitChunk(split, indexes);
}
