// The work behind merge.ts. The input goes through its steps once, and is then merged as often as it takes.
import { storeFor } from '#stores';
import { Schema, type Table } from 'apache-arrow';
import { newTable } from '../exec/arrow/tables.js';
import { startRuntime } from '../exec/scheduler/runtime.js';
import { checkOptions, FLAG, invalidOption, NAMES } from '../formats/check-options.js';
import { formatOfPath } from '../formats/formats.js';
import { isMissing } from '../storage/object-store.js';
import { byteSinkOf } from '../tables/endpoints.js';
import { findDeltaTable, loadDelta } from '../tables/find-delta.js';
import { outputTo } from '../tables/write.js';
import { FlintheadError, placed } from '../types/errors.js';
import type { FileOptions } from './file-options.js';
import { FileRun, withModel } from './file-run.js';
import { type Merged, mergeIntoDelta, type Merging } from './merge-delta.js';
import type { MergeOptions, MergeReport } from './merge-options.js';

const MERGE_STEP = /^step \d+ \(MergeIntoTarget\)/;

interface Target {
  /** What the input's types should suit. */
  readonly model: Table | string | undefined;
  merge(merging: Merging): Promise<Merged>;
}

const missing = (): FlintheadError =>
  new FlintheadError('PATH_NOT_FOUND', 'There is no such table or file. Give `create` (--create) to make it.');

async function fileTarget(path: string, exists: boolean, reading: FileOptions): Promise<Target> {
  const output = await outputTo(await byteSinkOf(path), {});
  return {
    model: exists ? path : undefined,
    async merge({ rows, step, running }) {
      const options = { ...reading, ...running };
      const count = [{ type: 'GroupBy', aggregations: ['count(1)'] }];
      const before = exists
        ? await FileRun.with(FileRun.open(path, count, options), async (run) => {
            await run.toTable();
            return run.report().rowsIn;
          })
        : 0;
      const tables = { [step.target]: exists ? path : newTable(rows.schema, []) };
      const { rowsOut, warnings } = await FileRun.with(FileRun.open(rows, [step], { ...options, tables }), (run) =>
        run.write(output),
      );
      return { inserted: rowsOut - before, warnings };
    },
  };
}

async function findTarget(
  path: string,
  { create, partitionBy, allStrings, encoding, decimal, nullValue }: MergeOptions,
): Promise<Target> {
  const store = storeFor(path, 'Use the step MergeIntoTarget.');
  const table = await findDeltaTable(path);
  if (table?.version !== undefined) throw invalidOption('An earlier version of a table cannot be written to.');
  const found = table
    ? undefined
    : await store.head(path).catch((error: unknown) => {
        if (!isMissing(error)) throw error;
      });
  if (found ? found.kind !== 'folder' : !table && formatOfPath(path)) {
    if (!found && !create) throw missing();
    if (partitionBy) throw invalidOption('`partitionBy` is for Delta tables, but the target is a file.');
    return fileTarget(path, !!found, { allStrings, encoding, decimal, nullValue });
  }
  const delta = await loadDelta();
  const base = await delta.loadForWriting(path);
  if (!base && !create) throw missing();
  return {
    model: base && newTable(new Schema([...delta.tableRows(base).fields]), []),
    merge: (merging) => mergeIntoDelta(delta, path, base, partitionBy, merging),
  };
}

/** The user wrote no merge step, so the target stands in its place. */
function inTarget(error: unknown, target: string): unknown {
  if (!(error instanceof FlintheadError) || !error.place || !MERGE_STEP.test(error.place)) return placed(target, error);
  const place = error.place.replace(MERGE_STEP, () => target);
  return new FlintheadError(error.code, error.message.slice(`${error.place}: `.length), { place, cause: error.cause });
}

/** `openInput` opens the input with its steps. */
export async function merge(
  path: string,
  options: MergeOptions,
  openInput: (options: FileOptions) => Promise<FileRun>,
): Promise<MergeReport> {
  if (typeof path !== 'string' || !path) throw invalidOption('The target must be a path.');
  if (!options?.on) throw invalidOption('Give `on` (--on), the columns of the key.');
  const { on, create, partitionBy, nullSafe, addNewColumns, ...others } = options;
  checkOptions(
    { on, create, partitionBy, nullSafe, addNewColumns },
    { on: NAMES, create: FLAG, partitionBy: NAMES, nullSafe: FLAG, addNewColumns: FLAG },
  );
  const reading = { ...others };
  delete reading.steps;
  const fail = (error: unknown): never => {
    const isUsage = error instanceof FlintheadError && error.code === 'INVALID_OPTION';
    throw isUsage ? error : inTarget(error, path);
  };
  await startRuntime();
  const target = await findTarget(path, options).catch(fail);
  const [rows, read] = await FileRun.with(openInput(withModel(reading, target.model)), async (run) => {
    const table = await run.toTable();
    return [table, run.report()] as const;
  });
  const { threads, timeZone, spillAfterBytes, signal } = reading;
  const step = {
    type: 'MergeIntoTarget',
    target: 'target',
    joinCols: on,
    nullSafe: !!nullSafe,
    addNewColumns: !!addNewColumns,
  };
  const { warnings, ...merged } = await target
    .merge({ rows, step, running: { threads, timeZone, spillAfterBytes, signal } })
    .catch(fail);
  const discarded = warnings.find(({ place, count }) => count && MERGE_STEP.test(place))?.count ?? 0;
  const all = [
    ...read.warnings,
    ...warnings.map((warning) => ({ ...warning, place: warning.place.replace(MERGE_STEP, () => path) })),
  ];
  return {
    ...merged,
    updated: rows.numRows - discarded - merged.inserted,
    discarded,
    // A file that is the target is opened more than once.
    warnings: [...new Map(all.map((warning) => [JSON.stringify(warning), warning])).values()],
  };
}
