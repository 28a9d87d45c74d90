import { Table } from 'apache-arrow';
import type { Report } from '../engine/report.js';
import { collect } from '../engine/schedule.js';
import { isTable, tableSource } from '../engine/tables.js';
import type { Source } from '../plan/plan.js';
import type { Step } from '../steps/index.js';
import { didYouMean, FlintheadError, quoteName } from '../types/errors.js';
import { prepareRun, RUN_OPTIONS, type RunOptions } from './run.js';

/** The options of `transform`. All are optional. */
export interface TransformOptions extends RunOptions {
  /** The other tables that steps name, such as the target of a merge. */
  readonly tables?: Readonly<Record<string, Table>> | undefined;
  /** Called once, after the last row, with the rows in and out and all that was lost on the way. */
  readonly onReport?: ((report: Report) => void) | undefined;
}

const OPTIONS: readonly string[] = [...RUN_OPTIONS, 'tables', 'onReport'];

function sourceOf(table: unknown, what: string): Source {
  if (!isTable(table)) throw new FlintheadError('INVALID_INPUT', `${what} must be a Table of apache-arrow.`);
  return tableSource(table);
}

/**
 * Runs steps on a table, and gives Spark's answer as a new table. The input is not changed, though
 * the result shares the buffers of columns that passed through untouched.
 */
export async function transform(input: Table, steps: readonly Step[], options: TransformOptions = {}): Promise<Table> {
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
  const run = await prepareRun(sourceOf(input, 'The input'), steps, tables, options);
  const batches = await collect(run.batches);
  options.onReport?.(run.report());
  return new Table(run.schema, batches);
}
