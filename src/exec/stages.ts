// The parts of a fused pipeline that cannot wait until a column is asked for.
import type { Column } from '../columns/column.js';
import { not, trueFlags } from '../columns/flags.js';
import { kernels } from '../memory/kernels.js';
import { compare } from '../columns/keys.js';
import { intsAt } from '../memory/pages.js';
import { expand, flaggedRows, gather } from '../columns/select.js';
import { constantOf, valueAt } from '../columns/values.js';
import type { Discards } from '../plan/plan.js';
import type { Generation } from '../sql/expressions/deferred.js';
import type { ColumnId, Expression } from '../sql/expressions/expression.js';
import { MAX_SAMPLES } from '../sql/expressions/failures.js';
import { INT } from '../types/data-type.js';
import { showValue } from '../types/value.js';
import type { PipelineFrame } from './pipeline-frame.js';

export type Stage =
  /** Computes columns before a later stage changes the rows. */
  | { readonly kind: 'compute'; readonly ids: readonly ColumnId[] }
  | {
      readonly kind: 'filter';
      readonly condition: Expression;
      readonly place: string;
      readonly discards?: Discards | undefined;
    }
  | { readonly kind: 'explode'; readonly generation: Generation; readonly place: string }
  /** Gives each row as many times as its count says. */
  | { readonly kind: 'repeat'; readonly counts: Expression; readonly place: string };

export function stageExpressions(stage: Stage): Expression[] {
  switch (stage.kind) {
    case 'compute':
      return [];
    case 'filter':
      return stage.discards ? [stage.condition, stage.discards.sample] : [stage.condition];
    case 'repeat':
      return [stage.counts];
    case 'explode':
      return [stage.generation.lists];
  }
}

/** The columns that a stage adds to the frame. */
export function stageResults(stage: Stage): ColumnId[] {
  return stage.kind === 'explode' ? stage.generation.columns.map(({ id }) => id) : [];
}

function explode(frame: PipelineFrame, generation: Generation, place: string): PipelineFrame {
  const { outer, numbered, spread, columns } = generation;
  const lists = expand(frame.compute(generation.lists, place));
  const rows = kernels.repeatRows(kernels.explodedCounts(lists, outer));
  const numbers = (withinList: boolean): Column => kernels.explodedElements(lists, outer, rows.length, withinList);
  const [stored] = lists.children;
  const elements = rows.length === stored.length ? stored : gather(stored, { ...numbers(false), distinct: true });
  const added = [...(numbered ? [numbers(true)] : []), ...(spread ? elements.children : [elements])];
  return frame.select(rows, new Map(columns.map(({ id }, index) => [id, added[index]])));
}

function reportDiscards(frame: PipelineFrame, kept: Column, { reason, sample }: Discards, place: string): void {
  const dropped = flaggedRows(not(kept));
  if (dropped.length === 0) return;
  const values = frame.compute(sample, place);
  const samples = Array.from(intsAt(dropped.values, Math.min(dropped.length, MAX_SAMPLES)), (row) =>
    showValue(valueAt(values, sample.type, row), sample.type),
  );
  frame.losses.push({ place, unit: 'row', reason, count: dropped.length, samples });
}

export function runStage(frame: PipelineFrame, stage: Stage): PipelineFrame {
  switch (stage.kind) {
    case 'compute':
      for (const id of stage.ids) frame.column(id);
      return frame;
    case 'filter': {
      const kept = trueFlags(frame.compute(stage.condition, stage.place));
      if (stage.discards) reportDiscards(frame, kept, stage.discards, stage.place);
      return frame.select(flaggedRows(kept));
    }
    case 'explode':
      return explode(frame, stage.generation, stage.place);
    case 'repeat': {
      const counts = frame.compute(stage.counts, stage.place);
      const once = kernels.countFlags(compare('equal', counts, constantOf(1, INT, frame.length), INT));
      return once === frame.length ? frame : frame.select(kernels.repeatRows(counts));
    }
  }
}
