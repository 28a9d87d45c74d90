// Row groups are encoded and compressed on any thread.
import type { Column } from '../../../columns/column.js';
import { joined, keptCopy } from '../../../columns/concat.js';
import { slice } from '../../../columns/select.js';
import type { OutputRange } from '../../../exec/pipeline/operator.js';
import type { Consumer } from '../../../exec/pipeline/sink.js';
import { withScratch } from '../../../memory/arena.js';
import { portable } from '../../../platform/portable.js';
import type { ColumnId } from '../../../sql/expressions/expression.js';
import type { Codec } from '../common/codecs.js';
import { writeChunk, type WrittenChunk } from './chunk.js';
import type { FieldLayout } from './layout.js';
import { leafColumnsOf } from './leaves.js';

export interface GroupEncoding {
  readonly layouts: readonly FieldLayout[];
  readonly codec: Codec;
}

export interface WrittenGroup {
  readonly rowCount: number;
  readonly chunks: readonly WrittenChunk[];
}

/** Rows that wait in shared memory for others to fill a group with. */
export interface WaitingRows {
  readonly length: number;
  readonly columns: readonly Column[];
}

export const GROUP_ROWS = 131_072;
export const GROUP_BYTES = 64 * 2 ** 20;

const chunksOf = (column: Column, layout: FieldLayout, codec: Codec): WrittenChunk[] =>
  leafColumnsOf(column, layout).map((leaf) => writeChunk(leaf, column.length, codec));

interface Consuming extends GroupEncoding {
  readonly ids: readonly ColumnId[];
  /** A morsel of so many rows becomes a row group at once, while its columns are in the cache. */
  readonly minRows: number;
}

export const parquetConsumer = portable(
  'parquet-sink',
  ({ ids, layouts, codec, minRows }: Consuming): Consumer<WrittenGroup | WaitingRows> =>
    (morsel, { owner }) => {
      const { length } = morsel;
      if (length < minRows || length > 2 * GROUP_ROWS)
        return { length, columns: ids.map((id) => morsel.using(id, (column) => keptCopy(column, owner))) };
      return {
        rowCount: length,
        chunks: ids.flatMap((id, index) => morsel.using(id, (column) => chunksOf(column, layouts[index], codec))),
      };
    },
);

export type GroupPiece = OutputRange & Pick<WaitingRows, 'columns'>;

export const groupTask = portable(
  'parquet-group',
  ({ layouts, codec }: GroupEncoding) =>
    (pieces: readonly GroupPiece[]): WrittenGroup => ({
      rowCount: pieces.reduce((total, { length }) => total + length, 0),
      chunks: layouts.flatMap((layout, index) =>
        withScratch(() =>
          chunksOf(
            joined(pieces.map(({ columns, start, length }) => slice(columns[index], start, length))),
            layout,
            codec,
          ),
        ),
      ),
    }),
);
