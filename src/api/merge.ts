import type { Table } from 'apache-arrow';
import type { FileInputs } from './file-options.js';
import type { MergeOptions, MergeReport } from './merge-options.js';

/**
 * Upserts rows into the Delta table or the file at a path, by the rules of MergeIntoTarget. The target
 * changes wholly or not at all. The input's rows are held in memory.
 */
export async function mergeInto(
  input: FileInputs | Table,
  target: string,
  options: MergeOptions,
): Promise<MergeReport> {
  return (await import('./merge-job.js')).merge(target, options, async (reading) =>
    (await import('./file-run.js')).FileRun.open(input, options.steps ?? [], reading),
  );
}
