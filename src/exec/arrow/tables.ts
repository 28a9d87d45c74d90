// Arrow tables as providers, and batches as tables.
import * as arrow from 'apache-arrow';
import type { Data } from '../../columns/from-arrow.js';
import type { ArrowBatch, TableProvider, TableStatistics } from '../../plan/table-provider.js';
import { childFields } from '../../types/arrow.js';
import { byteSize } from './chunks.js';
import { arrowSplits } from './splits.js';

/** Below these, a job is over before a worker could help. */
export const LARGE_ROWS = 100_000;
export const LARGE_BYTES = 16 * 2 ** 20;

export function isTable(value: unknown): value is arrow.Table {
  const table = value as Partial<arrow.Table> | null | undefined;
  return Array.isArray(table?.batches) && Array.isArray(table.schema?.fields);
}

export function batchOf(batch: arrow.RecordBatch, indexes: readonly number[]): ArrowBatch {
  return { length: batch.numRows, columns: indexes.map((index) => batch.data.children[index] as Data) };
}

export const wholeBatch = ({ numRows, data }: arrow.RecordBatch): ArrowBatch => ({
  length: numRows,
  columns: data.children as Data[],
});

export function tableProvider({ schema, batches, numRows }: arrow.Table): TableProvider {
  const isLarge =
    numRows >= LARGE_ROWS || batches.reduce((total, batch) => total + byteSize(batch.data), 0) >= LARGE_BYTES;
  return {
    fields: schema.fields as arrow.Field<arrow.DataType>[],
    metadata: schema.metadata,
    statistics: { rows: numRows, isLarge, inMemory: true },
    scan: ({ columns }) =>
      arrowSplits(
        batches.map((batch) => batchOf(batch, columns)),
        columns,
        true,
      ),
  };
}

/** A provider of batches that have all of the fields. */
export function batchProvider(
  fields: TableProvider['fields'],
  batches: () => AsyncIterable<ArrowBatch> | Iterable<ArrowBatch>,
  statistics: TableStatistics,
): TableProvider {
  async function* picked(indexes: readonly number[]): AsyncGenerator<ArrowBatch> {
    for await (const { length, columns } of batches())
      yield { length, columns: indexes.map((index) => columns[index]) };
  }
  return { fields, statistics, scan: ({ columns }) => arrowSplits(picked(columns), columns, statistics.inMemory) };
}

/**
 * RecordBatch's constructor copies the schema by matching names, which takes quadratic time, merges
 * columns of one name, and gives a schema that Table rejects for types from another apache-arrow.
 */
export function toRecordBatch({ length, columns }: ArrowBatch, schema: arrow.Schema): arrow.RecordBatch {
  const data = arrow.makeData({ type: new arrow.Struct(schema.fields), length, nullCount: 0, children: [...columns] });
  return Object.assign(new arrow.RecordBatch(new arrow.Schema(), undefined), { schema, data });
}

function emptyData(type: arrow.DataType): Data {
  const children = childFields(type).map((field) => emptyData(field.type));
  return arrow.makeData({
    type,
    length: 0,
    children,
    child: children[0],
    valueOffsets: new Uint8Array(8),
  } as never) as Data;
}

/** Arrow cannot slice a table without batches, so an empty one gets an empty batch. */
export function newTable(schema: arrow.Schema, batches: arrow.RecordBatch[]): arrow.Table {
  if (batches.length) return new arrow.Table(schema, batches);
  return new arrow.Table(
    schema,
    toRecordBatch({ length: 0, columns: schema.fields.map(({ type }) => emptyData(type)) }, schema),
  );
}
