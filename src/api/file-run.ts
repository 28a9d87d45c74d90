// A run over files. Their types rest on a sample at first, so the run may have to start again with wider ones.
import type { Table } from 'apache-arrow';
import { tableOfRows } from '../exec/arrow/sink.js';
import { isTable, tableProvider } from '../exec/arrow/tables.js';
import type { Report, Warning } from '../exec/pipeline/report.js';
import type { RowStream } from '../exec/pipeline/sink.js';
import { startRuntime } from '../exec/scheduler/runtime.js';
import { checkReadOptions, invalidOption } from '../formats/check-options.js';
import type { FileProvider, Output } from '../formats/common/format.js';
import type { Reading } from '../formats/open.js';
import { withCommonTypes } from '../tables/listing/common-types.js';
import { FlintheadError } from '../types/errors.js';
import { isRecord } from '../types/schema.js';
import type { FileOptions, Progress } from './file-options.js';
import { FileSet, type Inputs } from './file-set.js';
import { checkRunOptions, prepareRun, type Run, RUN_OPTIONS, threadCount, watchingRows } from './run.js';

const OTHER_OPTIONS = [...RUN_OPTIONS, 'tables', 'onProgress', 'onReport', 'onMalformed', 'onRejects'];
/** Among the tables, the name of one that the rows will be written into, and whose types the input should suit. */
const MODEL = '(target)';
const UNKNOWN_NAME = /^(?:UNRESOLVED_COLUMN|FIELD_NOT_FOUND)/;

/** By its code, since a step that reads while it is planned adds its place to errors. */
const isTooNarrow = (error: unknown): boolean => error instanceof FlintheadError && error.code === 'SCHEMA_CHANGED';

export function withModel<Options extends FileOptions>(options: Options, model: Table | string | undefined): Options {
  return model ? { ...options, tables: { ...options.tables, [MODEL]: model } } : options;
}

export class FileRun {
  private readonly reading: Reading;
  private readonly sets: FileSet[] = [];
  /** The input, and the other tables by their names. */
  private readonly tables = new Map<string | undefined, FileSet | Table>();
  private readonly warnings = new Map<string, Warning>();
  private openingWarnings = 0;
  private phase: Progress['phase'] = 'inferring';
  private rowsOut = 0;
  private totalBytes: number | undefined;

  private current: Run | undefined;

  private constructor(
    private readonly steps: unknown,
    private readonly options: FileOptions,
  ) {
    const { signal, onMalformed } = options;
    const { timeZone } = checkRunOptions(options);
    checkReadOptions(options, OTHER_OPTIONS);
    if (options.onCastFailure === 'reject' && !options.onRejects)
      throw invalidOption("`onCastFailure: 'reject'` needs `onRejects` (--rejects), so that no row is lost.");
    const warn = (place: string, message: string): void =>
      void this.warnings.set(`${place}\n${message}`, { place, message, count: 0, samples: [] });
    this.reading = { timeZone, execution: { threads: threadCount(options), signal }, warn, onMalformed };
  }

  /** The caller must `close` the run. */
  static async open(input: Inputs | Table, steps: unknown, options: FileOptions, name = 'the input'): Promise<FileRun> {
    const run = new FileRun(steps, options);
    await run.openTables(input, name).catch((error: unknown) => {
      run.close();
      throw run.cause(error);
    });
    return run;
  }

  /** Opens a run for as long as `work` takes. */
  static async with<T>(opening: Promise<FileRun>, work: (run: FileRun) => Promise<T>): Promise<T> {
    const run = await opening;
    try {
      return await work(run);
    } catch (error) {
      throw run.cause(error);
    } finally {
      run.close();
    }
  }

  /** An abort is the cause of whatever fails after it. */
  cause(error: unknown): unknown {
    return this.options.signal?.aborted ? this.options.signal.reason : error;
  }

  close(): void {
    for (const set of this.sets) set.close();
  }

  /** The checked pipeline. If `isFinal`, whole files have been read for their types, so it never has to start again. */
  async prepare(isFinal: boolean): Promise<Run> {
    // A stream cannot be read twice, so neither can the files beside it.
    if (this.options.scanAll || this.sets.some((set) => set.hasStream)) await this.inferFully();
    const run = await this.plan().catch(async (error: unknown) => {
      const isUnknown = error instanceof FlintheadError && UNKNOWN_NAME.test(error.code);
      const mayHelp = isTooNarrow(error) || (isUnknown && this.sets.some((set) => set.mayGainFields));
      if (mayHelp && (await this.inferFully())) return this.plan();
      throw error;
    });
    return isFinal && (await this.inferFully()) ? this.plan() : run;
  }

