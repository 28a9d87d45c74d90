// One run of a pipeline, from sources to record batches. Everything public is built on this.
import { platform } from '#platform';
import type { RecordBatch, Schema, Table } from 'apache-arrow';
import { execute } from '../exec/execute.js';
import { Job } from '../exec/job.js';
import { workerFailure } from '../exec/pool.js';
import { type Report, ReportBuilder } from '../exec/report.js';
import { startRuntime } from '../exec/runtime.js';
import { yieldIfDue, collect } from '../exec/schedule.js';
import { Spill } from '../exec/spill.js';
import { batchOf, isTable, newTable, tableSource, toRecordBatches, toSchema } from '../exec/tables.js';
import { explained } from '../exec/task.js';
import type { Plan, Source } from '../plan/plan.js';
import type { Settings } from '../sql/expressions/expression.js';
import { requireZone } from '../sql/time/zones.js';
import { type Planning, planPipeline } from '../steps/pipeline.js';
import { didYouMean, FlintheadError, quoteName } from '../types/errors.js';
import { rejectsPlan } from './rejects.js';

/** How a pipeline runs. */
export interface RunOptions {
  /** How many threads may work, the calling one included. The default is the number of cores, up to 16. */
  readonly threads?: number | undefined;
  /** Spark's ANSI mode: a failed cast, an overflow or a division by zero is an error, not null. */
  readonly ansi?: boolean | undefined;
  /** The session's time zone, such as `Europe/Paris` or `+01:00`. The default is UTC. */
  readonly timeZone?: string | undefined;
  /**
   * In a browser, the URL of the folder from which the `TimeZone` step reads geo-tz's data, by HTTP
   * range. There is no default. Node reads the installed package instead.
   */
  readonly timeZoneDataUrl?: string | undefined;
  /**
   * What becomes of a row in which a cast fails, outside ANSI mode: the value becomes null and is
   * reported (the default), the row goes to the rejects, or the run fails.
   */
  readonly onCastFailure?: 'null' | 'reject' | 'fail' | undefined;
  /**
   * In Node, how many bytes of rows the steps with keys may hold in memory before they use a
   * temporary file. The default is 512 MiB for files, and no limit for tables that are in memory anyway.
   */
  readonly spillAfterBytes?: number | undefined;
  /** Stops the run, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal | undefined;
}

export const RUN_OPTIONS = [
  'threads',
  'ansi',
  'timeZone',
  'timeZoneDataUrl',
  'onCastFailure',
  'spillAfterBytes',
  'signal',
] as const;

export interface Run {
  readonly plan: Plan;
  readonly schema: Schema;
  /** Does the work as it is read. It can be read once. */
  readonly batches: AsyncGenerator<RecordBatch>;
  /** Complete once the batches have ended. */
  report(): Report;
  /** The rows that `onCastFailure: 'reject'` took out, once the batches have ended. */
  rejects(): Promise<Table>;
}

/** The main thread copies every batch in, so it cannot feed more. */
const MAX_DEFAULT_THREADS = 16;
const MAX_THREADS = 256;
const SPILL_AFTER_BYTES = 512 * 2 ** 20;

export function checkRunOptions({
  threads = 1,
  ansi = false,
  timeZone = 'UTC',
  timeZoneDataUrl = '',
  onCastFailure = 'null',
  spillAfterBytes = 0,
}: RunOptions): Settings {
  const invalid = (message: string): FlintheadError => new FlintheadError('INVALID_OPTION', message);
  if (!Number.isInteger(threads) || threads < 1 || threads > MAX_THREADS)
    throw invalid(`\`threads\` must be a whole number from 1 to ${MAX_THREADS}, but is ${threads}.`);
  if (typeof ansi !== 'boolean') throw invalid('`ansi` must be true or false.');
  if (typeof timeZone !== 'string') throw invalid('`timeZone` must be a string.');
  if (typeof timeZoneDataUrl !== 'string') throw invalid('`timeZoneDataUrl` must be a string.');
  if (!['null', 'reject', 'fail'].includes(onCastFailure))
    throw invalid("`onCastFailure` must be 'null', 'reject' or 'fail'.");
  if (typeof spillAfterBytes !== 'number' || !(spillAfterBytes >= 0))
    throw invalid('`spillAfterBytes` must be a number that is not negative.');
  requireZone(timeZone);
  return { ansi, timeZone, now: BigInt(Date.now()) * 1000n };
}

