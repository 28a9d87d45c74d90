// Arrow tables as sources, and chunks as record batches.
import * as arrow from 'apache-arrow';
import type { Data } from '../columns/from-arrow.js';
import type { Attribute, Batch, Source } from '../plan/plan.js';
import { toArrowField } from '../types/arrow.js';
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

export function toRecordBatch({ length, columns }: Batch, schema: arrow.Schema): arrow.RecordBatch {
  return new arrow.RecordBatch(
    schema,
    arrow.makeData({ type: new arrow.Struct(schema.fields), length, nullCount: 0, children: [...columns] }),
  );
}

export function toRecordBatches(
  chunk: Chunk,
  columns: readonly Attribute[],
  schema: arrow.Schema,
): arrow.RecordBatch[] {
  return Array.from(alignedBatches(chunk, columns), (batch) => toRecordBatch(batch, schema));
}
