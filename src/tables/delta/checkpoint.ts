// A checkpoint is a table's whole state at one version, as Parquet with one action a row.
import { storeFor } from '#stores';
import type { Column } from '../../columns/column.js';
import { decode } from '../../columns/decode.js';
import { type Data, loadData } from '../../columns/from-arrow.js';
import { standardData } from '../../columns/to-arrow.js';
import { fromValues, toValues } from '../../columns/values.js';
import { arrowSink } from '../../exec/arrow/sink.js';
import { batchProvider } from '../../exec/arrow/tables.js';
import { withRowsOf } from '../../exec/execute.js';
import { rangesOf } from '../../exec/pipeline/chunk.js';
import { startRuntime } from '../../exec/scheduler/runtime.js';
import { openParquet } from '../../formats/parquet/read/index.js';
import { writeParquet } from '../../formats/parquet/write/index.js';
import { guarded } from '../../memory/arena.js';
import type { ArrowBatch } from '../../plan/table-provider.js';
import { fromArrowType, toArrowField } from '../../types/arrow.js';
import type { DataType, StructField } from '../../types/data-type.js';
import { placed } from '../../types/errors.js';
import { readSchema } from '../../types/schema.js';
import type { Value } from '../../types/value.js';
import { type Action, isEnabled, type Metadata, type Snapshot } from './actions.js';
import { castColumnExactly } from './columns.js';
import { logPath, openStored, versionName, writeText } from './storage.js';

const TEXTS = 'map<string,string>';
const COLUMNS = readSchema(`
  txn struct<appId:string, version:bigint, lastUpdated:bigint>,
  add struct<path:string, partitionValues:${TEXTS}, size:bigint, modificationTime:bigint, dataChange:boolean,
    stats:string, tags:${TEXTS}>,
  remove struct<path:string, deletionTimestamp:bigint, dataChange:boolean, extendedFileMetadata:boolean,
    partitionValues:${TEXTS}, size:bigint, tags:${TEXTS}>,
  metaData struct<id:string, name:string, description:string, format:struct<provider:string, options:${TEXTS}>,
    schemaString:string, partitionColumns:array<string>, configuration:${TEXTS}, createdTime:bigint>,
  protocol struct<minReaderVersion:int, minWriterVersion:int, readerFeatures:array<string>, writerFeatures:array<string>>`);

const DEFAULT_INTERVAL = 10;
const BATCH_ACTIONS = 8192;
const DEFAULT_RETENTION_MS = 7 * 86_400_000;

function toJson(value: Value, type: DataType): unknown {
  if (value === null) return undefined;
  const parts = value as Value[];
  if (type.kind === 'struct')
    return Object.fromEntries(type.fields.map((field, index) => [field.name, toJson(parts[index], field.type)]));
  if (type.kind === 'map') return Object.fromEntries(parts as [string, string | null][]);
  return type.kind === 'bigint' ? Number(value) : value;
}

function fromJson(json: unknown, type: DataType): Value {
  if (json === undefined || json === null) return null;
  const record = json as Record<string, Value>;
  if (type.kind === 'struct') return type.fields.map((field) => fromJson(record[field.name], field.type));
  if (type.kind === 'map') return Object.entries(record);
  return type.kind === 'bigint' ? BigInt(json as number) : (json as Value);
}

export async function readCheckpoint(path: string, apply: (action: Action) => void): Promise<void> {
  await startRuntime();
  try {
    const source = await openParquet(await openStored(path));
    const present = source.fields.flatMap((field, index) =>
      COLUMNS.filter(({ name }) => name === field.name).map((column) => ({ ...column, index })),
    );
    await withRowsOf(source, { threads: 1 }, async ({ ids, into, job }) => {
      const fields = present.map(({ index }) => source.fields[index]);
      for await (const { columns } of into(
        arrowSink(
          present.map(({ index }) => ids[index]),
          fields,
          job,
        ),
      ))
        present.forEach(({ name, type }, position) => {
          const column = (): Column =>
            castColumnExactly(decode(loadData(columns[position])), fromArrowType(fields[position].type), type);
          for (const value of guarded(() => toValues(column(), type)))
            if (value !== null) apply({ [name]: toJson(value, type) });
        });
    });
  } catch (error) {
    throw placed(path, error);
  }
}

/** Tables that want their statistics in another form are left to their other writers. */
export function isCheckpointDue(version: number, metadata: Metadata): boolean {
  const { configuration } = metadata;
  const interval = Number(configuration?.['delta.checkpointInterval']) || DEFAULT_INTERVAL;
  const isPlain =
    configuration?.['delta.checkpoint.writeStatsAsJson'] !== 'false' &&
    !isEnabled(metadata, 'delta.checkpoint.writeStatsAsStruct');
  return isPlain && version > 0 && version % interval === 0;
}

export async function writeCheckpoint(snapshot: Snapshot): Promise<void> {
  const { root, version, protocol, metadata, progress } = snapshot;
  // JSON.parse has rounded such a number, and the commits still have it exactly.
  if (progress.some((txn) => !Number.isSafeInteger(txn.version))) return;
  const expiry = metadata.configuration?.['delta.deletedFileRetentionDuration'] ? 0 : Date.now() - DEFAULT_RETENTION_MS;
  const actions: Action[] = [
    { protocol },
    {
      metaData: {
        ...metadata,
        format: { options: {}, ...metadata.format },
        configuration: metadata.configuration ?? {},
      },
    },
    ...progress.map((txn) => ({ txn })),
    ...snapshot.files.map((add) => ({ add: { ...add, dataChange: false } })),
    ...snapshot.tombstones
      .filter(({ deletionTimestamp }) => (deletionTimestamp ?? 0) >= expiry)
      .map((remove) => ({ remove: { ...remove, dataChange: false } })),
  ];
  const fields = COLUMNS.map(({ name, type }) => toArrowField(name, type));
  function* batches(): Generator<ArrowBatch> {
    for (const { start, length } of rangesOf(actions.length, BATCH_ACTIONS)) {
      const rows = actions.slice(start, start + length);
      const columnOf = ({ name, type }: StructField): Data =>
        guarded(() =>
          standardData(
            fromValues(
              rows.map((action) => fromJson(action[name as keyof Action], type)),
              type,
            ),
            type,
          ),
        );
      yield { length, columns: COLUMNS.map(columnOf) };
    }
  }
  const path = logPath(root, versionName(version, 'checkpoint.parquet'));
  await withRowsOf(batchProvider(fields, batches, { isLarge: false }), { threads: 1 }, (rows) =>
    storeFor(path).put(path, writeParquet(rows, { options: {} })),
  );
  await writeText(logPath(root, '_last_checkpoint'), JSON.stringify({ version, size: actions.length }));
}