export function threadCount({ threads }: RunOptions): number {
  return threads ?? Math.min(platform.coreCount(), MAX_DEFAULT_THREADS);
}

export function findTable(reference: unknown, tables: ReadonlyMap<string, Source>): Source | undefined {
  if (typeof reference !== 'string') return isTable(reference) ? tableSource(reference) : undefined;
  const source = tables.get(reference);
  if (source) return source;
  const hint = didYouMean(reference, tables.keys()) || ' Give it in `tables`, or with --table.';
  throw new FlintheadError('TABLE_OR_VIEW_NOT_FOUND', `There is no table ${quoteName(reference)}.${hint}`);
}

function countingRows(source: Source, report: ReportBuilder): Source {
  return {
    ...source,
    async *read(columns, execution) {
      for await (const batch of source.read(columns, execution)) {
        report.rowsIn += batch.length;
        yield batch;
        await yieldIfDue();
      }
    },
  };
}

/** Checks the whole pipeline. No row is read until the batches are. */
export async function prepareRun(
  input: Source,
  steps: unknown,
  tables: ReadonlyMap<string, Source>,
  options: RunOptions,
): Promise<Run> {
  const settings = checkRunOptions(options);
  options.signal?.throwIfAborted();
  await startRuntime();
  const report = new ReportBuilder();
  let { isLarge, inMemory } = input;
  const table = (reference: unknown): Source | undefined => {
    const source = findTable(reference, tables);
    isLarge ||= source?.isLarge ?? false;
    if (source && !source.inMemory) inMemory = false;
    return source;
  };
  const threads = (): number => (isLarge ? threadCount(options) : 1);
  async function* batchesOf(plan: Plan, schema = toSchema(plan.schema)): AsyncGenerator<RecordBatch> {
    for await (const chunk of execute(
      plan,
      new Job(
        threads(),
        options.signal,
        report,
        new Spill(options.spillAfterBytes ?? (inMemory ? Infinity : SPILL_AFTER_BYTES)),
      ),
    ))
      yield* toRecordBatches(chunk, plan.schema, schema);
  }
  const tableOf = async (plan: Plan): Promise<Table> => newTable(toSchema(plan.schema), await collect(batchesOf(plan)));
  const planning: Planning = {
    settings,
    table,
    onCastFailure: options.onCastFailure ?? 'null',
    timeZoneDataUrl: options.timeZoneDataUrl || undefined,
    warn: (place, message) => report.warn(place, message),
    materialize: async (plan) => tableSource(await tableOf(plan)),
    stream: (plan) => ({
      fields: toSchema(plan.schema).fields,
      isLarge,
      async *read(columns) {
        for await (const batch of batchesOf(plan)) yield batchOf(batch, columns);
      },
    }),
  };
  const plan = await planPipeline(countingRows(input, report), steps, planning).catch((error: unknown) => {
    throw options.signal?.aborted ? error : explained(error);
  });
  const schema = toSchema(plan.schema, input.metadata);

  async function* batches(): AsyncGenerator<RecordBatch> {
    for await (const batch of batchesOf(plan, schema)) {
      report.rowsOut += batch.numRows;
      yield batch;
    }
    const failure = threads() > 1 ? workerFailure() : undefined;
    if (failure !== undefined)
      report.warn('threads', `Workers could not start, so one thread did the work: ${failure}`);
  }
  return {
    plan,
    schema,
    batches: batches(),
    report: () => report.build(),
    rejects: () => tableOf(rejectsPlan(report, settings)),
  };
}
