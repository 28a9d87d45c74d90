// The parallel parts of sorts, joins, aggregations and windows.
import { withOwner, withScratch } from '../memory/arena.js';
import { type Column, fixedColumn } from '../columns/column.js';
import { type Buffers, exportColumn } from '../columns/export.js';
import { kernels } from '../memory/kernels.js';
import { encodeKeys } from '../columns/keys.js';
import type { Owner } from '../memory/pages.js';
import { concat, gather, type Rows } from '../columns/select.js';
import { intColumn, namesItself } from '../columns/sort.js';
import { type Aggregation, type SortKey, callInputs, type WindowCall } from '../sql/expressions/deferred.js';
import type { Expression, Reference } from '../sql/expressions/expression.js';
import type { Ranks } from '../sql/aggregates/definition.js';
import { runAggregate } from '../sql/aggregates/run.js';
import type { DataType } from '../types/data-type.js';
import { at } from '../types/errors.js';
import { type FrameInput, PipelineFrame } from './pipeline-frame.js';
import type { PlacedWarning } from './report.js';
import { task } from './task.js';

/** Where a task leaves what it makes, and which step it works for. */
interface Keeping {
  readonly owner: Owner;
  readonly place: string;
}

export const sortEntriesTask = task(
  'sort-entries',
  (
    setup: Keeping & { keys: readonly SortKey[]; entries: Column },
    input: FrameInput & { firstRow: number },
  ): PlacedWarning[] => {
    const frame = PipelineFrame.of(input);
    const parts = setup.keys.map((key) => ({
      ...key,
      column: frame.compute(key.expression, setup.place),
      type: key.expression.type,
    }));
    const keys = encodeKeys(parts, frame.length);
    withOwner(setup.owner, () => kernels.writeSortEntries(setup.entries, input.firstRow, keys));
    return frame.losses;
  },
);

export const sortRangesTask = task('sort-ranges', (entries: Column, ranges: readonly number[]): void => {
  kernels.sortRanges(entries, intColumn(ranges), 0);
});

/** A column of all rows, in the form in which they came. */
export interface StoredColumn {
  readonly column: Column;
  readonly type: DataType;
}

function take(columns: readonly StoredColumn[], rows: Rows): Buffers[] {
  return columns.map(({ column, type }) => withScratch(() => exportColumn(gather(column, rows), type)));
}

export const takeTask = task('take', take);

export interface JoinSetup {
  readonly passed: readonly Reference[];
  readonly table: readonly StoredColumn[];
  /** The table's rows, listed by their leaders. */
  readonly matches: Column;
  readonly outer: boolean;
}

/** Some of the pairs that one chunk of the input gives. */
export interface JoinInput extends FrameInput {
  readonly leaders: Column;
  readonly first: number;
  readonly count: number;
}

export interface JoinOutput {
  /** Left out if each row stands once, since the input's own data then serves. */
  readonly passed: readonly Buffers[] | undefined;
  readonly table: readonly Buffers[];
}

export const joinTask = task('join', (setup: JoinSetup, input: JoinInput): JoinOutput => {
  const rows = fixedColumn(input.count, 4);
  const tableRows = kernels.joinPairs(input.leaders, setup.matches, setup.outer, input.first, rows);
  const isSame = rows.length === input.length && kernels.countFlags(namesItself(rows)) === rows.length;
  const frame = PipelineFrame.of(input).select(rows);
  return {
    passed: isSame
      ? undefined
      : setup.passed.map(({ id, type }) => withScratch(() => exportColumn(frame.original(id), type))),
    table: take(setup.table, tableRows),
  };
});

export const argumentsTask = task(
  'summary-arguments',
  (
    setup: Keeping & { expressions: readonly Expression[] },
    input: FrameInput,
  ): { columns: Column[]; losses: PlacedWarning[] } => {
    const frame = PipelineFrame.of(input);
    const computed = setup.expressions.map((expression) => frame.compute(expression, setup.place));
    return { columns: withOwner(setup.owner, () => computed.map((column) => concat([column]))), losses: frame.losses };
  },
);

export interface Arrangement extends Ranks {
  /** The rows, group by group; left out if that is how they stand. */
  readonly rows?: Rows;
}

export interface AggregateWork {
  readonly call: Aggregation | WindowCall;
  /** For each of the call's inputs, its values chunk by chunk. */
  readonly inputs: readonly (readonly Column[])[];
}

export const aggregateTask = task(
  'summary',
  (setup: Keeping & Arrangement, { call, inputs }: AggregateWork): Column => {
    const columns = new Map(
      callInputs(call).map((expression, index) => {
        const whole = inputs[index].length === 1 ? inputs[index][0] : concat(inputs[index]);
        return [expression, setup.rows ? gather(whole, setup.rows) : whole];
      }),
    );
    const result = at(setup.place, () => runAggregate(call, (expression) => columns.get(expression) as Column, setup));
    return withOwner(setup.owner, () => concat([result]));
  },
);
