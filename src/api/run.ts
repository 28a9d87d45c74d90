// One run of a pipeline, from sources to record batches. Everything public is built on this.
import { platform } from '#platform';
import type { RecordBatch, Schema, Table } from 'apache-arrow';
import { recordBatchesOf } from '../exec/arrow/sink.js';
import { batchProvider, isTable, newTable, tableProvider, wholeBatch } from '../exec/arrow/tables.js';
import { rowsOf } from '../exec/execute.js';
import { Job } from '../exec/pipeline/job.js';
import { type Report, ReportBuilder } from '../exec/pipeline/report.js';
import type { RowStream } from '../exec/pipeline/sink.js';
import { startRuntime } from '../exec/scheduler/runtime.js';
import { collect, yieldIfDue } from '../exec/scheduler/schedule.js';
import { workerFailure } from '../exec/scheduler/workers.js';
import { toSchema } from '../plan/logical/build.js';
import type { Plan } from '../plan/logical/plan.js';
import type { ArrowBatch, Skipped, Split, TableProvider } from '../plan/table-provider.js';
import type { Settings } from '../sql/expressions/expression.js';
import { requireZone } from '../sql/time/zones.js';
import type { DataAccess } from '../steps/common/step.js';
import { type Planning, planPipeline } from '../steps/pipeline.js';
import { didYouMean, explained, FlintheadError, quoteName } from '../types/errors.js';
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
   * temporary file. The default is 512 MiB for files and 2 GiB for tables. Columns that can be read again,
   * from a table or a Parquet file, are not held at all.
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
  /** Gives the rows to `use`, which does the work as it reads them. They can be had once. */
  withRows<T>(use: (rows: RowStream) => Promise<T>): Promise<T>;
  /** The same rows, as Arrow data. `wrap` may watch them on their way. */
  batches(wrap?: (rows: RowStream) => RowStream): AsyncGenerator<RecordBatch>;
  /** Complete once the batches have ended. */
  report(): Report;
  /** The rows that `onCastFailure: 'reject'` took out, once the batches have ended. */
  rejects(): Promise<Table>;
}

/** The calling thread schedules every task, and cannot feed more. */
const MAX_DEFAULT_THREADS = 16;
const MAX_THREADS = 256;
const SPILL_AFTER_BYTES = 512 * 2 ** 20;
/** For tables in memory, spilling only keeps what was computed from them within WebAssembly's 4 GiB. */
const SPILL_IN_MEMORY_AFTER_BYTES = 2 * 2 ** 30;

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

export function findTable(reference: unknown, tables: ReadonlyMap<string, TableProvider>): TableProvider | undefined {
  if (typeof reference !== 'string') return isTable(reference) ? tableProvider(reference) : undefined;
  const source = tables.get(reference);
  if (source) return source;
  const hint = didYouMean(reference, tables.keys()) || ' Give it in `tables`, or with --table.';
  throw new FlintheadError('TABLE_OR_VIEW_NOT_FOUND', `There is no table ${quoteName(reference)}.${hint}`);
}

/** Tells of a provider's rows as they are read or skipped. */
export function countingRows(provider: TableProvider, count: (rows: number) => void): TableProvider {
  return {
    ...provider,
    async *scan(request) {
      const onSkip = (skipped: Skipped): void => {
        count(skipped.rows);
        request.onSkip(skipped);
      };
      for await (const split of provider.scan({ ...request, onSkip })) {
        const onRead: Split['onRead'] = (length, findings) => {
          split.onRead?.(length, findings);
          count(length);
        };
        count(split.length ?? 0);
        yield split.length === undefined ? { ...split, onRead } : split;
        await yieldIfDue();
      }
    },
  };
}

/** Tells of each morsel that reaches the sink, and calls `onEnd` after the last. */
export function watchingRows(rows: RowStream, onRows: (count: number) => void, onEnd: () => unknown): RowStream {
  return {
    ...rows,
    async *into(sink) {
      yield* rows.into({
        ...sink,
        combine(part, context) {
          onRows(context.length);
          return sink.combine(part, context);
        },
      });
      await onEnd();
    },
  };
}

/** Checks the whole pipeline. No row is read until the batches are. */
export async function prepareRun(
  input: TableProvider,
  steps: unknown,
  tables: ReadonlyMap<string, TableProvider>,
  options: RunOptions,
): Promise<Run> {
  const settings = checkRunOptions(options);
  options.signal?.throwIfAborted();
  await startRuntime();
  const report = new ReportBuilder();
  let { isLarge, inMemory } = input.statistics;
  const table = (reference: unknown): TableProvider | undefined => {
    const provider = findTable(reference, tables);
    isLarge ||= provider?.statistics.isLarge ?? false;
    if (provider && !provider.statistics.inMemory) inMemory = false;
    return provider;
  };

  function newJob(): Job {
    const limit = options.spillAfterBytes ?? (inMemory ? SPILL_IN_MEMORY_AFTER_BYTES : SPILL_AFTER_BYTES);
    return new Job(isLarge ? threadCount(options) : 1, options.signal, report, limit);
  }

  async function* batchesOf(rowsIn: (job: Job) => RowStream): AsyncGenerator<RecordBatch> {
    const job = newJob();
    try {
      yield* recordBatchesOf(rowsIn(job));
    } finally {
      job.end();
    }
  }
  const tableOf = async (plan: Plan): Promise<Table> =>
    newTable(toSchema(plan.schema), await collect(batchesOf((job) => rowsOf(plan, job))));

  const data: DataAccess = {
    async materialize(plan) {
      const rows = await tableOf(plan);
      return { provider: tableProvider(rows), batches: rows.batches.map(wholeBatch) };
    },
    mapBatches(plan, fields, map) {
      async function* mapped(): AsyncGenerator<ArrowBatch> {
        for await (const batch of batchesOf((job) => rowsOf(plan, job))) yield* await map(wholeBatch(batch));
      }
      return batchProvider(fields, mapped, { isLarge });
    },
  };
  const planning: Planning = {
    settings,
    table,
    data,
    onCastFailure: options.onCastFailure ?? 'null',
    timeZoneDataUrl: options.timeZoneDataUrl || undefined,
    warn: (place, message) => report.warn(place, message),
  };
  const counted = countingRows(input, (rows) => (report.rowsIn += rows));
  const plan = await planPipeline(counted, steps, planning).catch((error: unknown) => {
    throw options.signal?.aborted ? error : explained(error);
  });
  const schema = toSchema(plan.schema, input.metadata);

  function resultRows(job: Job): RowStream {
    const warnOfWorkers = (): void => {
      const failure = job.threads > 1 ? workerFailure() : undefined;
      if (failure !== undefined)
        report.warn('threads', `Workers could not start, so one thread did the work: ${failure}`);
    };
    return watchingRows(rowsOf(plan, job, schema), (rows) => (report.rowsOut += rows), warnOfWorkers);
  }

  return {
    plan,
    schema,
    async withRows(use) {
      const job = newJob();
      try {
        return await use(resultRows(job));
      } finally {
        job.end();
      }
    },
    batches: (wrap = (rows) => rows) => batchesOf((job) => wrap(resultRows(job))),
    report: () => report.build(),
    rejects: () => tableOf(rejectsPlan(report, settings)),
  };
}
