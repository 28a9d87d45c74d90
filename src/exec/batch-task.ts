import { withScratch } from '../memory/arena.js';
import { type Buffers, exportColumn } from '../columns/export.js';
import type { ColumnId, Reference } from '../sql/expressions/expression.js';
import { type Definition, type FrameInput, PipelineFrame } from './pipeline-frame.js';
import type { PlacedWarning } from './report.js';
import { runStage, type Stage } from './stages.js';
import { task } from './task.js';

/** Operators that work row by row, fused. */
export interface Program {
  readonly definitions: ReadonlyMap<ColumnId, Definition>;
  readonly stages: readonly Stage[];
  /** The columns to give: those that the program makes, and those that it passes on. */
  readonly made: readonly Reference[];
  readonly passed: readonly Reference[];
}

export interface BatchInput extends FrameInput {
  /** If several rows grow into more than this, the task gives up, and they are tried again in parts. */
  readonly maxRows: number;
}

export interface BatchOutput {
  readonly length: number;
  readonly gaveUp?: boolean;
  readonly made: readonly Buffers[];
  /** Left out if every row stayed, since the input's own data then serves. */
  readonly passed: readonly Buffers[] | undefined;
  readonly losses: readonly PlacedWarning[];
}

export const batchTask = task('batch', (program: Program, input: BatchInput): BatchOutput => {
  let frame = PipelineFrame.of(input, program.definitions);
  for (const stage of program.stages) {
    frame = runStage(frame, stage);
    if (frame.length > input.maxRows && input.length > 1)
      return { length: frame.length, gaveUp: true, made: [], passed: [], losses: [] };
  }
  const { length, losses } = frame;
  if (length === 0) return { length, made: [], passed: [], losses };
  const made = program.made.map(({ id, type }) => exportColumn(frame.column(id), type));
  // Each column reuses the memory of the last, which is still in the cache.
  const passed =
    frame.inputRows && program.passed.map(({ id, type }) => withScratch(() => exportColumn(frame.original(id), type)));
  return { length, made, passed, losses };
});
