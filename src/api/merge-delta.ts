// A merge into a Delta table. The keys alone tell which files hold matches, and only those are written again.
import { type DataType, Field, Int32, type Table } from 'apache-arrow';
import { tableProvider } from '../exec/arrow/tables.js';
import type { Warning } from '../exec/pipeline/report.js';
import { collect } from '../exec/scheduler/schedule.js';
import type { Split, TableProvider } from '../plan/table-provider.js';
import { literal } from '../sql/expressions/expression.js';
import type { Snapshot } from '../tables/delta/index.js';
import { scanMapped } from '../tables/listing/mapped.js';
import { INT } from '../types/data-type.js';
import { requireColumn } from '../types/names.js';
import { keyRangeOf, within } from './key-range.js';
import { checkRunOptions, countingRows, prepareRun, type RunOptions } from './run.js';

type Delta = typeof import('../tables/delta/index.js');

export interface Merging {
  readonly rows: Table;
  readonly step: { readonly target: string; readonly joinCols: readonly string[]; readonly nullSafe: boolean };
  readonly running: RunOptions;
}

export interface Merged {
  readonly inserted: number;
  readonly version?: number;
  readonly warnings: readonly Warning[];
}

/** The origin of the input's rows. The table's files count from 0. */
const INPUT = -1;

/** The key columns of some sources, as `key0` and so on, and then `origin`. `counts` gets the rows of each origin. */
function keysByOrigin(
  model: TableProvider,
  origins: Iterable<readonly [number, () => TableProvider]>,
  names: readonly string[],
  counts: Map<number, number>,
): TableProvider {
  const keys = [...new Set(names.map((name) => model.fields.indexOf(requireColumn(model.fields, name))))];
  const origin = new Field<DataType>('origin', new Int32(), true);
  return {
    fields: [...keys.map((index, position) => model.fields[index].clone({ name: `key${position}` })), origin],
    statistics: model.statistics,
    async *scan(request): AsyncGenerator<Split> {
      for (const [number, open] of origins) {
        counts.set(number, 0);
        const provider = countingRows(open(), (rows) => counts.set(number, (counts.get(number) ?? 0) + rows));
        yield* scanMapped(provider, [...keys, literal(number, INT)], request);
      }
    },
  };
}

/** Merges the keys alone. A file holds a match if fewer of its rows come out than went in. */
async function findMatches(
  delta: Delta,
  base: Snapshot,
  { rows, step, running }: Merging,
): Promise<{ matched: Snapshot['files']; inserted: number }> {
  const before = new Map<number, number>();
  const range = step.nullSafe ? undefined : await keyRangeOf(rows, delta.tableRows(base), step.joinCols);
  const parts = base.files.map(
    (file, index) => [index, () => within(delta.tableRows({ ...base, files: [file] }), range)] as const,
  );
  const target = keysByOrigin(delta.tableRows(base), parts, step.joinCols, before);
  const input = keysByOrigin(tableProvider(rows), [[INPUT, () => tableProvider(rows)]], step.joinCols, new Map());
  const steps = [
    { ...step, joinCols: input.fields.slice(0, -1).map(({ name }) => name) },
    { type: 'GroupBy', groupings: ['origin'], aggregations: ['count(1)'] },
  ];
  const after = new Map<number, number>();
  for await (const batch of (await prepareRun(input, steps, new Map([[step.target, target]]), running)).batches())
    for (let row = 0; row < batch.numRows; row++)
      after.set(batch.getChildAt(0)?.get(row) as number, Number(batch.getChildAt(1)?.get(row)));
  const total = (counts: Map<number, number>): number => [...counts.values()].reduce((sum, count) => sum + count, 0);
  return {
    matched: base.files.filter((_, index) => (after.get(index) ?? 0) !== before.get(index)),
    inserted: total(after) - total(before),
  };
}

async function attempt(
  delta: Delta,
  root: string,
  base: Snapshot | undefined,
  partitionBy: readonly string[] | undefined,
  merging: Merging,
): Promise<Merged | undefined> {
  const { rows, step, running } = merging;
  const plan = (files: Snapshot['files']): ReturnType<typeof prepareRun> => {
    const target = base ? delta.tableRows({ ...base, files }) : { ...tableProvider(rows), scan: () => [] };
    return prepareRun(tableProvider(rows), [step], new Map([[step.target, target]]), running);
  };
  // Planning checks the columns before a file is read.
  const { schema } = await plan([]);
  const metadata = base ? delta.grownMetadata(base.metadata, schema) : delta.newMetadata(schema, partitionBy ?? []);
  delta.requirePartitioning(metadata, base && partitionBy);
  const matches = base && (await findMatches(delta, base, merging));
  const removed = matches?.matched ?? [];
  const run = await plan(removed);
  if (base?.metadata === metadata && removed.length === 0 && matches?.inserted === 0) {
    // No row comes out, but the discarded ones are reported.
    await collect(run.batches());
    return { inserted: 0, version: base.version, warnings: run.report().warnings };
  }
  const warnings: Warning[] = [];
  const predicate = step.joinCols.map((name) => `target.${name} = source.${name}`).join(' AND ');
  const change = { root, base, metadata, removed, isBlindAppend: false, operation: 'MERGE', parameters: { predicate } };
  const context = {
    options: {},
    timeZone: checkRunOptions(running).timeZone,
    warn: (message: string) => warnings.push({ place: root, message, count: 0, samples: [] }),
  };
  const version = await run.withRows((merged) => delta.applyChange(change, merged, context));
  const report = run.report();
  return version === undefined
    ? undefined
    : { inserted: matches?.inserted ?? report.rowsOut, version, warnings: [...report.warnings, ...warnings] };
}

/** Whenever another writer commits first, the table is read again. */
export function mergeIntoDelta(
  delta: Delta,
  root: string,
  first: Snapshot | undefined,
  partitionBy: readonly string[] | undefined,
  merging: Merging,
): Promise<Merged> {
  let attempts = 0;
  return delta.untilCommitted(async () =>
    attempt(delta, root, attempts++ ? await delta.loadForWriting(root) : first, partitionBy, merging),
  );
}
