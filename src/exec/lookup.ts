import type { Data } from '../columns/from-arrow.js';
import type { Lookup, WarningListener } from '../plan/plan.js';
import { placed } from '../types/errors.js';
import { type Chunk, resize } from './chunk.js';
import type { Job } from './job.js';
import { yieldIfDue } from './schedule.js';
import { alignedBatches } from './tables.js';

export async function* lookedUp(plan: Lookup, chunks: AsyncIterable<Chunk>, job: Job): AsyncGenerator<Chunk> {
  const { place } = plan;
  const lose: WarningListener = (loss) => job.report.lose([{ ...loss, place, unit: 'value' }]);
  for await (const chunk of resize(chunks)) {
    await yieldIfDue();
    job.signal?.throwIfAborted();
    const pieces: Data[] = [];
    try {
      for (const batch of alignedBatches(chunk, plan.args)) pieces.push(await plan.find(batch, lose));
    } catch (error) {
      throw placed(place, error);
    }
    yield { ...chunk, columns: new Map(chunk.columns).set(plan.result, pieces) };
  }
}
