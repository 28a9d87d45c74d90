// One change of a table: new files first, and then the log entry that makes them the next version.
import type { Schema } from 'apache-arrow';
import type { RowStream } from '../../exec/pipeline/sink.js';
import type { WriteContext } from '../../formats/common/format.js';
import { fromArrowType } from '../../types/arrow.js';
import { type StructField, structOf } from '../../types/data-type.js';
import { FlintheadError } from '../../types/errors.js';
import { requireColumn } from '../../types/names.js';
import type { Action, AddFile, Metadata, Snapshot } from './actions.js';
import { isCheckpointDue, writeCheckpoint } from './checkpoint.js';
import { DataFiles } from './data-files.js';
import { protocolFor, requireFits, requireRemovable, requireWritable } from './protocol.js';
import { declare, schemaOf } from './schema.js';
import { loadSnapshot } from './snapshot.js';
import { logPath, makeLogFolder, removeIfEmpty, requireRoomForTable, versionName, writeText } from './storage.js';

const MAX_ATTEMPTS = 100;
const MAX_BACKOFF_MS = 1000;

export interface Change {
  readonly root: string;
  /** The version that it rests on, or none for a new table. */
  readonly base: Snapshot | undefined;
  readonly metadata: Metadata;
  readonly removed: readonly AddFile[];
  /** It has read nothing of the table, so it can follow any commit that leaves the schema alone. */
  readonly isBlindAppend: boolean;
  /** For the table's history. */
  readonly operation: string;
  readonly parameters: Readonly<Record<string, string>>;
}

export const fieldsOf = (schema: Schema): StructField[] =>
  schema.fields.map(({ name, type }) => ({ name, type: fromArrowType(type) }));

/** The newest version, if it can be written to; undefined where a table can be made. */
export async function loadForWriting(root: string): Promise<Snapshot | undefined> {
  const snapshot = await loadSnapshot(root);
  if (snapshot) requireWritable(snapshot);
  else await requireRoomForTable(root);
  return snapshot;
}

/** With a new schema and partitioning. All else of `old` is kept. */
export function newMetadata(schema: Schema, partitionBy: readonly string[], old?: Metadata): Metadata {
  const fields = fieldsOf(schema);
  return {
    ...(old ?? {
      id: crypto.randomUUID(),
      format: { provider: 'parquet', options: {} },
      configuration: {},
      createdTime: Date.now(),
    }),
    schemaString: JSON.stringify(declare(structOf(fields), undefined)),
    partitionColumns: [...new Set(partitionBy.map((name) => requireColumn(fields, name).name))],
  };
}

/** For a schema that has the table's fields, and perhaps more after them. */
export function grownMetadata(old: Metadata, schema: Schema): Metadata {
  const { declared } = schemaOf(old);
  const textOf = (fields: readonly StructField[]): string => JSON.stringify(declare(structOf(fields), declared));
  const schemaString = textOf(fieldsOf(schema));
  return schemaString === textOf(schemaOf(old).fields) ? old : { ...old, schemaString };
}

export function requirePartitioning({ partitionColumns }: Metadata, wanted: readonly string[] | undefined): void {
  if (!wanted || wanted.join().toLowerCase() === partitionColumns.join().toLowerCase()) return;
  const actual = partitionColumns.length ? `partitioned by ${partitionColumns.join(', ')}` : 'not partitioned';
  throw new FlintheadError(
    'DELTA_METADATA_MISMATCH',
    `The table is ${actual}. Leave out \`partitionBy\` (--partition-by).`,
  );
}

function commitText(
  { base, metadata, removed, isBlindAppend, operation, parameters }: Change,
  added: readonly AddFile[],
): string {
  const timestamp = Date.now();
  const actions: Action[] = [
    {
      commitInfo: {
        timestamp,
        operation,
        operationParameters: parameters,
        readVersion: base?.version,
        isBlindAppend,
        engineInfo: 'flinthead',
      },
    },
    ...(base ? [] : [{ protocol: protocolFor(metadata) }]),
    ...(metadata === base?.metadata ? [] : [{ metaData: metadata }]),
    ...removed.map(({ path, partitionValues, size }) => ({
      remove: {
        path,
        deletionTimestamp: timestamp,
        dataChange: true,
        extendedFileMetadata: true,
        partitionValues,
        size,
      },
    })),
    ...added.map((add) => ({ add })),
  ];
  return actions.map((action) => `${JSON.stringify(action)}\n`).join('');
}

/** Calls `attempt` until it gives something, retrying with jittered backoff. */
export async function untilCommitted<T>(attempt: () => Promise<T | undefined>): Promise<T> {
  for (let count = 1; count <= MAX_ATTEMPTS; count++) {
    const result = await attempt();
    if (result !== undefined) return result;
    await new Promise((resolve) => setTimeout(resolve, Math.random() * Math.min(10 * 2 ** count, MAX_BACKOFF_MS)));
  }
  throw new FlintheadError(
    'DELTA_CONCURRENT_WRITE',
    `Other writers came first ${MAX_ATTEMPTS} times. Nothing was changed; try again.`,
  );
}

const layoutOf = ({ schemaString, partitionColumns }: Metadata): string =>
  JSON.stringify([schemaString, partitionColumns]);

/** The new version, or undefined if another writer's commit has made the change stale. */
async function commit(
  first: Change,
  added: readonly AddFile[],
  signal: AbortSignal | undefined,
): Promise<number | undefined> {
  let change = first;
  const { version } = await untilCommitted<{ version?: number }>(async () => {
    signal?.throwIfAborted();
    const next = (change.base?.version ?? -1) + 1;
    if (await writeText(logPath(change.root, versionName(next, 'json')), commitText(change, added), true))
      return { version: next };
    const base = change.isBlindAppend ? await loadForWriting(change.root) : undefined;
    if (!base || layoutOf(base.metadata) !== layoutOf(change.metadata)) return {};
    change = { ...change, base, metadata: base.metadata };
    return undefined;
  });
  return version;
}

/** The commit stands whatever happens here. */
async function checkpoint(root: string, version: number, { warn }: WriteContext): Promise<void> {
  try {
    await writeCheckpoint((await loadSnapshot(root, version)) as Snapshot);
  } catch (error) {
    warn(`Version ${version} was committed, but its checkpoint was not written: ${(error as Error).message}`);
  }
}

/** Gives the new version, or undefined if another writer came first. */
export async function applyChange(change: Change, rows: RowStream, context: WriteContext): Promise<number | undefined> {
  const { root, base, metadata, removed } = change;
  if (base && metadata !== base.metadata) requireFits(metadata, base.protocol);
  if (base && removed.length) requireRemovable(base);
  const files = new DataFiles(root, metadata, context);
  await makeLogFolder(root);
  try {
    await files.write(rows);
    rows.job.signal?.throwIfAborted();
  } catch (error) {
    await files.discard();
    if (!base) await removeIfEmpty(root);
    throw error;
  }
  // After an error here the files stay, since the commit may have reached a remote disk.
  const version = await commit(change, files.added, rows.job.signal);
  if (version === undefined) await files.discard();
  else if (isCheckpointDue(version, metadata)) await checkpoint(root, version, context);
  return version;
}
