// Rows out of the engine, as Arrow data. Input data that no operator has touched is passed on without a copy.
import type { RecordBatch, Table } from 'apache-arrow';
import type { Buffers } from '../../columns/export.js';
import type { Data } from '../../columns/from-arrow.js';
import { layoutOf, toData } from '../../columns/to-arrow.js';
import type { ArrowBatch, TableProvider } from '../../plan/table-provider.js';
import type { ColumnId } from '../../sql/expressions/expression.js';
import type { UnreadColumns } from '../pipeline/chunk.js';
import type { Job } from '../pipeline/job.js';
import type { RowStream, Sink } from '../pipeline/sink.js';
import { collect } from '../scheduler/schedule.js';
import { alignedBatches } from './chunks.js';
import { newTable, toRecordBatch } from './tables.js';
import { type ExportedColumns, exporting } from './tasks.js';

export function arrowSink(
  ids: readonly ColumnId[],
  fields: TableProvider['fields'],
  job: Job,
): Sink<ExportedColumns, ArrowBatch> {
  const lastDictionaries: Data['dictionary'][] = [];

  function wrap(buffers: Buffers, position: number): Data {
    const data = toData(buffers, fields[position].type, job.dictionaryNamed);
    // Rows that are all null need no dictionary of their own, and Arrow's file format allows only one.
    if (data.dictionary?.length === 0) data.dictionary = lastDictionaries[position] ?? data.dictionary;
    return data;
  }

  return {
    passes: ids,
    consume: exporting(ids.map((id, position) => ({ id, layout: layoutOf(fields[position]) }))),
    inPlace: {
      accepts: ({ split, rows }, index) => !rows && split.arrow?.(index) !== undefined,
      survivesFilters: false,
      untouched: [],
    },
    combine(exported, { length, inPlace }) {
      const columns = ids.map((id, position): readonly Data[] => {
        const buffers = exported[position];
        if (buffers) return [wrap(buffers, position)];
        const { split, indexes } = inPlace.find((unread) => unread.indexes.has(id)) as UnreadColumns;
        return split.arrow?.(indexes.get(id) as number) as Data[];
      });
      columns.forEach(([{ dictionary }], position) => (lastDictionaries[position] = dictionary));
      return alignedBatches({ length, columns });
    },
  };
}

export async function* recordBatchesOf({ schema, ids, job, into }: RowStream): AsyncGenerator<RecordBatch> {
  for await (const batch of into(arrowSink(ids, schema.fields, job))) yield toRecordBatch(batch, schema);
}

export const tableOfRows = async (rows: RowStream): Promise<Table> =>
  newTable(rows.schema, await collect(recordBatchesOf(rows)));
