// Arrow tables as sources, and chunks as record batches.
import * as arrow from 'apache-arrow';
import type { Data } from '../columns/from-arrow.js';
import type { Attribute, Batch, Source } from '../plan/plan.js';
import { childFields, toArrowField } from '../types/arrow.js';
import { byteSize, type Chunk } from './chunk.js';

/** Below these, a job is over before a worker could help. */
const LARGE_ROWS = 100_000;
export const LARGE_BYTES = 16 * 2 ** 20;

export function isTable(value: unknown): value is arrow.Table {
  const table = value as Partial<arrow.Table> | null | undefined;
  return Array.isArray(table?.batches) && Array.isArray(table.schema?.fields);
}

export function batchOf(batch: arrow.RecordBatch, indexes: readonly number[]): Batch {
  return { length: batch.numRows, columns: indexes.map((index) => batch.data.children[index] as Data) };
}

export function tableSource({ schema, batches, numRows }: arrow.Table): Source {
  return {
    fields: schema.fields as arrow.Field<arrow.DataType>[],
    metadata: schema.metadata,
    inMemory: true,
    isLarge: numRows >= LARGE_ROWS || batches.reduce((total, batch) => total + byteSize(batch.data), 0) >= LARGE_BYTES,
    read: (indexes) => batches.map((batch) => batchOf(batch, indexes)),
  };
}

export function toSchema(columns: readonly Attribute[], metadata?: Map<string, string>): arrow.Schema {
  const fields = columns.map(({ name, type, field }) =>
    field ? new arrow.Field(name, field.type, field.nullable, field.metadata) : toArrowField(name, type),
  );
  return new arrow.Schema(fields, metadata);
}

/** A batch for each stretch of rows in which no column changes its piece. */
export function* alignedBatches(chunk: Chunk, columns: readonly Attribute[]): Generator<Batch> {
  const cursors = columns.map(({ id }) => ({ pieces: chunk.columns.get(id) ?? [], index: 0, used: 0 }));
  for (let left = chunk.length; left > 0;) {
    const length = cursors.reduce(
      (least, { pieces, index, used }) => Math.min(least, pieces[index].length - used),
      left,
    );
    const children = cursors.map((cursor) => {
      const piece = cursor.pieces[cursor.index];
      const part = length === piece.length ? piece : piece.slice(cursor.used, length);
      cursor.used += length;
      if (cursor.used === piece.length) [cursor.index, cursor.used] = [cursor.index + 1, 0];
      return part;
    });
    yield { length, columns: children };
    left -= length;
  }
}

/**
 * RecordBatch's constructor copies the schema by matching names, which takes quadratic time, merges
 * columns of one name, and gives a schema that Table rejects for types from another apache-arrow.
 */
export function toRecordBatch({ length, columns }: Batch, schema: arrow.Schema): arrow.RecordBatch {
  const data = arrow.makeData({ type: new arrow.Struct(schema.fields), length, nullCount: 0, children: [...columns] });
  return Object.assign(new arrow.RecordBatch(new arrow.Schema(), undefined), { schema, data });
}

export function toRecordBatches(
  chunk: Chunk,
  columns: readonly Attribute[],
  schema: arrow.Schema,
): arrow.RecordBatch[] {
  return Array.from(alignedBatches(chunk, columns), (batch) => toRecordBatch(batch, schema));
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
