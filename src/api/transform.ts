import type { Table } from 'apache-arrow';
import { isTable, newTable, tableProvider } from '../exec/arrow/tables.js';
import type { Report } from '../exec/pipeline/report.js';
import { collect } from '../exec/scheduler/schedule.js';
import type { TableProvider } from '../plan/table-provider.js';
import type { CustomStep } from '../steps/custom.js';
import type { Step } from '../steps/index.js';
import { didYouMean, FlintheadError, quoteName } from '../types/errors.js';
import { explainPlan } from './explain.js';
import { prepareRun, type Run, RUN_OPTIONS, type RunOptions } from './run.js';

/** A step as data, or one of your own. */
export type PipelineStep = Step | CustomStep;

/** The options of `transform`. All are optional. */
export interface TransformOptions extends RunOptions {
  /** The other tables that steps name, such as the target of a merge. */
  readonly tables?: Readonly<Record<string, Table>> | undefined;
  /** Called once, after the last row, with the rows in and out and all that was lost on the way. */
  readonly onReport?: ((report: Report) => void) | undefined;
  /**
   * Called once with the rows that `onCastFailure: 'reject'` took out: their values before the
   * step, then `reject_step` and `reject_reason`.
   */
  readonly onRejects?: ((rejects: Table) => void) | undefined;
}

const OPTIONS: readonly string[] = [...RUN_OPTIONS, 'tables', 'onReport', 'onRejects'];

function sourceOf(table: unknown, what: string): TableProvider {
  if (!isTable(table)) throw new FlintheadError('INVALID_INPUT', `${what} must be a Table of apache-arrow.`);
  return tableProvider(table);
}

function prepare(input: Table, steps: readonly PipelineStep[], options: TransformOptions): Promise<Run> {
  const unknown = Object.keys(options).find((name) => !OPTIONS.includes(name));
  if (unknown !== undefined)
    throw new FlintheadError(
      'INVALID_OPTION',
      `There is no option ${quoteName(unknown)}.${didYouMean(unknown, OPTIONS)}`,
    );
  const tables = new Map(
    Object.entries(options.tables ?? {}).map(([name, table]) => [
      name,
      sourceOf(table, `The table ${quoteName(name)}`),
    ]),
  );
  return prepareRun(sourceOf(input, 'The input'), steps, tables, options);
}

/**
 * Runs steps on a table, and gives Spark's answer as a new table. The input is not changed, though
 * the result shares the buffers of columns that passed through untouched.
 */
export async function transform(
  input: Table,
  steps: readonly PipelineStep[],
  options: TransformOptions = {},
): Promise<Table> {
  if ((options.onCastFailure === 'reject') !== (options.onRejects !== undefined)) {
    throw new FlintheadError(
      'INVALID_OPTION',
      "`onCastFailure: 'reject'` and `onRejects` go together, so that no row is lost.",
    );
  }
  const run = await prepare(input, steps, options);
  const batches = await collect(run.batches());
  options.onReport?.(run.report());
  options.onRejects?.(await run.rejects());
  return newTable(run.schema, batches);
}

/**
 * The optimised plan and the output schema, as text. No row is read, unless a step infers its schema
 * from the data. The wording may change from release to release.
 */
export async function explain(
  input: Table,
  steps: readonly PipelineStep[],
  options: TransformOptions = {},
): Promise<string> {
  return explainPlan((await prepare(input, steps, options)).plan);
}
