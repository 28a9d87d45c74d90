// Takes a run's rows to the output, and closes with the warnings, the summary and the report.
import { files } from '#files';
import type { RecordBatch } from 'apache-arrow';
import { resolve } from 'node:path';
import type { FileOptions } from '../api/file-options.js';
import { FileRun } from '../api/file-run.js';
import { show } from '../api/show.js';
import type { Report, Warning } from '../engine/report.js';
import { newTable } from '../engine/tables.js';
import { sinkOf } from '../io/endpoints.js';
import { formatOfPath } from '../io/formats.js';
import { bytesInput } from '../io/input.js';
import { encoderFor } from '../io/write.js';
import { type Given, UsageError } from './command.js';
import { type REPORT_FLAGS, type WRITE_FLAGS, writeOptionsOf } from './flags.js';
import { counted, print, showProgress, tell, tellWarnings } from './messages.js';
import { RejectsFile } from './rejects.js';

export type OutputFlags = Given<typeof WRITE_FLAGS & typeof REPORT_FLAGS>;

const SHOWN_ROWS = 40;

async function showOnTerminal(run: FileRun): Promise<Report> {
  const table = await run.consume(true, async (batches, schema) => {
    const first: RecordBatch[] = [];
    let rows = 0;
    for await (const batch of batches) {
      if (rows < SHOWN_ROWS) first.push(batch.slice(0, Math.min(batch.numRows, SHOWN_ROWS - rows)));
      rows += batch.numRows;
    }
    return newTable(schema, first);
  });
  const report = run.report();
  await print(show(table, { rows: SHOWN_ROWS }));
  if (report.rowsOut > SHOWN_ROWS) tell(`These are the first ${SHOWN_ROWS} rows. -o OUTPUT or a pipe gets them all.`);
  return report;
}

async function writerOf(flags: OutputFlags): Promise<(run: FileRun) => Promise<Report>> {
  const { output = '-' } = flags;
  const options = writeOptionsOf(flags);
  const isPlain = flags.output === undefined && Object.values(options).every((value) => value === undefined);
  if (isPlain && process.stdout.isTTY) return showOnTerminal;
  const sink = await sinkOf(output === '-' ? process.stdout : output);
  const isCsv = options.excel || options.delimiter || options.header === false;
  const format = options.format ?? formatOfPath(sink.path) ?? (isCsv ? 'csv' : sink.canRestart ? undefined : 'jsonl');
  const encode = await encoderFor(sink.path, { ...options, format });
  return (run) => run.write(sink, encode);
}

/** Only OUTPUT may replace an input. */
function refuseOverwriting({ output, rejects, report }: OutputFlags, inputs: readonly string[]): void {
  const taken = [...inputs, output ?? '-'].map((path) => resolve(path));
  for (const [flag, path] of Object.entries({ rejects, report })) {
    if (path === undefined) continue;
    if (path === '-' || taken.includes(resolve(path)))
      throw new UsageError(`--${flag} needs a file of its own, not ${path}.`);
    taken.push(resolve(path));
  }
}

/** `open` is given the options that reporting needs, and also returns the warnings from before the run. */
export async function deliver(
  flags: OutputFlags,
  inputPaths: readonly string[],
  open: (options: FileOptions) => Promise<readonly [FileRun, readonly Warning[]]>,
): Promise<void> {
  refuseOverwriting(flags, inputPaths);
  const write = await writerOf(flags);
  const rejects = flags.rejects === undefined ? undefined : new RejectsFile(flags.rejects, flags.excel);
  const printsToTerminal = (flags.output ?? '-') === '-' && process.stdout.isTTY && write !== showOnTerminal;
  const [run, earlier] = await open({
    onProgress: flags.quiet || printsToTerminal ? undefined : showProgress,
    onMalformed: rejects && ((record) => rejects.add(record)),
    onRejects: rejects && ((table) => rejects.write(table)),
  });
  const { rowsIn, rowsOut } = await FileRun.with(Promise.resolve(run), write).finally(() =>
    tellWarnings([...earlier, ...run.report().warnings]),
  );
  const seconds = Number((performance.now() / 1000).toFixed(2));
  if (flags.report !== undefined) {
    const warnings = [...earlier, ...run.report().warnings];
    const text = JSON.stringify({ rowsIn, rowsOut, rejected: rejects?.count ?? 0, seconds, warnings }, null, 2);
    await files.write(flags.report, bytesInput('', new TextEncoder().encode(`${text}\n`)).chunks());
  }
  if (rejects?.count) tell(`warning: ${counted(rejects.count, 'record')} went to ${rejects.path}`);
  const target = (flags.output ?? '-') === '-' ? '' : ` to ${flags.output}`;
  if (!flags.quiet) tell(`${counted(rowsIn, 'row')} in, ${counted(rowsOut, 'row')} out${target}, ${seconds} s`);
}