  /** A prepared run's rows, which tell of their progress and hand over the rejects before they end. */
  watched(run: Run, rows: RowStream): RowStream {
    this.begin('running');
    const onRows = (count: number): void => {
      this.rowsOut += count;
      this.tellProgress();
    };
    return watchingRows(rows, onRows, async () => {
      this.options.signal?.throwIfAborted();
      await this.options.onRejects?.(await run.rejects());
    });
  }

  /** Gives the rows to `use`. If that `canRestart`, it may be called a second time after its rows have failed. */
  async consume<T>(canRestart: boolean, use: (rows: RowStream) => Promise<T>): Promise<T> {
    const attempt = (run: Run): Promise<T> => run.withRows((rows) => use(this.watched(run, rows)));
    const result = await attempt(await this.prepare(!canRestart)).catch(async (error: unknown) => {
      if (canRestart && isTooNarrow(error) && (await this.inferFully())) return attempt(await this.plan());
      throw error;
    });
    this.options.onReport?.(this.report());
    return result;
  }

  toTable(): Promise<Table> {
    return this.consume(true, tableOfRows);
  }

  async write(output: Output): Promise<Report> {
    const { timeZone, warn } = this.reading;
    await this.consume(output.canRestart, (rows) =>
      output.write(rows, { timeZone, warn: (message) => warn(output.path || 'the output', message) }),
    );
    return this.report();
  }

  report(): Report {
    const report = this.current?.report() ?? { rowsIn: 0, rowsOut: 0, warnings: [] };
    return { ...report, warnings: [...this.warnings.values(), ...report.warnings] };
  }

  private async openTables(input: Inputs | Table, inputName: string): Promise<void> {
    const { tables = {}, allStrings, encoding, decimal, nullValue, signal } = this.options;
    signal?.throwIfAborted();
    await startRuntime();
    for (const [name, given] of [[undefined, input] as const, ...Object.entries(tables)]) {
      if (isTable(given)) {
        this.tables.set(name, given);
        continue;
      }
      const set = new FileSet(this.reading, () => this.tellProgress());
      this.sets.push(set);
      this.tables.set(name, set);
      if (name === undefined) await set.open(given, inputName, this.options);
      else await set.open(given, `the table ${name}`, { allStrings, encoding, decimal, nullValue });
    }
    this.openingWarnings = this.warnings.size;
  }

  private async plan(): Promise<Run> {
    const sources = new Map<string | undefined, FileProvider>();
    for (const [name, table] of this.tables)
      sources.set(name, table instanceof FileSet ? table.source() : tableProvider(table));
    // The rows of a merge's input and target end up in the same columns.
    const targets = [this.steps].flat().map((step) => (isRecord(step) ? step.target : undefined));
    const alike = [...sources].filter(([name]) => name === undefined || name === MODEL || targets.includes(name));
    if (alike.length > 1)
      withCommonTypes(alike.map(([, source]) => source)).forEach((source, index) =>
        sources.set(alike[index][0], source),
      );

    const input = sources.get(undefined) as FileProvider;
    sources.delete(undefined);
    return (this.current = await prepareRun(input, this.steps, sources as Map<string, FileProvider>, this.options));
  }

  /** Reads whole files for their types, and tells whether any needed that. */
  private async inferFully(): Promise<boolean> {
    if (this.sets.every((set) => set.isFullyInferred)) return false;
    for (const key of [...this.warnings.keys()].slice(this.openingWarnings)) this.warnings.delete(key);
    this.begin('inferring');
    for (const set of this.sets) await set.inferFully(this.reading.execution);
    return true;
  }

  private begin(phase: Progress['phase']): void {
    [this.phase, this.rowsOut] = [phase, 0];
    const total = this.sets.reduce((sum, set) => sum + (set.totalBytes ?? Infinity), 0);
    this.totalBytes = total < Infinity ? total : undefined;
    for (const set of this.sets) if (!set.hasStream) set.bytesRead = 0;
  }

  private tellProgress(): void {
    const { phase, rowsOut, totalBytes } = this;
    const read = this.sets.reduce((sum, set) => sum + set.bytesRead, 0);
    this.options.onProgress?.({ phase, bytesRead: Math.min(read, totalBytes ?? read), totalBytes, rowsOut });
  }
}
