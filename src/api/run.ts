// One run of a pipeline, from sources to record batches. Everything public is built on this.
import { platform } from '#platform';
import { type RecordBatch, type Schema, Table } from 'apache-arrow';
import type { Chunk } from '../engine/chunk.js';
import { execute } from '../engine/execute.js';
import { Job } from '../engine/job.js';
import { workerFailure } from '../engine/pool.js';
import { type Report, ReportBuilder } from '../engine/report.js';
import { startRuntime } from '../engine/runtime.js';
import { collect } from '../engine/schedule.js';
import { isTable, tableSource, toRecordBatches, toSchema } from '../engine/tables.js';
import { explained } from '../engine/task.js';
import type { Plan, Source } from '../plan/plan.js';
import type { Settings } from '../sql/expression.js';
import { requireZone } from '../sql/time/zones.js';
import { planPipeline } from '../steps/pipeline.js';
import { didYouMean, FlintheadError, quoteName } from '../types/errors.js';

/** How a pipeline runs. */
export interface RunOptions {
  /** How many threads may work, the calling one included. The default is the number of cores, up to 16. */
  readonly threads?: number | undefined;
  /** Spark's ANSI mode: a failed cast, an overflow or a division by zero is an error, not null. */
  readonly ansi?: boolean | undefined;
  /** The session's time zone, such as `Europe/Paris` or `+01:00`. The default is UTC. */
  readonly timeZone?: string | undefined;
  /** Stops the run, which then rejects with the signal's reason. */
  readonly signal?: AbortSignal | undefined;
}

export const RUN_OPTIONS = ['threads', 'ansi', 'timeZone', 'signal'] as const;

export interface Run {
  readonly plan: Plan;
  readonly schema: Schema;
  /** Does the work as it is read. It can be read once. */
  readonly batches: AsyncGenerator<RecordBatch>;
  /** Complete once the batches have ended. */
  report(): Report;
}

/** The main thread copies every batch in, so it cannot feed more. */
const MOST_DEFAULT_THREADS = 16;
const MOST_THREADS = 256;

function checkOptions({ threads = 1, ansi = false, timeZone = 'UTC' }: RunOptions): Settings {
  const invalid = (message: string): FlintheadError => new FlintheadError('INVALID_OPTION', message);
  if (!Number.isInteger(threads) || threads < 1 || threads > MOST_THREADS)
    throw invalid(`\`threads\` must be a whole number from 1 to ${MOST_THREADS}, but is ${threads}.`);
  if (typeof ansi !== 'boolean') throw invalid('`ansi` must be true or false.');
  if (typeof timeZone !== 'string') throw invalid('`timeZone` must be a string.');
  requireZone(timeZone);
  return { ansi, timeZone, now: BigInt(Date.now()) * 1000n };
}

function findTable(reference: unknown, tables: ReadonlyMap<string, Source>): Source | undefined {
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
  const settings = checkOptions(options);
  options.signal?.throwIfAborted();
  await startRuntime();
  const report = new ReportBuilder();
  let { isLarge } = input;
  const table = (reference: unknown): Source | undefined => {
    const source = findTable(reference, tables);
    isLarge ||= source?.isLarge ?? false;
    return source;
  };
  const threads = (): number =>
    isLarge ? (options.threads ?? Math.min(platform.coreCount(), MOST_DEFAULT_THREADS)) : 1;
  const chunksOf = (plan: Plan): AsyncGenerator<Chunk> => execute(plan, new Job(threads(), options.signal, report));
  const materialize = async (plan: Plan): Promise<Source> => {
    const schema = toSchema(plan.schema);
    const chunks = await collect(chunksOf(plan));
    return tableSource(
      new Table(
        schema,
        chunks.flatMap((chunk) => toRecordBatches(chunk, plan.schema, schema)),
      ),
    );
  };
  const warn = (place: string, message: string): void => report.warn(place, message);
  const plan = await planPipeline(countingRows(input, report), steps, { settings, table, warn, materialize }).catch(
    (error: unknown) => {
      throw options.signal?.aborted ? error : explained(error);
    },
  );
  const schema = toSchema(plan.schema, input.metadata);

  async function* batches(): AsyncGenerator<RecordBatch> {
    for await (const chunk of chunksOf(plan)) {
      report.rowsOut += chunk.length;
      yield* toRecordBatches(chunk, plan.schema, schema);
    }
    const failure = threads() > 1 ? workerFailure() : undefined;
    if (failure !== undefined)
      report.warn('threads', `Workers could not start, so one thread did the work: ${failure}`);
  }
  return { plan, schema, batches: batches(), report: () => report.build() };
}
