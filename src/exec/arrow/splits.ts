// Arrow data as splits. A worker cannot reach its buffers, so for one the columns are copied in beforehand.
import type { Column } from '../../columns/column.js';
import type { Data, Dictionary } from '../../columns/from-arrow.js';
import { loadPieces } from '../../columns/load-pieces.js';
import { readRows } from '../../columns/select.js';
import type { DictionaryEncoding } from '../../memory/record.js';
import type { ArrowBatch, Split } from '../../plan/table-provider.js';
import { indexesOf } from '../pipeline/chunk.js';
import { type ArrowChunk, resize, slicePieces } from './chunks.js';
import { residentReader } from './tasks.js';

function arrowSplit({ length, columns }: ArrowChunk, positions: ReadonlyMap<number, number>, inMemory: boolean): Split {
  const piecesOf = (index: number): readonly Data[] => columns[positions.get(index) as number];
  return {
    length,
    isRereadable: inMemory,
    arrow: piecesOf,
    prepare: (wanted) => (context) => {
      const load = (index: number, start: number, count: number): Column => {
        const loaded = new Map<Dictionary, DictionaryEncoding>();
        return loadPieces(slicePieces(piecesOf(index), start, count), (dictionary) => {
          const encoding = loaded.get(dictionary) ?? context.loadDictionary(dictionary, length, inMemory);
          loaded.set(dictionary, encoding);
          return encoding;
        });
      };
      if (context.forWorker)
        return residentReader({ length, columns: new Map(wanted.map((index) => [index, load(index, 0, length)])) });
      return { length, read: (index, rows) => readRows(rows, length, (start, count) => load(index, start, count)) };
    },
  };
}

/** The batches hold the fields at `columns`. */
export async function* arrowSplits(
  batches: AsyncIterable<ArrowBatch> | Iterable<ArrowBatch>,
  columns: readonly number[],
  inMemory = false,
): AsyncGenerator<Split> {
  const positions = indexesOf(columns);
  for await (const chunk of resize(batches)) yield arrowSplit(chunk, positions, inMemory);
}
