// Writes rows as new files of a table. No reader sees them until a commit names them.
import { files } from '#files';
import { type RecordBatch, Schema } from 'apache-arrow';
import { randomUUID } from 'node:crypto';
import { stat } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import type { Data } from '../../columns/from-arrow.js';
import { byteSize } from '../../exec/chunk.js';
import { LARGE_BYTES, toRecordBatch } from '../../exec/tables.js';
import { guarded } from '../../exec/task.js';
import type { Batch } from '../../plan/plan.js';
import { toArrowField } from '../../types/arrow.js';
import { FlintheadError } from '../../types/errors.js';
import { findNamed } from '../../types/names.js';
import type { WriteContext } from '../../formats/common/format.js';
import { writeParquet } from '../../formats/parquet/write.js';
import type { AddFile, Metadata } from './actions.js';
import { schemaOf, type TableSchema } from './schema.js';
import { type PartitionRows, splitRows } from './split.js';
import { statisticsOf } from './statistics.js';
import { flushFolder, makeFolder, removeFiles } from './storage.js';

/** Rows wait in memory, by partition. A file takes this many bytes of them, or fewer once too many wait. */
const FILE_BYTES = 128 * 2 ** 20;
const MAX_WAITING_BYTES = 256 * 2 ** 20;
/** What the objects around a column's buffers take. */
const PIECE_OVERHEAD = 512;
const LONGEST_FOLDER_NAME = 200;
/** As in Spark, only the first columns get statistics. A table with a choice of its own gets them for all. */
const INDEXED_COLUMNS = 32;

interface Waiting {
  readonly values: PartitionRows['values'];
  readonly batches: Batch[];
  bytes: number;
}

const escaped = (text: string): string =>
  text.replace(/[^\w.-]/gu, (character) =>
    Array.from(Buffer.from(character), (byte) => `%${byte.toString(16).toUpperCase().padStart(2, '0')}`).join(''),
  );

/** Readers take partition values from the log, so a folder's name is only a convention and may be cut. */
function folderName(column: string, value: string | null): string {
  const name = `${escaped(column)}=${value === null ? '__HIVE_DEFAULT_PARTITION__' : escaped(value)}`;
  return name.length > LONGEST_FOLDER_NAME ? name.slice(0, LONGEST_FOLDER_NAME).replace(/%.*/, '') : name;
}

export class DataFiles {
  readonly added: AddFile[] = [];
  private readonly paths: string[] = [];
  private readonly schema: TableSchema;
  /** The indexes of the columns that files hold. */
  private readonly stored: number[];

  constructor(
    private readonly root: string,
    private readonly metadata: Metadata,
    private readonly context: WriteContext,
  ) {
    const { fields, partitions } = (this.schema = schemaOf(metadata));
    this.stored = [...fields.keys()].filter(
      (index) => !partitions.includes(index) && fields[index].type.kind !== 'void',
    );
    if (this.stored.length === 0)
      throw new FlintheadError(
        'DELTA_CANNOT_USE_ALL_COLUMNS_FOR_PARTITION',
        'A Delta table needs a column that it is not partitioned by.',
      );
  }

  /** Columns go by name, and those that the batches lack are null. */
  async write(batches: AsyncIterable<RecordBatch>, given: Schema): Promise<void> {
    const named = given.fields.map(({ name }, index) => ({ name, index }));
    const places = this.schema.fields.map(({ name }) => findNamed(named, name)?.index ?? -1);
    const waiting = new Map<string, Waiting>();
    let total = 0;
    const flush = async ([key, partition]: [string, Waiting]): Promise<void> => {
      waiting.delete(key);
      total -= partition.bytes;
      await this.writeFile(partition);
    };
    for await (const { data, numRows } of batches) {
      if (numRows === 0) continue;
      const columns = places.map((position) => data.children[position] as Data | undefined);
      for (const { values, rows } of guarded(() =>
        splitRows(columns, numRows, this.schema, this.stored, this.context.timeZone),
      )) {
        const key = JSON.stringify(values);
        const partition = waiting.get(key) ?? { values, batches: [], bytes: 0 };
        const bytes = rows.columns.reduce((sum, column) => sum + byteSize(column) + PIECE_OVERHEAD, 0);
        waiting.set(key, partition);
        partition.batches.push(rows);
        partition.bytes += bytes;
        total += bytes;
        if (partition.bytes >= FILE_BYTES) await flush([key, partition]);
      }
      if (total < MAX_WAITING_BYTES) continue;
      for (const entry of [...waiting].sort(([, a], [, b]) => b.bytes - a.bytes))
        if (total > MAX_WAITING_BYTES / 2) await flush(entry);
    }
    for (const entry of waiting) await flush(entry);
    const folders = new Set([this.root]);
    for (const path of this.paths)
      for (let folder = dirname(path), left = this.schema.partitions.length; left--; folder = dirname(folder))
        folders.add(folder);
    for (const folder of folders) await flushFolder(folder);
  }

  discard(): Promise<void> {
    return removeFiles(this.paths);
  }

  private async writeFile({ values, batches, bytes }: Waiting): Promise<void> {
    const { partitionColumns, configuration } = this.metadata;
    const { options, execution } = this.context;
    const { compression = 'snappy' } = options;
    const name = `part-${String(this.added.length).padStart(5, '0')}-${randomUUID()}-c000${compression === 'none' ? '' : `.${compression}`}.parquet`;
    const segments = [...partitionColumns.map((column, index) => folderName(column, values[index])), name];
    const path = join(this.root, ...segments);
    const fields = this.stored.map((index) => this.schema.fields[index]);
    const schema = new Schema(fields.map((field) => toArrowField(field.name, field.type)));
    async function* rows(): AsyncGenerator<RecordBatch> {
      for (const batch of batches) yield toRecordBatch(batch, schema);
    }
    const choosesColumns = Object.keys(configuration ?? {}).some((key) => key.startsWith('delta.dataSkipping'));
    const indexed = choosesColumns ? fields : fields.slice(0, INDEXED_COLUMNS);
    let stats = '';
    const context = { options, execution: { ...execution, threads: bytes < LARGE_BYTES ? 1 : execution.threads } };
    await makeFolder(dirname(path));
    this.paths.push(path);
    await files.write(
      path,
      writeParquet(rows(), schema, context, (footer, leaves) => (stats = statisticsOf(footer, leaves, indexed))),
    );
    const { size, mtimeMs } = await stat(path);
    this.added.push({
      path: segments.join('/').replaceAll('%', '%25'),
      partitionValues: Object.fromEntries(partitionColumns.map((column, index) => [column, values[index]])),
      size,
      modificationTime: Math.floor(mtimeMs),
      dataChange: true,
      stats,
    });
  }
}
