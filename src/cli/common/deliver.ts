// Takes a run's rows to the output, and closes with the warnings, the summary and the report.
import { storeFor } from '#stores';
import type { RecordBatch } from 'apache-arrow';
import { resolve } from 'node:path';
import type { FileOptions } from '../../api/file-options.js';
import { FileRun } from '../../api/file-run.js';
import { show } from '../../api/show.js';
import { recordBatchesOf } from '../../exec/arrow/sink.js';
import { newTable } from '../../exec/arrow/tables.js';
import type { Report, Warning } from '../../exec/pipeline/report.js';
import type { Output } from '../../formats/common/format.js';
import { formatOfPath } from '../../formats/formats.js';
import { byteSinkOf } from '../../tables/endpoints.js';
import { findDeltaTable } from '../../tables/find-delta.js';
import { outputTo } from '../../tables/write.js';
import { type Given, UsageError } from './command.js';
import { type REPORT_FLAGS, type WRITE_FLAGS, writeOptionsOf } from './flags.js';
import { counted, print, showProgress, tell, tellWarnings } from './messages.js';
import { RejectsFile } from './rejects.js';

export type OutputFlags = Given<typeof WRITE_FLAGS & typeof REPORT_FLAGS>;

const SHOWN_ROWS = 40;

async function showOnTerminal(run: FileRun): Promise<Report> {
  const table = await run.consume(true, async (stream) => {
    const first: RecordBatch[] = [];
    let rows = 0;
    for await (const batch of recordBatchesOf(stream)) {
      if (rows < SHOWN_ROWS) first.push(batch.slice(0, Math.min(batch.numRows, SHOWN_ROWS - rows)));
      rows += batch.numRows;
    }
    return newTable(stream.schema, first);
  });
  const report = run.report();
  await print(show(table, { rows: SHOWN_ROWS }));
  if (report.rowsOut > SHOWN_ROWS) tell(`These are the first ${SHOWN_ROWS} rows. -o OUTPUT or a pipe gets them all.`);
  return report;
}

/** Undefined where the rows are shown as a table. */
async function outputOf(flags: OutputFlags): Promise<Output | undefined> {
  const { output = '-' } = flags;
  const options = writeOptionsOf(flags);
  const isPlain = flags.output === undefined && Object.values(options).every((value) => value === undefined);
  if (isPlain && process.stdout.isTTY) return undefined;
  const sink = await byteSinkOf(output === '-' ? process.stdout : output);
  const isCsv = options.excel || options.delimiter || options.header === false;
  const isNamed = formatOfPath(sink.path) || (sink.path && (await findDeltaTable(sink.path)));
  const fallback = isNamed ? undefined : isCsv ? 'csv' : sink.canRestart ? undefined : 'jsonl';
  return outputTo(sink, { ...options, format: options.format ?? fallback });
}

/** Only OUTPUT may replace an input. */
export function refuseOverwriting({ output, rejects, report }: OutputFlags, inputs: readonly string[]): void {
  const taken = [...inputs, output ?? '-'].map((path) => resolve(path));
  for (const [flag, path] of Object.entries({ rejects, report })) {
    if (path === undefined) continue;
    if (path === '-' || taken.includes(resolve(path)))
      throw new UsageError(`--${flag} needs a file of its own, not ${path}.`);
    taken.push(resolve(path));
  }
}

export async function writeReport(path: string | undefined, report: object): Promise<void> {
  if (path === undefined) return;
  await storeFor(path).put(path, [new TextEncoder().encode(`${JSON.stringify(report, null, 2)}\n`)]);
}

/** `open` is given the options that reporting needs, and also returns the warnings from before the run. */
export async function deliver(
  flags: OutputFlags,
  inputPaths: readonly string[],
  open: (options: FileOptions, model: Output['model']) => Promise<readonly [FileRun, readonly Warning[]]>,
): Promise<void> {
  refuseOverwriting(flags, inputPaths);
  const output = await outputOf(flags);
  const write = output ? (run: FileRun) => run.write(output) : showOnTerminal;
  const rejects = flags.rejects === undefined ? undefined : new RejectsFile(flags.rejects, flags.excel);
  const printsToTerminal = (flags.output ?? '-') === '-' && process.stdout.isTTY && output;
  const [run, earlier] = await open(
    {
      onProgress: flags.quiet || printsToTerminal ? undefined : showProgress,
      onMalformed: rejects && ((record) => rejects.add(record)),
      onRejects: rejects && ((table) => rejects.write(table)),
    },
    output?.model,
  );
  const { rowsIn, rowsOut, skipped } = await FileRun.with(Promise.resolve(run), write).finally(() =>
    tellWarnings([...earlier, ...run.report().warnings]),
  );
  const seconds = Number((performance.now() / 1000).toFixed(2));
  const warnings = [...earlier, ...run.report().warnings];
  await writeReport(flags.report, { rowsIn, rowsOut, rejected: rejects?.count ?? 0, skipped, seconds, warnings });
  if (rejects?.count) tell(`warning: ${counted(rejects.count, 'record')} went to ${rejects.path}`);
  const target = (flags.output ?? '-') === '-' ? '' : ` to ${flags.output}`;
  if (skipped && !flags.quiet)
    tell(
      `Filters skipped ${counted(skipped.rows, 'row')}: ${counted(skipped.rowGroups, 'row group')} and ${counted(skipped.pages, 'page')}.`,
    );
  if (!flags.quiet) tell(`${counted(rowsIn, 'row')} in, ${counted(rowsOut, 'row')} out${target}, ${seconds} s`);
}
