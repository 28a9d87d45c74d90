// Writes rows as new files of a table. No reader sees them until a commit names them.
import { storeFor } from '#stores';
import { toData } from '../../columns/to-arrow.js';
import { byteSize } from '../../exec/arrow/chunks.js';
import { batchProvider, LARGE_BYTES } from '../../exec/arrow/tables.js';
import { withRowsOf } from '../../exec/execute.js';
import type { RowStream } from '../../exec/pipeline/sink.js';
import type { WriteContext } from '../../formats/common/format.js';
import { writeParquet } from '../../formats/parquet/write/index.js';
import type { ArrowBatch, Execution } from '../../plan/table-provider.js';
import { literal, reference } from '../../sql/expressions/expression.js';
import { fromArrowType, toArrowField, toArrowType } from '../../types/arrow.js';
import { at, FlintheadError, quoteName } from '../../types/errors.js';
import { findNamed } from '../../types/names.js';
import type { AddFile, Metadata } from './actions.js';
import { castExactly } from './columns.js';
import { schemaOf, type TableSchema } from './schema.js';
import { type PartitionRows, splitting } from './split.js';
import { statisticsOf } from './statistics.js';
import { pathWithin } from './storage.js';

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
  readonly batches: ArrowBatch[];
  bytes: number;
}

const escaped = (text: string): string =>
  text.replace(/[^\w.-]/gu, (character) =>
    Array.from(
      new TextEncoder().encode(character),
      (byte) => `%${byte.toString(16).toUpperCase().padStart(2, '0')}`,
    ).join(''),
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
  async write({ schema: given, ids, into, job }: RowStream): Promise<void> {
    const { schema, stored } = this;
    const named = given.fields.map(({ name, type }, index) => ({ name, id: ids[index], type: fromArrowType(type) }));
    const values = schema.fields.map(({ name, type }) => {
      const column = findNamed(named, name);
      return at(`column ${quoteName(name)}`, () =>
        column ? castExactly(reference(column), type, this.context.timeZone) : literal(null, type),
      );
    });
    const types = stored.map((index) => toArrowType(schema.fields[index].type));
    const waiting = new Map<string, Waiting>();
    let total = 0;
    const flush = async ([key, partition]: [string, Waiting]): Promise<void> => {
      waiting.delete(key);
      total -= partition.bytes;
      await this.writeFile(partition, job);
    };
    const consume = splitting({ values, schema, stored });
    for await (const parts of into({ passes: [], reads: values, consume, combine: (part) => [part] })) {
      for (const { values, length, columns } of parts) {
        const rows = { length, columns: columns.map((buffers, index) => toData(buffers, types[index])) };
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
  }

  async discard(): Promise<void> {
    for (const path of this.paths) await storeFor(path).delete(path);
  }

  private async writeFile({ values, batches, bytes }: Waiting, execution: Execution): Promise<void> {
    const { partitionColumns, configuration } = this.metadata;
    const { options } = this.context;
    const { compression = 'snappy' } = options;
    const name = `part-${String(this.added.length).padStart(5, '0')}-${crypto.randomUUID()}-c000${compression === 'none' ? '' : `.${compression}`}.parquet`;
    const segments = [...partitionColumns.map((column, index) => folderName(column, values[index])), name];
    const path = pathWithin(this.root, segments.join('/'));
    const fields = this.stored.map((index) => this.schema.fields[index]);
    const statistics = { isLarge: bytes >= LARGE_BYTES, inMemory: true };
    const provider = batchProvider(
      fields.map((field) => toArrowField(field.name, field.type)),
      () => batches,
      statistics,
    );
    const choosesColumns = Object.keys(configuration ?? {}).some((key) => key.startsWith('delta.dataSkipping'));
    const indexed = choosesColumns ? fields : fields.slice(0, INDEXED_COLUMNS);
    let stats = '';
    const store = storeFor(path);
    this.paths.push(path);
    await withRowsOf(provider, execution, (rows) => {
      const chunks = writeParquet(
        rows,
        { options },
        (footer, leaves) => (stats = statisticsOf(footer, leaves, indexed)),
      );
      return store.put(path, chunks, { makesFolders: true });
    });
    const { size, modified } = await store.head(path);
    this.added.push({
      path: segments.join('/').replaceAll('%', '%25'),
      partitionValues: Object.fromEntries(partitionColumns.map((column, index) => [column, values[index]])),
      size,
      modificationTime: modified,
      dataChange: true,
      stats,
    });
  }
}
